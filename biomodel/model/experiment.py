"""Measurements, and the conditions under which they were made."""

from dataclasses import dataclass
from decimal import Decimal

from biomodel.model.component import Component
from biomodel.model.interval import Interval
from biomodel.model.model import Notice
from biomodel.model.numbers import EXACT
from biomodel.model.rule import Source
from biomodel.model.scenario import Setting

DEFAULT_TOLERANCE = Decimal("0.1")  # of the range
HALF_A_STEP = Decimal("0.5")


@dataclass(frozen=True, slots=True)
class Measurement:
    source: Source
    component: str
    interval: Interval  # in the component's units; not rounded to whole levels


@dataclass(frozen=True)
class Experiment:
    """One condition of a data table."""

    name: str
    setting: Setting
    measurements: tuple[Measurement, ...]  # at most one for each component


@dataclass(frozen=True)
class Dataset:
    experiments: tuple[Experiment, ...]
    notices: tuple[Notice, ...]


def within_tolerance(interval: Interval, component: Component, tolerance: Decimal | None) -> Interval:
    """The interval grown by `tolerance`, a fraction of the range. Open ends stay open."""
    if tolerance is None and component.whole:
        margin = HALF_A_STEP
    else:
        margin = EXACT.multiply(DEFAULT_TOLERANCE if tolerance is None else tolerance, component.width)
    (low, opening), (high, closing) = interval
    return Interval((EXACT.subtract(low, margin), opening), (EXACT.add(high, margin), closing))
