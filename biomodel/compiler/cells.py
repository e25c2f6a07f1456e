"""Cells: the stretches of a component's range that no test tells apart."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from biomodel.model.component import Component
from biomodel.model.condition import Test
from biomodel.model.interval import AFTER, BEFORE, Cut, Interval


class Cells:
    """One component's cells, in order."""

    def __init__(self, span: Interval, whole: bool, cuts: Iterable[Cut]) -> None:
        if whole:
            levels = [Decimal(level) for level in range(int(span.high) + 1)]
            self._starts, self._ends = ([(level, side) for level in levels] for side in (BEFORE, AFTER))
        else:
            ordered = sorted({*span, *cuts})
            self._starts, self._ends = ordered[:-1], ordered[1:]

    def __len__(self) -> int:
        return len(self._starts)

    def __iter__(self) -> Iterator[Interval]:
        return map(Interval, self._starts, self._ends)

    def __getitem__(self, cell: int) -> Interval:
        return self.stretch(cell, cell)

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
