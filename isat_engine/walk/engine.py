"""The `walk` engine: the plain walk, and on large hard formulas a few attempts guided by surveys."""

import numpy as np

from isat_engine.formula import Floats, Formula
from isat_engine.kernels.cliques import Cliques, find_cliques
from isat_engine.kernels.occurrences import Occurrences, group_by_variable
from isat_engine.kernels.runner import Runner
from isat_engine.result import Result
from isat_engine.walk.search import Walk
from isat_engine.walk.surveys import decimate

NAME = "walk"

# Each attempt: after how many moves for each clause, and what share of the gaps it cuts in a round.
# The first costs about as much as 100 such moves; a slower one succeeds where a hasty one has cut too much.
_ATTEMPTS = ((32, 0.01), (40, 0.004), (56, 0.002), (500, 0.001))
_GUIDED_MOVES = 200  # for each clause that is left
_SURVEYS_FROM = 2_000  # variables; surveys assume that short cycles are rare
_LONGEST_SURVEYED = 8  # literals in a clause, whose messages cost the square of that


class WalkEngine:
    """Can be resumed. The formula must have no empty clause."""

    def __init__(
        self, formula: Formula, occurrences: Occurrences, cliques: Cliques, runner: Runner, seed: int
    ) -> None:
        self._problem, self._runner, self._seed = (formula, occurrences, cliques), runner, seed
        self._walk = Walk(*self._problem, runner, seed)
        suited = formula.n >= _SURVEYS_FROM and formula.lengths.max(initial=0) <= _LONGEST_SURVEYED
        self._attempts = [(after * formula.m, share) for after, share in _ATTEMPTS if suited]
        self._guided: Walk | None = None

    @property
    def fewest_false(self) -> int:
        return self._walk.fewest_false

    @property
    def stats(self) -> dict[str, int]:
        return {"moves": self._walk.moves, "guided_moves": self._guided.moves if self._guided else 0}

    def search(self, moves: int) -> Result:
        goal, values = self._walk.moves + moves, None
        while values is None and self._attempts and self._attempts[0][0] < goal:
            due, share = self._attempts.pop(0)
            values = self._walk.search(due - self._walk.moves)
            values = self._guided_search(share) if values is None else values
        if values is None:
            values = self._walk.search(goal - self._walk.moves)
        return Result("unknown") if values is None else Result("sat", values, NAME)

    def _guided_search(self, share: float) -> Floats | None:
        narrowed, settled = decimate(*self._problem, self._runner, share)
        if not settled:  # the formula is probably unsatisfiable, and a slower attempt would fare no better
            self._attempts.clear()
        if narrowed is None:
            return None
        occurrences = group_by_variable(narrowed.formula, self._runner)
        cliques = find_cliques(occurrences, self._runner)
        self._guided = Walk(narrowed.formula, occurrences, cliques, self._runner, self._seed)
        values = self._guided.search(_GUIDED_MOVES * narrowed.formula.m)
        return None if values is None else np.clip(values, narrowed.floor, narrowed.ceiling)
