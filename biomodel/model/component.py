"""Components, and the names of their levels."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from biomodel.model.interval import AFTER, BEFORE, Interval
from biomodel.model.numbers import EXACT, ONE, ZERO

Levels = Mapping[str, Interval]

UNIT_RANGE = Interval.between(0, 1)
DEFAULT_FRACTIONS: Levels = {
    "low": Interval((ZERO, BEFORE), (Decimal("0.3"), BEFORE)),
    "medium": Interval((Decimal("0.3"), BEFORE), (Decimal("0.7"), BEFORE)),
    "high": Interval((Decimal("0.7"), BEFORE), (ONE, AFTER)),
}


@dataclass(frozen=True, slots=True)
class Component:
    """Something with a level: any number in `range`, or, if `whole`, a whole number in it."""

    name: str
    range: Interval
    whole: bool
    levels: Levels  # always with `off` and `on`
    unit: str = ""
    aliases: tuple[str, ...] = ()  # other names that users may type, such as an SBML id
    line: int | None = None  # where the model file declares it

    @property
    def boolean(self) -> bool:
        return self.whole and self.range.high == 1

    @property
    def width(self) -> Decimal:
        return EXACT.subtract(self.range.high, self.range.low)

    @property
    def bottom(self) -> Interval:
        return Interval.between(self.range.low, self.range.low)

    @property
    def top(self) -> Interval:
        return Interval.between(self.range.high, self.range.high)

    def level(self, name: str) -> Interval | None:
        wanted = name.casefold()
        return next((span for known, span in self.levels.items() if known.casefold() == wanted), None)

    def fit(self, interval: Interval) -> Interval:
        """The part of an interval that this component can take."""
        inside = interval.meet(self.range)
        return inside.whole() if self.whole else inside

    def level_name(self, interval: Interval) -> str | None:
        """A level that is exactly this interval."""
        return next((name for name, span in self.levels.items() if span == interval), None)

    def describe(self, interval: Interval) -> str:
        """Where an interval lies, in level names: "high", "low to medium", "any", or nothing."""
        if name := self.level_name(interval):
            return name
        if interval == self.range:
            return "any"
        # `on` holds nearly everything, so it says too little where other levels exist.
        graded = [(name, span) for name, span in self.levels.items() if name not in ("off", "on")]
        graded.sort(key=lambda level: EXACT.subtract(level[1].high, level[1].low))
        inside = next((name for name, span in graded if span.covers(interval)), None)
        first = next((name for name, span in graded if span.start <= interval.start < span.end), None)
        last = next((name for name, span in graded if span.start < interval.end <= span.end), None)
        if inside or (first and last):
            return inside or f"{first} to {last}"
        return "on" if "on" in self.levels and self.levels["on"].covers(interval) else ""


def continuous(
    name: str, span: Interval = UNIT_RANGE, fractions: Levels | None = None, own: Levels | None = None
) -> Component:
    """`fractions` are the model's declared levels, and `own` the component's."""
    shared = fractions or ({} if own else DEFAULT_FRACTIONS)
    return _on_above_off(
        Component(name, span, False, _overlay(_scaled(span, tuple(shared.items())), own)), shared, own
    )


def discrete(name: str, top: int = 1, own: Levels | None = None) -> Component:
    span = Interval.between(0, top)
    return _on_above_off(Component(name, span, True, _overlay(_whole_levels(top, not own), own)), own)


def _on_above_off(component: Component, *declared: Levels | None) -> Component:
    """`on` follows a redefined `off`, unless it is redefined too."""
    redefined = {
        name.lower() for levels in declared if levels and levels is not DEFAULT_FRACTIONS for name in levels
    }
    if "off" not in redefined or "on" in redefined:
        return component
    above = component.fit(Interval(component.levels["off"].end, component.range.end))
    return component if above.empty else replace(component, levels={**component.levels, "on": above})


@lru_cache(maxsize=256)  # large models share a few tables
def _scaled(span: Interval, fractions: tuple[tuple[str, Interval], ...]) -> Levels:
    width = EXACT.subtract(span.high, span.low)
    scaled = {
        name: Interval(*((EXACT.fma(value, width, span.low), side) for value, side in fraction))
        for name, fraction in fractions
    }
    ends = {"off": Interval.between(span.low, span.low), "on": Interval((span.low, AFTER), span.end)}
    return _overlay(ends, scaled)


@lru_cache(maxsize=256)
def _whole_levels(top: int, defaults: bool) -> Levels:
    ends = {"off": Interval.between(0, 0), "on": Interval.between(1, top)}
    if not defaults:
        return ends
    graded = {"low": ends["off"], "medium": Interval.between(1, top - 1), "high": Interval.between(top, top)}
    return ends | graded if top == 1 else graded | ends  # the first name that fits is the one shown


def _overlay(below: Levels, above: Levels | None) -> Levels:
    if not above:
        return below
    own = {name.lower() if name.lower() in ("off", "on") else name: span for name, span in above.items()}
    taken = {name.casefold() for name in own}
    return own | {name: span for name, span in below.items() if name.casefold() not in taken}
