"""A screen as a grid: an intervention in each row, a readout in each column."""

from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from biomodel.analysis.interventions.screen import Row, Screen
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED
from biomodel.report.interventions import row_name, values_text
from biomodel.report.page import counted
from biomodel.report.plots.canvas import LITERAL, inches, label, legend, name_rows, picture
from biomodel.report.shades import SHADES, shade_of

_MOST_ROWS, _MOST_READOUTS = 50, 16


def draw(result: Screen) -> Figure:
    rows, about = _chosen(result)
    readouts, components = result.readouts[:_MOST_READOUTS], result._model.components
    if len(readouts) < len(result.readouts):
        about += f"; the first {len(readouts)} of {len(result.readouts):,} readouts"
    names, titles = [label(row_name(row), 60) for row in rows], [label(name, 24) for name in readouts]
    texts = [[_text(result, row, name) for name in readouts] for row in rows]
    column = max(inches([*titles, *(text for own in texts for text in own)]) + 0.15, 0.7)
    figure = picture(
        inches(names) + column * len(readouts) + 0.3, 0.27 * len(rows) + 0.9, result._model.name, about
    )
    axes, used = figure.add_subplot(), set()
    for y, row in enumerate(rows):
        comparable = UNDECIDED not in (row.status, rows[0].status)
        changed = result._changes(row, rows[0]) if comparable else []
        for x, name in enumerate(readouts):
            shade, is_new = shade_of(components[name], row.ranges.get(name, ())), name in changed
            used.add(shade)
            outline, thickness = ("black", 1.4) if is_new else ("0.8", 0.5)
            cell = Rectangle((x - 0.48, y - 0.43), 0.96, 0.86, fc=shade.fill, ec=outline, lw=thickness)
            axes.add_artist(cell).set_in_layout(False)
            weight = "bold" if is_new else "normal"
            axes.text(
                x, y, texts[y][x], ha="center", va="center", size=8, color=shade.ink, weight=weight, **LITERAL
            ).set_in_layout(False)
    name_rows(axes, names, len(rows))
    axes.xaxis.tick_top()
    axes.set_xticks(range(len(titles)), titles, **LITERAL)
    axes.set_xlim(-0.52, len(titles) - 0.48)
    axes.tick_params(axis="x", length=0, labelsize=9)
    axes.spines["bottom"].set_visible(False)
    keys = [Patch(fc=shade.fill, ec="0.7", lw=0.5, label=shade.meaning) for shade in SHADES if shade in used]
    legend(figure, [*keys, Patch(fc="white", ec="black", lw=1.4, label="changed")])
    return figure


def _chosen(result: Screen) -> tuple[list[Row], str]:
    """Every row if they are few; otherwise those that change most."""
    first, total = result.rows[0], counted(len(result.rows) - 1, "intervention")
    unfinished = "" if result.complete else " (unfinished)"
    if len(result.rows) <= _MOST_ROWS:
        return result.rows, f"The readouts under {total}{unfinished}"
    effective = result._effective()
    effective.sort(key=lambda row: (row.status != CONSISTENT, -len(result._changes(row, first))))
    about = f"{len(effective):,} of {total} have an effect of their own{unfinished}"
    if len(effective) > _MOST_ROWS:
        about += f"; the {_MOST_ROWS} that change most"
    return [first, *effective[:_MOST_ROWS]], about


def _text(result: Screen, row: Row, name: str) -> str:
    if row.status != CONSISTENT:
        return "no state" if row.status == INCONSISTENT else UNDECIDED
    return label(values_text(result._model.components[name], row.ranges[name]), 28)
