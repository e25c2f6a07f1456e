"""The `cdcl` engine: the incremental solver, put to one formula."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from isat_engine.encoding import TRUE, Clause, OrderEncoding
from isat_engine.formula import Formula
from isat_engine.incremental import IncrementalSolver, read_levels
from isat_engine.kernels.cliques import Cliques, values_at
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.result import Result
from isat_engine.support.deadline import Deadline

NAME = "cdcl"
_BLOCK = 1 << 14


class Cdcl:
    """A variable's levels are its cliques. A search that runs out of conflicts can be resumed."""

    def __init__(
        self, formula: Formula, occurrences: Occurrences, cliques: Cliques, deadline: Deadline, seed: int
    ) -> None:
        self._cliques = cliques
        self._solver = IncrementalSolver(OrderEncoding(), deadline, seed)
        if formula.lengths.min(initial=3) >= 3:  # formulas with structure are full of binary clauses
            self._solver.restart_rarely()
        for size in np.diff(cliques.start).tolist():
            deadline.check()
            self._solver.encoding.add_variable(size)
        self._solver.add(self._clauses(formula, occurrences))

    def _clauses(self, formula: Formula, occurrences: Occurrences) -> Iterator[Clause]:
        spans = self._cliques.span.reshape(-1, 2)
        for first in range(0, formula.m, _BLOCK):
            self._solver.deadline.check()
            starts = formula.starts[first : first + _BLOCK + 1]
            own = slice(starts[0], starts[-1])
            low, high = spans[occurrences.slot[own]].T.tolist()
            literals = list(map(self._solver.encoding.literal, formula.variables[own].tolist(), low, high))
            for start, end in pairwise((starts - starts[0]).tolist()):
                if TRUE not in (clause := literals[start:end]):
                    yield clause

    def search(self, conflicts: float) -> Result:
        verdict = self._solver.solve(conflicts=conflicts)
        if not verdict:
            return Result("unknown") if verdict is None else Result("unsat", None, NAME)
        encoding = self._solver.encoding
        first, sizes = np.array([encoding.first, encoding.sizes], np.int64)
        return Result(
            "sat", values_at(self._cliques, read_levels(self._solver.booleans(), first, sizes)), NAME
        )
