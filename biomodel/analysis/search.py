"""Looks for one state with the engines, on the model's 3-iSAT formula."""

from collections.abc import Callable
from functools import cached_property

import isat_engine
from biomodel.analysis.question import checking_options
from biomodel.analysis.reasoner import Reasoner, Switchboard, reasoner_under
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status
from biomodel.analysis.witness import State
from biomodel.compiler.clauses import Compiled
from biomodel.compiler.three_isat import to_three_isat
from biomodel.model.scenario import Setting
from isat_engine import cdcl
from isat_engine.errors import one_of, whole_number
from isat_engine.kernels.runner import Runner
from isat_engine.portfolio import ENGINES, Portfolio
from isat_engine.support.deadline import Deadline

# A model is usually checked once per process, and numba's first compilation takes seconds.
_COMPILE_ABOVE = 1_500_000
_STATUS: dict[str, Status] = {"sat": CONSISTENT, "unsat": INCONSISTENT, "unknown": UNDECIDED}


def check_engine(engine: str, seed: int) -> None:
    with checking_options():
        one_of("the engine", engine, ENGINES)
        whole_number("the seed", seed, 0)


class Search:
    """`board` supplies a solver that later questions will need anyway."""

    def __init__(
        self,
        compiled: Compiled,
        setting: Setting,
        deadline: Deadline,
        seed: int,
        board: Callable[[], Switchboard] | None = None,
    ) -> None:
        self._compiled, self._setting, self._deadline, self._seed = compiled, setting, deadline, int(seed)
        self._board = board
        self.state: State | None = None
        self.solved_by: str | None = None

    @cached_property
    def _loaded(self) -> tuple[Reasoner, list[int]]:
        """The complete solver and its assumptions, loaded only if the faster engines give up."""
        if self._board:
            board = self._board()
            return board, board.assuming(self._setting)
        return reasoner_under(self._compiled, self._setting, self._deadline, self._seed), []

    def run(self, engine: str) -> Status:
        circuit, blocks = self._compiled.under(self._setting)
        three = to_three_isat(circuit.encoding, blocks)
        runner = Runner(self._deadline, _COMPILE_ABOVE)
        result = Portfolio(three.formula, runner, self._seed, complete=self._complete).decide(engine)
        self.solved_by = result.solved_by
        if result.values is not None:
            self.state = three.cells_at(result.values)[: len(self._compiled.cells)]
        return _STATUS[result.status]

    def _complete(self, conflicts: float) -> isat_engine.Result:
        reasoner, assumptions = self._loaded
        verdict = reasoner.solver.solve(assumptions, conflicts)
        if verdict is None:
            return isat_engine.Result("unknown")
        if verdict:
            self.state = reasoner.state()
        return isat_engine.Result("sat" if verdict else "unsat", solved_by=cdcl.NAME)
