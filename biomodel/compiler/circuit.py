"""Gives each condition one literal, defining a helper variable for each distinct gate."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy

from biomodel.compiler.cells import Cells
from biomodel.model.condition import AND, AT_LEAST, AT_MOST, NOT, OR, Condition, Gate, Test
from isat_engine.encoding import FALSE, TRUE, Clause, OrderEncoding


class Circuit:
    """Helpers are defined in both directions, so they add no solutions and restrict no component.

    That is what lets rules share them, and lets a rule be switched off without its definitions.
    """

    def __init__(self, position: Mapping[str, int], cells: Sequence[Cells]) -> None:
        self.encoding = OrderEncoding()  # its first variables are the components, in order
        self.definitions: list[Clause] = []
        self._position, self._cells = position, cells
        self._tests: dict[Test, int] = {}
        self._gates: dict[tuple[int, ...], int] = {}
        self.rewrite: Callable[[Condition, Circuit], int | None] | None = None  # may know a shorter way
        for own in cells:
            self.encoding.add_variable(len(own))

    def fork(self) -> "Circuit":
        """A copy that can grow without changing this one. It lists only its own new definitions."""
        twin = copy(self)
        twin.encoding, twin.definitions = self.encoding.fork(), []
        twin._tests, twin._gates = dict(self._tests), dict(self._gates)
        return twin

    def blank(self) -> "Circuit":
        """A circuit over the same cells that knows no rule."""
        return Circuit(self._position, self._cells)

    def literal(self, condition: Condition) -> int:
        return self._run(condition)[0]

    def bind(self, test: Test, literal: int) -> None:
        """Let a test stand for some other literal."""
        self._tests[test] = literal

    def operands(self, condition: Condition, kind: str) -> list[int]:
        """Literals whose `and` (or `or`) is the condition. This saves the helper for its top gate."""
        if self.rewrite and (literal := self.rewrite(condition, self)):
            return [literal]
        last = condition[-1]
        return self._run(condition[:-1] if isinstance(last, Gate) and last.kind == kind else condition)

    def all_of(self, literals: Iterable[int]) -> int:
        inputs = set(literals) - {TRUE}
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        if FALSE in inputs or any(-literal in inputs for literal in inputs):
            return FALSE
        key = tuple(sorted(inputs))
        if key not in self._gates:
            gate = self._gates[key] = self.encoding.add_switch()
            self.definitions += [[-gate, literal] for literal in key]
            self.definitions.append([gate, *(-literal for literal in key)])
        return self._gates[key]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def choice(self, switch: int, then: int, otherwise: int) -> int:
        """If-then-else."""
        if TRUE in (abs(then), abs(otherwise)):
            if FALSE in (then, otherwise):
                return self.all_of([-switch, otherwise] if then == FALSE else [switch, then])
            return self.any_of([switch, otherwise] if then == TRUE else [-switch, then])
        gate = self.encoding.add_switch()
        for side, value in ((switch, then), (-switch, otherwise)):
            self.definitions += ([-side, -value, gate], [-side, value, -gate])
        return gate

    def _run(self, steps: Condition) -> list[int]:
        stack: list[int] = []
        for step in steps:
            if isinstance(step, Test):
                stack.append(self._tests.get(step) or self._test(step))
            elif step.kind == NOT:
                stack[-1] = -stack[-1]
            else:
                first = len(stack) - step.arity
                stack[first:] = [self._gate(step, stack[first:])]
        return stack

    def _test(self, test: Test) -> int:
        variable = self._position[test.component]
        self._tests[test] = self.encoding.literal(variable, *self._cells[variable].touching(test.interval))
        return self._tests[test]

    def _gate(self, gate: Gate, inputs: list[int]) -> int:
        if gate.kind == AND:
            return self.all_of(inputs)
        if gate.kind == OR:
            return self.any_of(inputs)
        enough = TRUE if gate.kind == AT_MOST else self.at_least(gate.threshold, inputs)
        too_many = FALSE if gate.kind == AT_LEAST else self.at_least(gate.threshold + 1, inputs)
        return self.all_of([enough, -too_many])

    def at_least(self, count: int, inputs: list[int]) -> int:
        if not 0 < count <= len(inputs):
            return TRUE if count <= 0 else FALSE
        if count == 1:
            return self.any_of(inputs)
        if (may_fail := len(inputs) - count) + 1 < count:  # counting the false ones is shorter
            return -self.at_least(may_fail + 1, [-literal for literal in inputs])
        return self._sorted(inputs, count)[count - 1]

    def _sorted(self, inputs: list[int], keep: int) -> list[int]:
        """The first `keep` inputs once the true ones are put first: Batcher's network, O(n log² keep)."""
        if len(inputs) < 2:
            return inputs
        half = len(inputs) // 2
        return self._merged(self._sorted(inputs[:half], keep), self._sorted(inputs[half:], keep))[:keep]

    def _merged(self, left: list[int], right: list[int]) -> list[int]:
        if not left or not right:
            return left or right
        if len(left) == len(right) == 1:
            return [self.any_of(left + right), self.all_of(left + right)]
        even, odd = self._merged(left[::2], right[::2]), self._merged(left[1::2], right[1::2])
        pairs = list(zip(even[1:], odd, strict=False))
        inner = [literal for pair in pairs for literal in (self.any_of(pair), self.all_of(pair))]
        return even[:1] + inner + even[len(pairs) + 1 :] + odd[len(pairs) :]
