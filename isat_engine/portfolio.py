"""Chooses among the engines, and checks what they answer."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from isat_engine.cdcl import Cdcl
from isat_engine.errors import InputError, non_negative, one_of, whole_number
from isat_engine.formula import Formula
from isat_engine.kernels.cliques import Cliques, find_cliques
from isat_engine.kernels.occurrences import Occurrences, group_by_variable
from isat_engine.kernels.runner import COMPILE_ABOVE, Runner
from isat_engine.result import Result
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.unit_clause.outer_loop import solve_unit_clause
from isat_engine.walk.engine import WalkEngine

ENGINES = ("auto", "unit-clause", "walk", "cdcl")

_BRIEF_WALK = 300  # moves, few enough to interpret
_OPENING_WALK = 96  # moves for each clause before CDCL is loaded; enough to reach the surveys
_PATIENCE = 2_000  # the most moves for each clause, for the walk alone
_FIRST_CONFLICTS = 2_000
# Failed runs of the inner loop that `auto` takes back, since a rare one should not waste the rest.
_UNDOS = 30


def solve(
    formula: Formula,
    engine: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    *,
    repair: bool = True,
    greedy: bool = False,
    trace: bool = False,
) -> Result:
    """Decide a formula. `auto` and `cdcl` answer "unknown" only at the time limit.

    `repair`, `greedy` and `trace` concern `unit-clause`: whether it repairs a fatality, whether a
    variable takes the value that satisfies most open literals instead of the one nearest 1/2, and
    whether `stats["trace"]` records (X, Y2, Y3) along the run.
    """
    if not isinstance(formula, Formula):
        raise InputError(f"expected a Formula, not {type(formula).__name__}")
    deadline = Deadline(None if time_limit is None else non_negative("time_limit", time_limit))
    seed = whole_number("seed", seed, 0)
    portfolio = Portfolio(formula, Runner(deadline), seed, bool(repair), bool(greedy), bool(trace))
    return portfolio.decide(one_of("engine", engine, ENGINES))


@dataclass
class Portfolio:
    """One formula and the engines at work on it, which share its tables."""

    formula: Formula
    runner: Runner
    seed: int = 0
    repair: bool = True
    greedy: bool = False
    trace: bool = False
    # A caller that keeps its own incremental solver lends it here, so that only one is loaded.
    complete: Callable[[float], Result] | None = None

    def __post_init__(self) -> None:
        self.runner = self.runner.for_size(len(self.formula.variables))
        self._stats: dict[str, Any] = {}

    def decide(self, engine: str) -> Result:
        try:
            result = self._search(engine)
        except TimeUp:
            result = Result("unknown")
        if result.values is not None and not self.formula.satisfied_by(result.values):
            raise RuntimeError(f"internal error: {result.solved_by} returned a wrong assignment")
        return replace(result, stats=self._stats | result.stats)

    def _search(self, engine: str) -> Result:
        if engine == "cdcl":
            return self._complete_search(math.inf)
        if engine == "walk":
            return self._walk_alone()
        result = solve_unit_clause(
            self.formula,
            self._occurrences,
            self.runner,
            self.seed,
            repair=self.repair,
            greedy=self.greedy,
            trace=self.trace,
            undos=_UNDOS if engine == "auto" and not self._large_rule_model else 0,
        )
        self._stats |= result.stats
        return self._take_turns() if engine == "auto" and result.status == "unknown" else result

    def _walk_alone(self) -> Result:
        """The walk cannot refute a formula, so it gives up by itself, unless a large one has a time limit."""
        if not self.formula.lengths.all():
            return Result("unknown")
        result = self._walk_for(_BRIEF_WALK)
        if result.status != "unknown":
            return result
        m = self.formula.m
        if m > _PATIENCE and self.runner.deadline.remaining is not None:
            return self._walk_for(sys.maxsize)
        return self._walk_for(m * min(m, _PATIENCE))

    def _take_turns(self) -> Result:
        """The walk and CDCL alternate, in turns that grow. Effort is counted, not timed, so runs repeat."""
        m = self.formula.m
        result = Result("unknown")
        if not self._large:
            result = self._walk_for(min(m, _BRIEF_WALK))
        elif self._large_rule_model:
            result = self._complete_search(_FIRST_CONFLICTS + m / 20)
        else:
            result = self._walk_for(_OPENING_WALK * m)

        # The walk's time as a multiple of CDCL's. The larger the formula, the less hope CDCL has; but
        # a walk that has stopped gaining ground is probably facing an unsatisfiable one.
        most = min(max(m / 4_000, 1 / 8), 16)
        share, conflicts, fewest_false = most, max(_FIRST_CONFLICTS / most, 200), m
        while result.status == "unknown":
            result = self._complete_search(conflicts)
            if result.status == "unknown":
                moves_per_conflict = 200 + m / 40  # about equal in time
                result = self._walk_for(int(share * conflicts * moves_per_conflict))
                change = 2 if self._walk.fewest_false < fewest_false else 1 / 2
                fewest_false = self._walk.fewest_false
                share = min(max(share * change, most / 32, 1 / 16), most)
                conflicts *= 1.5 if change > 1 else 2
        return result

    @property
    def _large(self) -> bool:
        return len(self.formula.variables) > COMPILE_ABOVE

    @property
    def _large_rule_model(self) -> bool:
        """A lent solver means a rule model, which CDCL nearly always settles sooner than any preparation."""
        return self._large and self.complete is not None

    def _walk_for(self, moves: int) -> Result:
        walk = self._walk
        try:
            return walk.search(moves)
        finally:
            self._stats |= walk.stats

    @cached_property
    def _walk(self) -> WalkEngine:
        return WalkEngine(self.formula, self._occurrences, self._cliques, self.runner, self.seed)

    @cached_property
    def _cliques(self) -> Cliques:
        return find_cliques(self._occurrences, self.runner)

    @cached_property
    def _occurrences(self) -> Occurrences:
        return group_by_variable(self.formula, self.runner)

    @cached_property
    def _complete_search(self) -> Callable[[float], Result]:
        if self.complete:
            return self.complete
        return Cdcl(self.formula, self._occurrences, self._cliques, self.runner.deadline, self.seed).search
