"""Chooses among the engines, and checks what they answer."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from isat_engine.cdcl import Cdcl
from isat_engine.errors import InputError, non_negative, one_of, whole_number
from isat_engine.formula import Formula
from isat_engine.kernels.cliques import Cliques, find_cliques
from isat_engine.kernels.occurrences import Occurrences, group_by_variable
from isat_engine.kernels.runner import Runner
from isat_engine.result import Result
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.unit_clause.outer_loop import solve_unit_clause

ENGINES = ("auto", "unit-clause", "cdcl")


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
        result = solve_unit_clause(
            self.formula,
            self._occurrences,
            self.runner,
            self.seed,
            repair=self.repair,
            greedy=self.greedy,
            trace=self.trace,
        )
        self._stats |= result.stats
        if result.status != "unknown" or engine == "unit-clause":
            return result
        return self._complete_search(math.inf)

    @cached_property
    def _occurrences(self) -> Occurrences:
        return group_by_variable(self.formula, self.runner)

    @cached_property
    def _cliques(self) -> Cliques:
        return find_cliques(self._occurrences, self.runner)

    @cached_property
    def _complete_search(self) -> Callable[[float], Result]:
        if self.complete:
            return self.complete
        return Cdcl(self.formula, self._occurrences, self._cliques, self.runner.deadline, self.seed).search
