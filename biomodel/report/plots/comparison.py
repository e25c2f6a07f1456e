"""Measurements on top of predictions: a panel for each readout, a row for each condition."""

import math
from collections import Counter
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from biomodel.analysis.compare import Comparison
from biomodel.analysis.fit import Fit, Readout
from biomodel.analysis.result import CONSISTENT
from biomodel.model.component import Component
from biomodel.model.numbers import show
from biomodel.report.comparison import fit_tally, fit_text, worst_fits
from biomodel.report.plots.canvas import (
    LITERAL,
    RED,
    ROW,
    draw_marks,
    inches,
    label,
    legend,
    name_rows,
    notice,
    picture,
)
from biomodel.report.shades import MIDDLE, fractions, marks

_MOST_CONDITIONS, _MOST_READOUTS, _PER_ROW = 40, 18, 6
_MEASURED: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 4}
_OUTLIER: dict[str, Any] = {"color": RED, "marker": "X", "markersize": 8}


def draw(result: Comparison) -> Figure:
    fits, about = worst_fits(result, _MOST_CONDITIONS), fit_tally(result)
    if len(fits) < len(result.conditions):
        about += f"; the {len(fits)} that fit worst"
    measured = list(dict.fromkeys(each.name for fit in fits for each in fit.measurements))
    if not measured:
        return notice(result._model.name, "Nothing was measured")
    readouts = measured
    if len(measured) > _MOST_READOUTS:
        outliers = Counter(name for fit in fits for name in fit.outliers)
        readouts = sorted(measured, key=lambda name: -outliers[name])[:_MOST_READOUTS]
        about += f"; {len(readouts)} of {len(measured):,} readouts"
    names = [label(fit.name) + ("" if fit.status == CONSISTENT else f" ({fit_text(fit)})") for fit in fits]
    bands = math.ceil(len(readouts) / _PER_ROW)
    columns = math.ceil(len(readouts) / bands)
    height = bands * (len(fits) * (ROW + 0.04) + 0.6) + 0.3
    figure = picture(inches(names) + 1.5 * max(columns, 2), height, result._model.name, about)
    for index, name in enumerate(readouts):
        axes = figure.add_subplot(bands, columns, index + 1)
        _panel(axes, result._model.components[name], [_reading(fit, name) for fit in fits])
        name_rows(axes, [] if index % columns else names, len(fits))
    keys = [Patch(color=MIDDLE.fill, label="predicted"), Line2D([], [], ls="", label="measured", **_MEASURED)]
    legend(figure, [*keys, Line2D([], [], ls="", label="outlier", **_OUTLIER)])
    return figure


def _reading(fit: Fit, name: str) -> Readout | None:
    return next((each for each in fit.measurements if each.name == name), None)


def _panel(axes: Axes, component: Component, readings: list[Readout | None]) -> None:
    draw_marks(axes, [marks(component, each.predicted) if each else [] for each in readings], MIDDLE.fill, 10)
    for row, each in enumerate(readings):
        if each:
            start, end = (min(max(value, 0), 1) for value in fractions(component, each.measured))
            style = _OUTLIER if each.outlier else _MEASURED
            axes.plot([start, (start + end) / 2, end], [row] * 3, markevery=[1], linewidth=1.3, **style)
    ends = ["off", "on"] if component.boolean else [show(component.range.low), show(component.range.high)]
    axes.set_xticks([0, 1], ends)
    axes.spines["bottom"].set_bounds(0, 1)
    title = f"{component.name} ({component.unit})" if component.unit else component.name
    axes.set_title(label(title, 20), fontsize=9, **LITERAL)
