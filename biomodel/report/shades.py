"""How possible values are drawn, alike on the page and in plots."""

from collections.abc import Sequence
from typing import NamedTuple

from biomodel.model.component import Component
from biomodel.model.interval import Interval


class Shade(NamedTuple):
    name: str
    meaning: str
    fill: str
    ink: str


# One hue from light to dark, which survives colour blindness and a grey print.
LOW = Shade("low", "low in its range", "#dcebf7", "#16222e")
MIDDLE = Shade("middle", "in the middle", "#8cbfe3", "#16222e")
HIGH = Shade("high", "high in its range", "#0b5394", "#ffffff")
OPEN = Shade("open", "not pinned down", "#ffffff", "#16222e")
NOTHING = Shade("nothing", "no prediction", "#e4e4e4", "#16222e")
SHADES = (LOW, MIDDLE, HIGH, OPEN, NOTHING)


def fractions(component: Component, span: Interval) -> tuple[float, float]:
    """Where an interval starts and ends, from 0 at the bottom of the range to 1 at the top."""
    bottom, width = component.range.low, float(component.width) or 1.0
    return float(span.low - bottom) / width, float(span.high - bottom) / width


def marks(component: Component, spans: Sequence[Interval]) -> list[tuple[float, float]]:
    """The stretches to draw. A few whole levels are separate points, since nothing lies between them."""
    if component.whole and component.width <= 10:
        levels = (level for span in spans for level in range(int(span.low), int(span.high) + 1))
        spans = [Interval.between(level, level) for level in levels]
    return [fractions(component, span) for span in spans]


def shade_of(component: Component, spans: Sequence[Interval]) -> Shade:
    if not spans:
        return NOTHING
    start, end = fractions(component, Interval(spans[0].start, spans[-1].end))
    if end - start >= 0.5:
        return OPEN
    return LOW if start + end < 0.6 else MIDDLE if start + end < 1.4 else HIGH
