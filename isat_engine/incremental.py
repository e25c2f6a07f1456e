"""A complete, incremental solver: CaDiCaL on the order encoding."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

# PySAT's wrapper classes install a SIGINT handler that jumps out of the solver and is never removed,
# so that the next Ctrl-C crashes the process. Its extension module lets us decline that.
import pysolvers

from isat_engine.encoding import Clause, OrderEncoding
from isat_engine.formula import Ints
from isat_engine.support.deadline import Deadline

_KEEP_PYTHONS_SIGNAL_HANDLER = 0
_CLAUSES_PER_CHECK = 1 << 14


class IncrementalSolver:
    """Clauses may be added between calls, and any literal of `encoding` may be assumed.

    `encoding` may grow at any time. Every method that takes long raises TimeUp at the deadline.
    """

    def __init__(self, encoding: OrderEncoding, deadline: Deadline, seed: int = 0) -> None:
        self.encoding = encoding
        self.deadline = deadline
        self._cadical = pysolvers.cadical195_new()
        self._axioms = self._clauses = 0
        self._assumptions: Sequence[int] = ()
        pysolvers.cadical195_set(self._cadical, "seed", seed % 2_000_000_000)
        # CaDiCaL would try its "lucky" assignments on every call, and they ignore `prefer`.
        pysolvers.cadical195_set(self._cadical, "lucky", 0)

    def __del__(self) -> None:
        if pysolvers is not None:  # it is None once the interpreter shuts down
            pysolvers.cadical195_del(self._cadical, None)

    def add(self, clauses: Iterable[Clause]) -> None:
        add, cadical = pysolvers.cadical195_add_cl, self._cadical
        count = self._clauses
        for count, clause in enumerate(clauses, self._clauses + 1):
            add(cadical, clause)
            if not count % _CLAUSES_PER_CHECK:
                self.deadline.check()
        self._clauses = count

    def restart_rarely(self) -> None:
        """Stay in CaDiCaL's stable mode, which refutes random formulas about twice as fast. Call it first."""
        pysolvers.cadical195_set(self._cadical, "stabilizeonly", 1)

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these literals first from now on."""
        pysolvers.cadical195_setphases(self._cadical, literals)

    def solve(self, assumptions: Sequence[int] = (), conflicts: float = math.inf) -> bool | None:
        """Whether the clauses and assumptions can hold; None if `conflicts` run out first."""
        self._catch_up(assumptions)
        # CaDiCaL cannot be interrupted, so it runs in slices. They are measured in conflicts, not
        # in seconds, so that the same input takes the same path.
        per_slice = min(max(200_000_000 // (self._clauses + 1), 100), 10_000)
        while conflicts > 0:
            self.deadline.check()
            pysolvers.cadical195_cbudget(self._cadical, int(min(per_slice, conflicts)))
            verdict = pysolvers.cadical195_solve_lim(self._cadical, assumptions, _KEEP_PYTHONS_SIGNAL_HANDLER)
            if verdict:
                return bool(verdict > 0)
            conflicts -= per_slice
        return None

    def refutes_at_a_glance(self, assumptions: Sequence[int]) -> bool:
        """Whether the assumptions fail by propagation, with next to no search."""
        self._catch_up(assumptions)
        self.deadline.check()
        pysolvers.cadical195_dbudget(self._cadical, len(assumptions) + 1)
        pysolvers.cadical195_cbudget(self._cadical, 20)
        return bool(
            pysolvers.cadical195_solve_lim(self._cadical, assumptions, _KEEP_PYTHONS_SIGNAL_HANDLER) < 0
        )

    def _catch_up(self, assumptions: Sequence[int]) -> None:
        if self._axioms < len(self.encoding.axioms):
            self.add(self.encoding.axioms[self._axioms :])
            self._axioms = len(self.encoding.axioms)
        self._assumptions = assumptions

    def booleans(self) -> list[int]:
        """After a yes: at index b - 1, the Boolean b if it is true, else -b."""
        found: list[int] = pysolvers.cadical195_model(self._cadical) or []
        # CaDiCaL does not know the last Booleans if no clause names them.
        found += range(-len(found) - 1, -self.encoding.booleans - 1, -1)
        return found

    def core(self) -> list[int]:
        """After a no: assumptions that cannot hold together. Not always a minimal set."""
        return pysolvers.cadical195_core(self._cadical, self._assumptions) or []


def read_levels(booleans: list[int] | Ints, first: Ints, sizes: Ints) -> Ints:
    """The levels of some variables, given their entries of `OrderEncoding.first` and `sizes`."""
    ends = first + sizes - 2
    true_so_far = np.zeros(int(ends.max(initial=0)) + 1, np.int64)
    np.cumsum(np.asarray(booleans[: len(true_so_far) - 1]) > 0, out=true_so_far[1:])
    levels: Ints = true_so_far[ends] - true_so_far[first - 1]
    return levels
