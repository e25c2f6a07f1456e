"""The network as SVG, with the field's arrowheads and bars."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

from biomodel.analysis.graph.interactions import ACTIVATING, BOTH, INHIBITING, Interaction
from biomodel.model.errors import shorten
from biomodel.model.rule import Rule
from biomodel.report.markup import Markup, tag
from biomodel.report.page import abridged
from biomodel.report.web.layers import layers_of
from biomodel.report.web.layout import Layout
from biomodel.report.web.views import View

VERBS = {ACTIVATING: "activates", INHIBITING: "inhibits", BOTH: "can raise or lower"}
LONGEST_LEVEL = 24  # characters in a box

_LONGEST_NAME = 28
_HEIGHT, _MARGIN, _PORT, _LOOP, _TIP = 38, 16, 14, 24, 10
_PAGE_WIDTH = 1200
_HEADS = {
    ACTIVATING: "M-1-4.5L8 0L-1 4.5z",
    INHIBITING: "M-1-.7H4V-6H6.5V6H4V.7H-1z",
    BOTH: "M-2 0L3-4.5L8 0L3 4.5z",
}


def _arrowheads() -> Markup:
    """Defined once, for the network and its legend."""
    markers = (
        tag(
            "marker",
            tag("path", d=outline, class_=sign),
            id=sign,
            orient="auto",
            markerUnits="userSpaceOnUse",
            overflow="visible",
        )
        for sign, outline in _HEADS.items()
    )
    return tag("defs", *markers)


class Network:
    """It runs from top to bottom; but a short pathway, or one with very full layers, from left to right."""

    def __init__(self, names: Sequence[str], edges: Sequence[Interaction], views: Sequence[View]) -> None:
        self._names, self._edges, self._first_view = names, edges, views[0]
        self._number = {name: index for index, name in enumerate(names)}
        signs = {(self._number[edge.source], self._number[edge.target]): edge.sign for edge in edges}
        links = {(source, target): sign for (source, target), sign in signs.items() if source != target}
        looped = {source for source, target in signs if source == target}
        layer, inputs = layers_of(len(names), list(links)), Counter(target for _, target in links)
        widths = [_box_width(name, views) for name in names]
        rows: list[list[float]] = [[] for _ in set(layer)]
        for own, width in zip(layer, widths, strict=True):
            rows[own].append(width)
        widest = [max(row) for row in rows]
        is_short = sum(widest) + 44 * len(rows) < _PAGE_WIDTH and max(inputs.values(), default=0) <= 3
        self._sideways = any(sum(row) > 2 * _PAGE_WIDTH for row in rows) or (is_short and bool(links))
        boxes = [self._turned(width, _HEIGHT) for width in widths]
        self._lengths = [length for length, _ in boxes]
        self._breadths = [max(own, _PORT * inputs[node] + 8) for node, (_, own) in enumerate(boxes)]
        room = [breadth + 2 * _LOOP * (node in looped) for node, breadth in enumerate(self._breadths)]
        self._layout = Layout(layer, room, links)
        self._routes = dict(zip(links, self._layout.routes, strict=True))
        self._thickness = widest if self._sideways else [_HEIGHT] * len(widest)
        steps = (
            sum(pair) / 2 + gap for pair, gap in zip(pairwise(self._thickness), self._gaps(), strict=False)
        )
        self._along = list(accumulate(steps, initial=sum(self._thickness[:1]) / 2))
        self._ports = self._spread_ports()
        across = self._layout.across
        self._size = self._turned(
            self._along[-1] + sum(self._thickness[-1:]) / 2,
            max([0, *across, *(place + own / 2 for place, own in zip(across, room, strict=False))]),
        )

    def svg(self, rule_numbers: Mapping[Rule, int]) -> Markup:
        width, height = (round(side + 2 * _MARGIN) for side in self._size)
        return tag(
            "svg",
            _arrowheads(),
            *(self._edge(edge, rule_numbers) for edge in self._edges),
            *map(self._box, sorted(range(len(self._names)), key=self._centre)),  # the order of the Tab key
            id="drawing",
            viewBox=f"{-_MARGIN} {-_MARGIN} {width} {height}",
            width=width,
            height=height,
            role="group",
            aria_label="Who acts on whom",
        )

    def _gaps(self) -> list[float]:
        """Layers move apart where edges run far sideways between them."""
        layout, gaps = self._layout, [44.0 if self._sideways else 34.0] * len(self._thickness)
        for one, other in (link for route in layout.routes for link in pairwise(route)):
            upper = min(layout.layer[one], layout.layer[other])
            gaps[upper] = max(gaps[upper], min(20 + abs(layout.across[one] - layout.across[other]) / 12, 140))
        return gaps

    def _spread_ports(self) -> dict[tuple[int, int, bool], float]:
        """Where a box meets the line to a neighbour. Each head has its own place, and tails share one."""
        layout = self._layout
        sides: dict[tuple[int, bool], dict[int | None, list[int]]] = {}
        for route in layout.routes:
            for node, other, is_head in ((route[0], route[1], False), (route[-1], route[-2], True)):
                side = sides.setdefault((node, layout.layer[other] > layout.layer[node]), {})
                side.setdefault(other if is_head else None, []).append(other)
        ports: dict[tuple[int, int, bool], float] = {}
        for (node, _), side in sides.items():
            groups = sorted(side.items(), key=lambda group: fmean(layout.across[other] for other in group[1]))
            spacing = min(self._breadths[node] / len(groups), 1.4 * _PORT)
            own = {
                (node, other, key is not None): layout.across[node]
                + (index - (len(groups) - 1) / 2) * spacing
                for index, (key, others) in enumerate(groups)
                for other in others
            }
            # Sliding along the side, as far as there is room, can take the kink out of one line.
            room = (self._breadths[node] - (len(groups) - 1) * spacing) / 2 - 8
            kinks = (
                ports.get((other, node, not is_head), layout.across[other]) - place
                for (_, other, is_head), place in own.items()
            )
            slide = min((kink for kink in kinks if abs(kink) <= room), key=abs, default=0)
            ports |= {key: place + slide for key, place in own.items()}
        return ports

    def _centre(self, node: int) -> tuple[float, float]:
        return self._along[self._layout.layer[node]], self._layout.across[node]

    def _turned(self, along: float, across: float) -> tuple[float, float]:
        return (along, across) if self._sideways else (across, along)

    def _command(self, letter: str, *points: tuple[float, float]) -> str:
        return letter + " ".join(f"{value:.0f}" for point in points for value in self._turned(*point))

    def _line(self, route: list[int]) -> str:
        """Straight through each layer, and curved between two."""
        layer, source, target = self._layout.layer, route[0], route[-1]
        way = 1 if layer[source] < layer[target] else -1
        places = [self._layout.across[node] for node in route]
        places[0], places[-1] = self._ports[source, route[1], False], self._ports[target, route[-2], True]
        path = self._command("M", (self._along[layer[source]] + way * self._lengths[source] / 2, places[0]))
        for (one, other), (here, there) in zip(pairwise(route), pairwise(places), strict=True):
            if round(here) == round(there):
                continue
            start = self._along[layer[one]] + way * self._thickness[layer[one]] / 2
            end = self._along[layer[other]] - way * (
                self._thickness[layer[other]] / 2 + _TIP * (other == target)
            )
            half = (start + end) / 2
            path += self._command("L", (start, here))
            path += self._command("C", (half, here), (half, there), (end - way, there))
        tip = self._along[layer[target]] - way * (self._lengths[target] / 2 + _TIP - 1)
        return path + self._command("L", (tip, places[-1]))

    def _loop(self, node: int) -> str:
        along, across = self._centre(node)
        side = across + self._breadths[node] / 2
        bend = [(along - 14, side + _LOOP + 6), (along + 9, side + _LOOP + 6), (along + 9, side + _TIP - 1)]
        return self._command("M", (along - 10, side)) + self._command("C", *bend)

    def _edge(self, edge: Interaction, rule_numbers: Mapping[Rule, int]) -> Markup:
        source, target = self._number[edge.source], self._number[edge.target]
        return tag(
            "path",
            tag("title", f"{edge.source} {VERBS[edge.sign]} {edge.target}"),
            d=self._loop(source) if source == target else self._line(self._routes[source, target]),
            class_=f"edge {edge.sign}",
            data_source=source,
            data_target=target,
            data_rules=" ".join(str(rule_numbers[rule]) for rule in edge.rules),
        )

    def _box(self, node: int) -> Markup:
        name, view = self._names[node], self._first_view
        width, height = map(round, self._turned(self._lengths[node], self._breadths[node]))
        return tag(
            "g",
            tag("title", name),
            tag("rect", x=-width / 2, y=-height / 2, width=width, height=height, rx=7),
            tag("text", abridged(name, _LONGEST_NAME), y=-2, class_="name"),
            tag("text", shorten(view.level(name), LONGEST_LEVEL), y=12, class_="level"),
            transform="translate({:.0f} {:.0f})".format(*self._turned(*self._centre(node))),
            class_="node",
            data_component=node,
            data_shade=view.shade(name).name,
            tabindex=0,
            role="button",
        )


def _box_width(name: str, views: Sequence[View]) -> float:
    levels = (_ems(shorten(view.level(name), LONGEST_LEVEL)) * 10 for view in views)
    return max(_ems(abridged(name, _LONGEST_NAME)) * 13.5, *levels, 40) + 16


def _ems(text: str) -> float:
    """A generous guess at the width of text, since the reader's font is not known."""

    def width(letter: str) -> float:
        if letter in "MWmw@%" or letter > "\u2000":
            return 1
        return 0.33 if letter in "Iijlft .,-/()[]" else 0.74 if letter.isupper() else 0.59

    return sum(map(width, text))
