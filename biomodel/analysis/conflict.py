"""Minimal conflicts: the few rules, clamps and givens that clash."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from biomodel.analysis.reasoner import Switchboard
from biomodel.analysis.witness import values_of
from biomodel.compiler.clauses import Compiled
from biomodel.model.evaluation import Batch
from biomodel.model.rule import Claim, Rule, Source
from biomodel.model.scenario import Setting
from isat_engine.support.deadline import Deadline, TimeUp

_ROTATE_ABOVE = 40  # members; below this, a call to the solver for each is quicker
_ROTATION_STEPS = 2_000  # the most that one change of one component may cost to evaluate


@dataclass(frozen=True)
class Conflict:
    members: tuple[Rule, ...] = ()  # clamps and givens first, then rules in the model's order
    minimal: bool = True  # false if time ran out while it was being narrowed down

    @property
    def sources(self) -> list[Source]:
        return [member.source for member in self.members]


class Explainer:
    """Finds conflicts under settings that clamp only `clampable` components."""

    def __init__(self, compiled: Compiled, deadline: Deadline, clampable: Collection[str]) -> None:
        self._make_board = partial(Switchboard, compiled, deadline, clampable, optional_rules=True)
        self._board: Switchboard | None = None
        self._compiled = compiled

    def explain(self, setting: Setting, against: Claim | None = None) -> Conflict:
        """What makes a setting inconsistent; or what rules out `against` in it. One of the two must be so."""
        narrowing = None
        with suppress(TimeUp):
            self._board = self._board or self._make_board()
            narrowing = _Narrowing(self._board, setting, against)
            narrowing.run()
            return Conflict(narrowing.members())
        everything = (*(claim.as_rule() for claim in setting.claims), *self._compiled.model.rules)
        return Conflict(narrowing.members() if narrowing else everything, minimal=False)

    def minimal_conflict(self, setting: Setting, against: Claim | None = None) -> list[Source]:
        """For results that have no way to say that a conflict is unfinished: raises TimeUp instead."""
        conflict = self.explain(setting, against)
        if not conflict.minimal:
            raise TimeUp
        return conflict.sources


class _Narrowing:
    """Leaves out one member at a time, and keeps it only if the rest can then hold."""

    def __init__(self, board: Switchboard, setting: Setting, against: Claim | None) -> None:
        self.board, self.suspended = board, setting.suspended
        self.backdrop = [against.as_rule()] if against else []
        self.fixed = board.suspending(setting.suspended) + (
            [board.literal(against.condition)] if against else []
        )
        self.kept: dict[int, Rule] = {}  # by literal; together they always clash
        for claim in setting.claims:
            self.kept.setdefault(board.literal(claim.condition), claim.as_rule())
        self.kept.update((switch, rule) for rule, switch in board.rule_switches.items())
        self.needed: set[int] = set()

    def members(self) -> tuple[Rule, ...]:
        return tuple(self.kept.values())

    def run(self) -> None:
        if not self._clash(list(self.kept)):
            raise RuntimeError("internal error: asked to explain a conflict that does not exist")
        for literal in reversed(list(self.kept)):
            if literal not in self.kept or literal in self.needed:
                continue
            if not self._clash([other for other in self.kept if other != literal]):
                self.needed.add(literal)
                if len(self.kept) > _ROTATE_ABOVE:
                    self._rotate(literal, values_of(self.board.compiled, self.board.state()))

    def _clash(self, literals: list[int]) -> bool:
        if self.board.solver.solve(self.fixed + literals):
            return False
        core = set(self.board.solver.core())
        self.kept = {literal: self.kept[literal] for literal in literals if literal in core}
        return True

    def _rotate(self, broken: int, values: dict[str, Decimal]) -> None:
        """Model rotation (Belov and Marques-Silva), which makes a long chain cost one call, not one a link.

        `values` break one member alone. If changing one component breaks another alone, that is needed too.
        """
        touching: dict[str, list[tuple[int, Rule]]] = {}
        for literal, rule in [*self.kept.items(), *((0, rule) for rule in self.backdrop)]:
            for name in rule.components():
                touching.setdefault(name, []).append((literal, rule))
        walks = [self._moves(broken, values, touching)]
        while walks:
            self.board.solver.deadline.check()
            if (next_broken := next(walks[-1], None)) is None:
                walks.pop()
            else:
                self.needed.add(next_broken)
                walks.append(self._moves(next_broken, values, touching))

    def _moves(
        self, broken: int, values: dict[str, Decimal], touching: dict[str, list[tuple[int, Rule]]]
    ) -> Iterator[int]:
        """Members newly shown to be needed. While one is being yielded, `values` break it alone."""
        compiled = self.board.compiled
        for name in self.kept[broken].components():
            choices, before = compiled.cells[compiled.position[name]], values[name]
            for cell in range(len(choices) if _cost(touching[name]) * len(choices) <= _ROTATION_STEPS else 0):
                values[name] = choices[cell].example()
                batch = Batch.of(values)
                now_broken = [
                    literal for literal, rule in touching[name] if not batch.obeying(rule, self.suspended)
                ]
                if len(now_broken) == 1 and now_broken[0] in self.kept and now_broken[0] not in self.needed:
                    yield now_broken[0]
            values[name] = before


def _cost(members: Sequence[tuple[int, Rule]]) -> int:
    if len(members) > _ROTATION_STEPS // 20:
        return _ROTATION_STEPS + 1
    return sum(len(branch.when or ()) + len(branch.then) for _, rule in members for branch in rule.branches)
