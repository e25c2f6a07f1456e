"""Intervals whose open and closed ends are exact."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from biomodel.model.numbers import plain, shortest_between, show

# A cut lies just before or just after a number. Cuts sort as tuples, so no end needs an epsilon.
Cut = tuple[Decimal, int]
BEFORE, AFTER = 0, 1

_CLOSED = {
    (BEFORE, AFTER): "both",
    (BEFORE, BEFORE): "left",
    (AFTER, AFTER): "right",
    (AFTER, BEFORE): "neither",
}


class Interval(NamedTuple):
    """The numbers between two cuts."""

    start: Cut
    end: Cut

    @classmethod
    def between(cls, low: Decimal | int, high: Decimal | int) -> "Interval":
        """Closed at both ends."""
        return cls((Decimal(low), BEFORE), (Decimal(high), AFTER))

    @property
    def low(self) -> Decimal:
        return self.start[0]

    @property
    def high(self) -> Decimal:
        return self.end[0]

    @property
    def closed(self) -> str:
        """Which ends belong to it: left, right, both or neither."""
        return _CLOSED[self.start[1], self.end[1]]

    @property
    def empty(self) -> bool:
        return self.start >= self.end

    def holds(self, value: Decimal) -> bool:
        return self.start <= (value, BEFORE) < self.end

    def covers(self, other: "Interval") -> bool:
        return self.start <= other.start and other.end <= self.end

    def meet(self, other: "Interval") -> "Interval":
        return Interval(max(self.start, other.start), min(self.end, other.end))

    def whole(self) -> "Interval":
        """The whole numbers in it, as a closed interval."""
        first = math.ceil(self.low) if self.start[1] == BEFORE else math.floor(self.low) + 1
        last = math.floor(self.high) if self.end[1] == AFTER else math.ceil(self.high) - 1
        return Interval.between(first, last)

    def example(self) -> Decimal:
        """A short decimal inside it."""
        return self.low if self.low == self.high else shortest_between(self.low, self.high)

    def to_dict(self) -> dict[str, Any]:
        return {"low": plain(self.low), "high": plain(self.high), "closed": self.closed}

    def bracketed(self) -> str:
        return f"{'[('[self.start[1]]}{show(self.low)}, {show(self.high)}{')]'[self.end[1]]}"

    def __str__(self) -> str:
        return show(self.low) if self.low == self.high and not self.empty else self.bracketed()

    def __repr__(self) -> str:
        return f"Interval{self.bracketed()}"


def join(intervals: Iterable[Interval], whole: bool) -> list[Interval]:
    """Merge the neighbours among sorted, disjoint intervals."""
    joined: list[Interval] = []
    for interval in intervals:
        if joined and (
            int(joined[-1].high) + 1 == interval.low if whole else joined[-1].end == interval.start
        ):
            joined[-1] = Interval(joined[-1].start, interval.end)
        else:
            joined.append(interval)
    return joined
