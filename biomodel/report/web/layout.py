"""Places the nodes of each layer side by side, with few crossings and straight edges."""

import math
import random
from bisect import bisect_right, insort
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import median

from biomodel.report.web.layers import Pair

_BOX_GAP, _LANE_GAP = 22, 11
_WORK = 300_000  # nodes times sweeps, in the search for an order
_SWEEPS = 12  # from each start


class Layout:
    """`routes` has each edge's nodes from source to target, and `across` each node's place in its layer.

    Where an edge passes a layer it gets a waypoint, a node numbered after the real ones. Edges from one
    source that are of one kind share their waypoints, so they run as one line until they part.
    """

    def __init__(self, layer: Sequence[int], breadths: Sequence[float], kinds: Mapping[Pair, str]) -> None:
        self.boxes, self.layer = len(layer), list(layer)
        self._waypoints: dict[tuple[int, str, int], int] = {}
        self.routes = [self._route(*edge, kind) for edge, kind in kinds.items()]
        self._breadths = [*breadths, *[0.0] * len(self._waypoints)]
        self._before: list[list[int]] = [[] for _ in self.layer]
        self._after: list[list[int]] = [[] for _ in self.layer]
        for link in dict.fromkeys(link for route in self.routes for link in pairwise(route)):
            first, second = sorted(link, key=self.layer.__getitem__)
            self._after[first].append(second)
            self._before[second].append(first)
        self.across = self._placed(self._ordered())

    def _route(self, source: int, target: int, kind: str) -> list[int]:
        step = 1 if self.layer[source] < self.layer[target] else -1
        route = [source]
        for layer in range(self.layer[source] + step, self.layer[target], step):
            if (source, kind, layer) not in self._waypoints:
                self._waypoints[source, kind, layer] = len(self.layer)
                self.layer.append(layer)
            route.append(self._waypoints[source, kind, layer])
        return [*route, target]

    def _ordered(self) -> list[list[int]]:
        """The best of several starts, each sorting nodes by the mean place of their neighbours."""
        rows: list[list[int]] = [[] for _ in range(max(self.layer, default=-1) + 1)]
        for node, layer in enumerate(self.layer):
            rows[layer].append(node)
        best, fewest, shuffler = rows, math.inf, random.Random(0)
        for _ in range(min(max(_WORK // (_SWEEPS * len(self.layer) + 1), 1), 40)):
            place = {node: index / len(row) for row in rows for index, node in enumerate(row)}
            for sweep in range(_SWEEPS):
                neighbours = self._after if sweep % 2 else self._before
                for row in reversed(rows) if sweep % 2 else rows:
                    for node in row:
                        if near := neighbours[node]:
                            place[node] = sum(place[other] for other in near) / len(near)
                    row.sort(key=place.__getitem__)
                    place.update((node, index / len(row)) for index, node in enumerate(row))
                if (crossings := sum(self._crossings(row, place) for row in rows)) < fewest:
                    best, fewest = [list(row) for row in rows], crossings
            if not fewest:
                break
            rows = [shuffler.sample(row, len(row)) for row in rows]
        return best

    def _crossings(self, row: list[int], place: dict[int, float]) -> int:
        ends: list[float] = []
        total = 0
        for node in row:
            for end in sorted(place[other] for other in self._after[node]):
                total += len(ends) - bisect_right(ends, end)
                insort(ends, end)
        return total

    def _placed(self, rows: list[list[int]]) -> list[float]:
        across = [0.0] * len(self.layer)
        offsets = [
            list(accumulate((self._apart(*pair) for pair in pairwise(row)), initial=0.0)) for row in rows
        ]
        for row, own in zip(rows, offsets, strict=True):
            for node, offset in zip(row, own, strict=True):
                across[node] = offset - own[-1] / 2
        for sweep in range(min(max(_WORK // (len(across) + 1), 10), 200)):
            for row, own in list(zip(rows, offsets, strict=True))[:: -1 if sweep % 2 else 1]:
                self._settle(row, own, across, sweep)
        self._straighten(rows, across)
        edge = min(
            (place - breadth / 2 for place, breadth in zip(across, self._breadths, strict=True)), default=0
        )
        return [place - edge for place in across]

    def _straighten(self, rows: list[list[int]], across: list[float]) -> None:
        """Lines up each edge's waypoints, in runs as long as their neighbours leave room for."""
        beside = [pair for row in rows for pair in pairwise(row)]
        left, right = {second: first for first, second in beside}, dict(beside)

        def room(node: int) -> tuple[float, float]:
            return (
                across[left[node]] + self._apart(node, left[node]) - 1 if node in left else -math.inf,
                across[right[node]] - self._apart(node, right[node]) + 1 if node in right else math.inf,
            )

        # The longest come last, so they win where waypoints are shared.
        for route in sorted(self.routes, key=len) * 2:
            waypoints = route[1:-1]
            while waypoints:
                (low, high), length = room(waypoints[0]), 1
                for start, end in map(room, waypoints[1:]):
                    if max(low, start) > min(high, end):
                        break
                    low, high, length = max(low, start), min(high, end), length + 1
                run, waypoints = waypoints[:length], waypoints[length:]
                place = min(max(median(across[node] for node in run), low), high)
                for node in run:
                    across[node] = place

    def _apart(self, one: int, other: int) -> float:
        gap = _BOX_GAP if min(one, other) < self.boxes else _LANE_GAP
        return (self._breadths[one] + self._breadths[other]) / 2 + gap

    def _settle(self, row: list[int], offsets: list[float], across: list[float], sweep: int) -> None:
        """Moves a layer's nodes towards their neighbours. Nodes that would collide move as one block."""
        blocks: list[tuple[float, float, int]] = []  # weighted sum of wishes, weight, nodes
        for node, offset in zip(row, offsets, strict=True):
            weight = 0.0001
            total = weight * (across[node] - offset)
            for other in self._before[node] + self._after[node]:
                # Near neighbours pull harder with each sweep, so that edges end up straight, not all bent.
                pull = (4 if min(node, other) >= self.boxes else 1) / (
                    abs(across[other] - across[node]) + 2 + 200 / (sweep + 1)
                )
                total, weight = total + pull * (across[other] - offset), weight + pull
            size = 1
            while blocks and blocks[-1][0] / blocks[-1][1] > total / weight:
                last = blocks.pop()
                total, weight, size = total + last[0], weight + last[1], size + last[2]
            blocks.append((total, weight, size))
        shifts = (total / weight for total, weight, size in blocks for _ in range(size))
        for node, offset, shift in zip(row, offsets, shifts, strict=True):
            across[node] = offset + shift
