"""Which way a rule moves a component when one of its inputs rises.

For given inputs a rule allows its target some values. What moves is the middle of those values, halfway
from the least to the greatest. Every combination of inputs is tried at once, one bit for each.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from biomodel.compiler.cells import Cells
from biomodel.model.component import Component
from biomodel.model.condition import Condition, Test, tests_in
from biomodel.model.evaluation import Batch
from biomodel.model.interval import Interval
from biomodel.model.numbers import EXACT
from biomodel.model.rule import IFF, Rule

RISES, FALLS = 1, 2  # bits of a move; with neither, the allowed values change around the same middle
EITHER = RISES | FALLS

_MOST_ROWS = 1 << 24
_MOST_WORK = 1 << 35  # rows times steps
_STEP_OVERHEAD = 1 << 13  # rows that cost as much as the interpreter's own work on a step


class Moves(NamedTuple):
    by_input: dict[str, int]  # inputs that make no difference are left out
    can_clash: bool  # some inputs leave the target no value


def cells_of(component: Component, tests: Iterable[Test]) -> Sequence[Interval]:
    """The stretches that these tests tell apart. Unlike the compiler's, one may hold several whole levels."""
    return _stretches(component.range, component.whole, frozenset(test.interval for test in tests))


def middle(least: Interval, greatest: Interval) -> Decimal:
    """Doubled, which keeps the order."""
    return EXACT.add(least.low, greatest.high)


def exact_moves(rules: Sequence[Rule], target: str, components: Mapping[str, Component]) -> Moves | None:
    """The moves under some rules taken together, or None if there are too many combinations."""
    conditions = [step for rule in rules for branch in rule.branches for step in branch.when or ()]
    conclusions = [step for rule in rules for branch in rule.branches for step in branch.then]
    causes, effects = (_by_component(tuple(steps)) for steps in (conditions, conclusions))
    outcomes = cells_of(components[target], effects.pop(target))
    cells = {
        name: cells_of(components[name], causes.get(name, []) + effects.get(name, []))
        for name in causes | effects
    }
    rows = math.prod(map(len, cells.values()))
    steps = len(conditions) + len(outcomes) * (len(conclusions) + len(outcomes) + len(causes))
    if rows > _MOST_ROWS or max(rows, _STEP_OVERHEAD) * steps > _MOST_WORK:
        return None
    grid = _Grid(cells, rows)
    allowed = _allowed(rules, target, outcomes, grid)
    by_middle = _by_middle(outcomes, allowed)
    moves = {}
    for name in causes:
        stride, can_rise = grid.strides[name], grid.can_rise(name)
        if any((bits ^ bits >> stride) & can_rise for bits in allowed):
            moves[name], lower = 0, 0
            for bits in by_middle:
                moves[name] |= RISES * bool(can_rise & lower & bits >> stride)
                moves[name] |= FALLS * bool(can_rise & bits & lower >> stride)
                lower |= bits
    return Moves(moves, reduce(or_, allowed) != grid.everyone)


class _Grid:
    """Every combination of some components' cells. A component's next cell lies `stride` rows on."""

    def __init__(self, cells: Mapping[str, Sequence[Interval]], rows: int) -> None:
        self.rows, self.everyone = rows, (1 << rows) - 1
        self.strides: dict[str, int] = {}
        self.columns: dict[str, dict[Decimal, int]] = {}
        stride = 1
        for name, own in cells.items():
            first, period = (1 << stride) - 1, stride * len(own)
            while period < rows:
                first, period = first | first << period, 2 * period
            first &= self.everyone
            self.columns[name] = {cell.example(): first << index * stride for index, cell in enumerate(own)}
            self.strides[name], stride = stride, stride * len(own)

    def can_rise(self, name: str) -> int:
        return self.everyone ^ next(reversed(self.columns[name].values()))

    def batch(self, held: Mapping[str, Decimal]) -> Batch:
        columns = self.columns | {name: {value: self.everyone} for name, value in held.items()}
        return Batch(self.rows, columns.__getitem__)


@lru_cache(maxsize=1024)
def _stretches(span: Interval, whole: bool, tested: frozenset[Interval]) -> Sequence[Interval]:
    cells = Cells(span, False, (cut for interval in tested if not interval.empty for cut in interval))
    stretches = (cell.whole() if whole else cell for cell in cells)
    return [stretch for stretch in stretches if not stretch.empty]


def _by_component(condition: Condition) -> dict[str, list[Test]]:
    found: dict[str, list[Test]] = {}
    for test in dict.fromkeys(tests_in(condition)):
        found.setdefault(test.component, []).append(test)
    return found


def _allowed(rules: Sequence[Rule], target: str, outcomes: Sequence[Interval], grid: _Grid) -> list[int]:
    """For each outcome, the rows that allow it. In a condition, the target is an input like any other."""
    inputs, demands = grid.batch({}), []
    for rule in rules:
        unmatched = grid.everyone
        for branch in rule.branches:
            when = unmatched & (grid.everyone if branch.when is None else inputs.truth(branch.when))
            demands.append((when, branch.then, rule.form == IFF))
            unmatched ^= when
    allowed = []
    for outcome in outcomes:
        batch, broken = grid.batch({target: outcome.example()}), 0
        for when, then, both_ways in demands:
            broken |= when ^ batch.truth(then) if both_ways else when & ~batch.truth(then)
        allowed.append(grid.everyone ^ broken)
    return allowed


def _by_middle(outcomes: Sequence[Interval], allowed: list[int]) -> list[int]:
    """The rows that allow anything, grouped by the middle of what they allow, lowest first."""

    def ends(pairs: Iterable[tuple[Interval, int]]) -> Iterable[tuple[Interval, int]]:
        seen = 0
        for outcome, bits in pairs:
            if new := bits & ~seen:
                yield outcome, new
            seen |= bits

    pairs = list(zip(outcomes, allowed, strict=True))
    groups: dict[Decimal, int] = {}
    tops = list(ends(reversed(pairs)))
    for least, starting in ends(pairs):
        for greatest, ending in tops:
            if bits := starting & ending:
                key = middle(least, greatest)
                groups[key] = groups.get(key, 0) | bits
    return [groups[key] for key in sorted(groups)]
