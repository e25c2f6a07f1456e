"""The complete solver, loaded with a compiled model."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from biomodel.analysis.witness import State
from biomodel.compiler.circuit import Circuit
from biomodel.compiler.clauses import Compiled
from biomodel.model.condition import Condition
from biomodel.model.scenario import Setting
from isat_engine.encoding import FALSE, Clause
from isat_engine.formula import Ints
from isat_engine.incremental import IncrementalSolver, read_levels
from isat_engine.support.deadline import Deadline

_BOUNDED_WORK = 50_000_000  # conflicts times Booleans in one call, since a conflict may undo them all


class Cover(NamedTuple):
    impossible: set[int]
    unsettled: set[int]
    states: list[State]  # between them, they make all the other literals true


class Reasoner:
    def __init__(self, compiled: Compiled, circuit: Circuit, deadline: Deadline, seed: int = 0) -> None:
        self.compiled = compiled
        self.encoding = circuit.encoding
        self.solver = IncrementalSolver(circuit.encoding, deadline, seed)
        self._circuit = circuit
        self._counters: dict[tuple[int, ...], int] = {}
        count = len(compiled.cells)
        self._first = np.array(self.encoding.first[:count], np.int64)
        self._sizes = np.array(self.encoding.sizes[:count], np.int64)

    def literal(self, condition: Condition) -> int:
        """A literal that is true where the condition is. Its tests must have helped to cut the cells."""
        return self._defined(self._circuit.literal(condition))

    def at_least(self, count: int, literals: list[int]) -> int:
        key = (count, *literals)
        if key not in self._counters:
            self._counters[key] = self._defined(self._circuit.at_least(count, literals))
        return self._counters[key]

    def _defined(self, literal: int) -> int:
        self.solver.add(self._circuit.definitions)
        self._circuit.definitions.clear()
        return literal

    def find(self, assumptions: Sequence[int] = ()) -> State | None:
        return self.state() if self.solver.solve(assumptions) else None

    def cover(
        self, wanted: Sequence[int], assumptions: Sequence[int] = (), calls: int | None = None
    ) -> Cover:
        """Which of many literals can be true. Each state is steered to make as many true as it can.

        With `calls`, the effort is bounded, and some may stay unsettled.
        """
        solver, states = self.solver, list[State]()
        pending = np.array(sorted(set(wanted) - {FALSE}), np.int64)
        conflicts = math.inf if calls is None else min(_BOUNDED_WORK // self.encoding.booleans + 1, 5_000)
        verdict: bool | None = True
        while len(pending) and verdict:
            if len(states) == calls:
                verdict = None
                break
            one_of_them = self.encoding.add_switch()
            solver.add([[-one_of_them, *pending.tolist()]])
            # Where a literal and its rival are both wanted, the last one named wins; so take turns.
            solver.prefer(pending[:: 1 if len(states) % 2 else -1].tolist())
            verdict = solver.solve([*assumptions, one_of_them], conflicts)
            if verdict:
                booleans = np.fromiter(solver.booleans(), np.int64)
                states.append(self.state(booleans))
                reached = booleans[np.abs(pending) - 1] == pending
                solver.prefer((-pending[reached]).tolist())
                pending = pending[~reached]
            solver.add([[-one_of_them]])
        left = set(pending.tolist())
        return Cover({FALSE}, left, states) if verdict is None else Cover(left | {FALSE}, set(), states)

    def state(self, booleans: list[int] | Ints | None = None) -> State:
        """The state that the solver has just found."""
        return read_levels(self.solver.booleans() if booleans is None else booleans, self._first, self._sizes)


def reasoner_under(compiled: Compiled, setting: Setting, deadline: Deadline, seed: int = 0) -> Reasoner:
    """The fastest kind, for many questions under one setting."""
    circuit, blocks = compiled.under(setting)
    reasoner = Reasoner(compiled, circuit, deadline, seed)
    reasoner.solver.add(clause for block in blocks for clause in block.clauses)
    return reasoner


class Switchboard(Reasoner):
    """A reasoner whose setting is given anew, as assumptions, with each question.

    Only `clampable` components may be clamped. With `optional_rules`, a rule holds only where its
    entry of `rule_switches` is assumed.
    """

    def __init__(
        self,
        compiled: Compiled,
        deadline: Deadline,
        clampable: Collection[str],
        optional_rules: bool = False,
        seed: int = 0,
    ) -> None:
        super().__init__(compiled, compiled.circuit.fork(), deadline, seed)
        add_switch = self.encoding.add_switch
        self.suspends = {name: add_switch() for name in compiled.position if name in clampable}
        self.rule_switches = {rule: add_switch() for rule in compiled.model.rules} if optional_rules else {}
        self.solver.add(self._clauses())

    def suspending(self, names: Collection[str]) -> list[int]:
        return [switch if name in names else -switch for name, switch in self.suspends.items()]

    def assuming(self, setting: Setting) -> list[int]:
        return self.suspending(setting.suspended) + [
            self.literal(claim.condition) for claim in setting.claims
        ]

    def _clauses(self) -> Iterable[Clause]:
        for block in self.compiled.blocks:
            escapes = [self.suspends[block.governs]] if block.governs in self.suspends else []
            if self.rule_switches and not block.defines:
                escapes.append(-self.rule_switches[block.rule])
            yield from (clause + escapes for clause in block.clauses) if escapes else block.clauses
