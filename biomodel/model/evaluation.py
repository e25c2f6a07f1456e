"""Whether assignments obey the rules as written. Shares nothing with the compiler, which it checks.

Many assignments are evaluated at once: a truth value is an integer with one bit for each.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from functools import reduce
from operator import and_, or_

from biomodel.model.condition import AND, AT_LEAST, AT_MOST, NOT, OR, Condition, Gate, Test
from biomodel.model.rule import IFF, Rule

Assignment = Mapping[str, Decimal]


class Batch:
    """`size` assignments. `column(name)` gives each value of a component with the bits that have it."""

    def __init__(self, size: int, column: Callable[[str], Mapping[Decimal, int]]) -> None:
        self.everyone = (1 << size) - 1
        self._column = column
        self._tests: dict[Test, int] = {}

    @classmethod
    def of(cls, assignment: Assignment) -> "Batch":
        return cls(1, lambda name: {assignment[name]: 1})

    def truth(self, condition: Condition) -> int:
        stack: list[int] = []
        tests = self._tests
        for step in condition:
            if isinstance(step, Test):
                if step not in tests:
                    column = self._column(step.component).items()
                    tests[step] = sum(bits for value, bits in column if step.interval.holds(value))
                stack.append(tests[step])
            elif step.kind == NOT:
                stack[-1] ^= self.everyone
            else:
                first = len(stack) - step.arity
                stack[first:] = [self._gate(step, stack[first:])]
        return stack[0]

    def obeying(self, rule: Rule, suspended: Collection[str] = ()) -> int:
        """The assignments in which a rule holds, apart from its pieces that govern `suspended`."""
        broken, unmatched = 0, self.everyone
        for branch in rule.branches:
            when = self.everyone if branch.when is None else self.truth(branch.when)
            for governed, piece in rule.pieces(branch) if suspended else [(None, branch.then)]:
                if governed not in suspended:
                    then = self.truth(piece)
                    broken |= when ^ then if rule.form == IFF else unmatched & when & ~then
            unmatched &= ~when
        return self.everyone & ~broken

    def _gate(self, gate: Gate, inputs: Sequence[int]) -> int:
        if gate.kind == AND:
            return reduce(and_, inputs, self.everyone)
        if gate.kind == OR:
            return reduce(or_, inputs, 0)
        # Count the true inputs in binary, one integer per digit, and compare from the top digit down.
        digits = [0] * max(len(inputs), gate.threshold).bit_length()
        for carry in inputs:
            for place, digit in enumerate(digits):
                digits[place], carry = digit ^ carry, digit & carry
        above, equal = 0, self.everyone
        for place in reversed(range(len(digits))):
            if gate.threshold >> place & 1:
                equal &= digits[place]
            else:
                above |= equal & digits[place]
                equal &= ~digits[place]
        if gate.kind == AT_LEAST:
            return above | equal
        return self.everyone & ~above if gate.kind == AT_MOST else equal
