"""Tells models and results how to show themselves. Plots are imported only when one is asked for."""

from typing import TYPE_CHECKING

from biomodel.analysis.compare import Comparison
from biomodel.analysis.interventions.screen import Screen
from biomodel.analysis.ranges import Ranges
from biomodel.model.display import Displayed, as_figure, as_html

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def register_displays() -> None:
    as_html.register(Displayed, _table)
    for kind in (Ranges, Screen, Comparison):
        as_figure.register(kind, _figure)


def _table(shown: Displayed) -> str:
    from biomodel.report.notebook import notebook_html

    return notebook_html(shown)


def _figure(result: Ranges | Screen | Comparison) -> "Figure":
    from biomodel.report.plots import comparison, ranges, screen

    if isinstance(result, Ranges):
        return ranges.draw(result)
    return screen.draw(result) if isinstance(result, Screen) else comparison.draw(result)
