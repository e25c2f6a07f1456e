"""Weighted MaxSAT with PySAT's RC2, over formulas that share some Booleans."""

import threading
from collections.abc import Iterable, Mapping
from typing import Any

from isat_engine.encoding import Clause
from isat_engine.support.deadline import Deadline, TimeUp


class MaxSat:
    """Finds the cheapest set of priced Booleans to make true. Clauses may be added between answers."""

    def __init__(self, deadline: Deadline) -> None:
        from pysat.formula import WCNF

        self._deadline = deadline
        self._formula = WCNF()
        self._prices: dict[int, int] = {}
        self._booleans = 0
        self._solver: Any = None

    def priced(self, price: int) -> int:
        """A new Boolean that costs this much if true. Only before the first answer."""
        self._booleans += 1
        self._prices[self._booleans] = price
        self._formula.append([-self._booleans], weight=price)
        return self._booleans

    def add(self, clause: Clause) -> None:
        if self._solver:
            self._solver.add_clause(clause)
        else:
            self._formula.append(clause)

    def include(self, clauses: Iterable[Clause], booleans: int, shared: Mapping[int, int]) -> None:
        """Add a formula that numbers its own Booleans. `shared` says which of them are ours."""
        names = [shared.get(own, self._booleans + own) for own in range(booleans + 1)]
        names += [-name for name in names[:0:-1]]  # so that a negative literal indexes its negation
        self._booleans += booleans
        for clause in clauses:
            self.add([names[literal] for literal in clause] or self._never())
        self._deadline.check()

    def cheapest(self) -> tuple[int, set[int]] | None:
        """The cost and the priced Booleans that are true; None if the clauses cannot hold."""
        from pysat.examples.rc2 import RC2

        # Glucose can be interrupted. Off the main thread, PySAT also leaves the SIGINT handler alone.
        self._solver = self._solver or RC2(self._formula, solver="glucose4")
        answers: list[Any] = []
        finished = threading.Event()

        def compute() -> None:
            try:
                answers.append(self._solver.compute(expect_interrupt=True))
            finally:
                finished.set()

        threading.Thread(target=compute, name="isat-maxsat").start()
        try:
            while not finished.wait(0.05):
                self._deadline.check()
        except (TimeUp, KeyboardInterrupt):
            while not finished.wait(0.01):
                self._solver.interrupt()
            raise
        if answers[0] is None:
            return None
        true = {literal for literal in answers[0] if literal in self._prices}
        return sum(map(self._prices.__getitem__, true)), true

    def _never(self) -> Clause:
        self._booleans += 1
        self.add([-self._booleans])
        return [self._booleans]
