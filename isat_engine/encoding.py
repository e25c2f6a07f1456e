"""The order encoding: interval literals over finitely many ordered levels, as Boolean literals."""

from copy import copy
from typing import Self

TRUE, FALSE = 1, -1
Clause = list[int]


class OrderEncoding:
    """Names interval literals by signed integers, as in DIMACS: `-literal` is the complement.

    A variable with s levels has s - 1 Booleans, "at least level 1" to "at least level s - 1". A
    literal with two proper ends gets one more. All are determined by the levels, so a formula and
    its encoding have the same number of solutions.
    """

    def __init__(self) -> None:
        self.sizes: list[int] = []  # for each variable, its number of levels
        self.first: list[int] = []  # for each variable, its Boolean "at least level 1"
        self.meaning: list[tuple[int, int, int]] = [(-1, 0, 0)] * 2  # Boolean -> variable, low, high
        self.axioms: list[Clause] = [[TRUE]]  # what makes the Booleans mean that
        self._two_sided: dict[tuple[int, int, int], int] = {}

    @property
    def booleans(self) -> int:
        return len(self.meaning) - 1

    def add_variable(self, size: int) -> int:
        variable, first = len(self.sizes), len(self.meaning)
        self.sizes.append(size)
        self.first.append(first)
        for level in range(1, size):
            self.meaning.append((variable, level, size - 1))
            if level > 1:
                self.axioms.append([first + level - 2, 1 - first - level])
        return variable

    def add_switch(self) -> int:
        """A new variable with two levels; returns the literal of the upper."""
        return self.first[self.add_variable(2)]

    def literal(self, variable: int, low: int, high: int) -> int:
        """The literal `low <= variable <= high`."""
        if low > high:
            return FALSE
        from_low = self.first[variable] + low - 1 if low > 0 else TRUE
        to_high = -(self.first[variable] + high) if high < self.sizes[variable] - 1 else TRUE
        if from_low == TRUE:
            return to_high
        if to_high == TRUE:
            return from_low
        key = (variable, low, high)
        inside = self._two_sided.get(key)
        if inside is None:
            inside = self._two_sided[key] = len(self.meaning)
            self.meaning.append(key)
            self.axioms += ([-inside, from_low], [-inside, to_high], [inside, -from_low, -to_high])
        return inside

    def fork(self) -> Self:
        """A copy that can grow without changing this one."""
        twin = copy(self)
        vars(twin).update({name: copy(part) for name, part in vars(self).items()})
        return twin
