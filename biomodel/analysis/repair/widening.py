"""How far to widen the intervals in conclusions and requirements, as a weighted MaxSAT problem.

The cost is the total distance that ends move, in fractions of their ranges; fewer rules win a tie. An
end is only worth moving to the near edge of a cell, so those edges are the steps on offer.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from biomodel.compiler.cells import Cells, cut_into_cells
from biomodel.compiler.circuit import Circuit
from biomodel.compiler.clauses import compile_rule
from biomodel.model.component import Component
from biomodel.model.condition import Test, signed_tests
from biomodel.model.edit import Edits, Place, with_tests
from biomodel.model.interval import AFTER, BEFORE, Cut, Interval
from biomodel.model.model import Model
from biomodel.model.numbers import EXACT, ONE
from biomodel.model.rule import IFF, Rule
from biomodel.model.scenario import Setting
from isat_engine.encoding import Clause
from isat_engine.maxsat import MaxSat
from isat_engine.support.deadline import Deadline

_UNITS = 10_000  # of cost, across a range
_TIE_BREAK = 1_000  # a touched rule costs this fraction of a unit


@dataclass
class _End:
    """One side of what a test allows: everything up to a cut, or everything down to it."""

    cut: Cut
    upward: bool
    steps: list[tuple[Cut, int]] = field(default_factory=list)  # outward; each with its Boolean

    def reached(self, true: set[int]) -> Cut:
        return next((cut for cut, taken in reversed(self.steps) if taken in true), self.cut)


@dataclass
class _Loose:
    """A test whose ends may move. Under `not`, allowing more means that its interval shrinks."""

    test: Test
    negated: bool
    start: _End
    end: _End


class Widening:
    def __init__(self, model: Model, settings: Sequence[Setting], deadline: Deadline) -> None:
        self.problem, self._model = MaxSat(deadline), model
        rules = [*model.rules, *(claim.as_rule() for setting in settings for claim in setting.claims)]
        tests = [test for rule in rules for test in rule.tests()]
        coarse = zip(model.components.values(), cut_into_cells(model.components, tests), strict=True)
        self._edges = {component.name: _edges(component, cells) for component, cells in coarse}
        tests += [
            Test(name, Interval.between(edge, edge)) for name, own in self._edges.items() for edge in own
        ]
        self._cells = cut_into_cells(model.components, tests)
        self._position = {name: index for index, name in enumerate(model.components)}

        self.touched: dict[Rule, int] = {}
        self._loose: dict[Rule, dict[Place, _Loose]] = {}
        for rule in model.rules:
            self._loose[rule] = dict(self._loosen(rule))
        for setting in settings:
            self._include(setting)

    def edits(self, true: set[int]) -> Edits:
        edits = {}
        for rule, own in self._loose.items():
            moved = {
                place: self._model.components[each.test.component].fit(
                    Interval(each.start.reached(true), each.end.reached(true))
                )
                for place, each in own.items()
            }
            if changed := {place: span for place, span in moved.items() if span != own[place].test.interval}:
                edits[rule] = changed
        return edits

    def _loosen(self, rule: Rule) -> Iterator[tuple[Place, _Loose]]:
        # Both sides of an `iff` are also conditions, so widening one would add a demand.
        for number, branch in enumerate(rule.branches if rule.form != IFF else ()):
            for index, (test, sign) in enumerate(reversed(list(signed_tests(branch.then)))):
                if not sign or test.interval.empty:
                    continue
                component, (start, end) = self._model.components[test.component], test.interval
                ends = _End(start, upward=sign < 0), _End(end, upward=sign > 0)
                for each, outermost in zip(ends, component.range, strict=True):
                    if each.cut != outermost:  # else there is no room, or nothing beyond it to widen
                        self._offer_steps(
                            rule, component, each, component.range if sign > 0 else test.interval
                        )
                yield (number, index), _Loose(replace(test), sign < 0, *ends)

    def _offer_steps(self, rule: Rule, component: Component, end: _End, room: Interval) -> None:
        edges = [edge for edge in self._edges[component.name] if room.holds(edge)]
        if end.upward:
            cuts = [(edge, AFTER) for edge in edges if (edge, AFTER) > end.cut]
        else:
            cuts = [(edge, BEFORE) for edge in reversed(edges) if (edge, BEFORE) < end.cut]
        if rule not in self.touched:
            self.touched[rule] = self.problem.priced(1)
        # The whole level next to an end is one step away, whichever side of the end's own level the cut is.
        inner = (end.cut[1] == BEFORE) == end.upward
        origin = Fraction(end.cut[0]) - (component.whole and inner) * (1 if end.upward else -1)
        paid, before = 0, self.touched[rule]
        for cut in cuts:
            units = max(
                math.ceil(abs(Fraction(cut[0]) - origin) / Fraction(component.width) * _UNITS), paid + 1
            )
            step = self.problem.priced((units - paid) * _TIE_BREAK)
            self.problem.add([-step, before])
            end.steps.append((cut, step))
            paid, before = units, step

    def _include(self, setting: Setting) -> None:
        circuit, shared, clauses = Circuit(self._position, self._cells), dict[int, int](), list[Clause]()
        rules = [claim.as_rule() for claim in setting.claims]
        for rule, own in self._loose.items():
            for each in own.values():
                sides = [
                    self._side(each.test.component, end, circuit, shared, clauses)
                    for end in (each.start, each.end)
                ]
                circuit.bind(each.test, -circuit.any_of(sides) if each.negated else circuit.all_of(sides))
            rules.append(with_tests(rule, {place: each.test for place, each in own.items()}))
        for rule in rules:
            blocks = (
                block for block in compile_rule(rule, circuit) if block.governs not in setting.suspended
            )
            clauses += (clause for block in blocks for clause in block.clauses)
        self.problem.include(circuit.encoding.axioms + clauses, circuit.encoding.booleans, shared)

    def _side(
        self, name: str, end: _End, circuit: Circuit, shared: dict[int, int], clauses: list[Clause]
    ) -> int:
        """A literal that implies that the component is on the allowed side of wherever the end has moved."""
        span = self._model.components[name].range

        def within(cut: Cut) -> int:
            return circuit.literal(
                (Test(name, Interval(span.start, cut) if end.upward else Interval(cut, span.end)),)
            )

        if not end.steps:
            return within(end.cut)
        allowed = circuit.encoding.add_switch()
        for (cut, _), (_, step) in pairwise([(end.cut, 0), *end.steps]):
            shared[taken := circuit.encoding.add_switch()] = step
            clauses.append([-allowed, within(cut), taken])
        clauses.append([-allowed, within(end.steps[-1][0])])
        return allowed


def _edges(component: Component, cells: Cells) -> list[Decimal]:
    """Each cell's lowest and highest value; at an open end, at most 0.001 of the range inside it."""
    step = EXACT.scaleb(ONE, component.width.adjusted() - 3)
    edges = set()
    for cell in cells:
        edges.add(cell.low if cell.start[1] == BEFORE else min(EXACT.add(cell.low, step), cell.example()))
        edges.add(cell.high if cell.end[1] == AFTER else max(EXACT.subtract(cell.high, step), cell.example()))
    return sorted(edges)
