"""Cells: the stretches of a component's range that no test tells apart."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from biomodel.model.component import Component
from biomodel.model.condition import Test
from biomodel.model.interval import Cut, Interval


class Cells:
    """One component's cells, in order."""

    def __init__(self, span: Interval, whole: bool, cuts: Iterable[Cut]) -> None:
        if whole:
            self.intervals = [Interval.between(level, level) for level in range(int(span.high) + 1)]
        else:
            self.intervals = [Interval(*ends) for ends in pairwise(sorted({*span, *cuts}))]
        self._starts = [interval.start for interval in self.intervals]
        self._ends = [interval.end for interval in self.intervals]

    def __len__(self) -> int:
        return len(self.intervals)

    @cached_property
    def values(self) -> list[Decimal]:
        """A short decimal in each cell."""
        return [interval.example() for interval in self.intervals]

    def touching(self, interval: Interval) -> tuple[int, int]:
        """The first and last cell that share a value with the interval; first > last if none does."""
        if interval.empty:
            return 1, 0
        return bisect_right(self._ends, interval.start), bisect_left(self._starts, interval.end) - 1

    def stretch(self, first: int, last: int) -> Interval:
        return Interval(self._starts[first], self._ends[last])


def cut_into_cells(components: Mapping[str, Component], tests: Iterable[Test]) -> list[Cells]:
    cuts: dict[str, set[Cut]] = {name: set() for name, component in components.items() if not component.whole}
    for test in set(tests):
        if test.component in cuts and not test.interval.empty:
            cuts[test.component].update(test.interval)
    keys = [(each.range, each.whole, frozenset(cuts.get(name, ()))) for name, each in components.items()]
    shared = {key: Cells(*key) for key in set(keys)}
    return [shared[key] for key in keys]
