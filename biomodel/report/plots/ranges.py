"""Each component's possible values as a bar."""

import math

from matplotlib.figure import Figure

from biomodel.analysis.ranges import Ranges
from biomodel.analysis.result import INCONSISTENT, UNDECIDED
from biomodel.report.interventions import values_text
from biomodel.report.page import source_text
from biomodel.report.plots.canvas import (
    BLUE,
    LITERAL,
    ROW,
    draw_marks,
    inches,
    label,
    name_rows,
    notice,
    picture,
)
from biomodel.report.shades import marks

_MOST_COMPONENTS, _PER_COLUMN = 400, 80


def draw(result: Ranges) -> Figure:
    model = result._model
    if result.status == UNDECIDED:
        return notice(model.name, "Undecided: the time limit ran out")
    if result.status == INCONSISTENT:
        return notice(
            model.name, "Inconsistent: these cannot all hold", list(map(source_text, result.conflict))
        )
    shown = [(model.components[name], spans) for name, spans in result.ranges.items()][:_MOST_COMPONENTS]
    if not shown:
        return notice(model.name, "There are no components")
    about = "Every value that the rules allow"
    if len(shown) < len(result.ranges):
        about += f", for the first {len(shown)} of {len(result.ranges):,} components"
    names, values = [label(each.name) for each, _ in shown], [label(values_text(*each)) for each in shown]
    columns = math.ceil(len(shown) / _PER_COLUMN)
    rows = math.ceil(len(shown) / columns)
    boolean = all(each.boolean for each, _ in shown)
    width = inches(names) + (1 if boolean else 3.2 if columns == 1 else 1.6) + inches(values)
    figure = picture(columns * width, rows * ROW + 0.6, model.name, about)
    for column in range(columns):
        axes, part = figure.add_subplot(1, columns, column + 1), slice(column * rows, (column + 1) * rows)
        draw_marks(axes, [marks(*each) for each in shown[part]], BLUE, 7)
        name_rows(axes, names[part], rows)
        for row, text in enumerate(values[part]):
            axes.text(1.17 if boolean else 1.08, row, text, va="center", fontsize=8, color="0.3", **LITERAL)
        axes.spines["bottom"].set_bounds(0, 1)
        if boolean:
            axes.set_xticks([0, 1], ["off", "on"])
            axes.set_xlim(-0.15, 1.15)
        else:
            axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
            axes.set_xlabel("Fraction of the range", fontsize=9)
    return figure
