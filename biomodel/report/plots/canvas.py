"""What the plots share."""

import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from biomodel.model.errors import printable
from biomodel.report.page import abridged
from isat_engine.support.figures import COLOURS, picture_bytes

BLUE, RED = COLOURS[:2]
ROW = 0.24  # inches
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}  # a name may hold $ or _


class Picture(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        with warnings.catch_warnings():
            # The box that stands in for a letter says as much.
            warnings.filterwarnings("ignore", "Glyph .* missing")
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """A notebook shows a plain Figure only once pyplot has been used."""
        return picture_bytes(self, ".png")


def label(text: str, longest: int = 36) -> str:
    return abridged(" ".join(printable(text).split()), longest)


def inches(texts: Iterable[str]) -> float:
    """Room for the longest of some labels."""
    return 0.085 * max(map(len, texts), default=0)


def picture(width: float, height: float, name: str, about: str) -> Figure:
    lines = [label(name, 60), about]
    figure = Picture(figsize=(max(width, inches(lines) + 0.4), height + 0.5), layout="constrained")
    figure.suptitle("\n".join(lines), fontsize=10, **LITERAL)
    return figure


def notice(name: str, about: str, lines: Sequence[str] = ()) -> Figure:
    """Stands in where there is nothing to draw."""
    shown = [label(line, 90) for line in lines[:20]] + ["..."] * (len(lines) > 20)
    figure = picture(inches(shown) + 0.4, 0.2 + ROW * len(shown), name, about)
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.text(0, 1, "\n".join(shown), va="top", fontsize=9, linespacing=1.6, **LITERAL)
    return figure


def name_rows(axes: Axes, names: Sequence[str], rows: int) -> None:
    """Rows run from the top down."""
    axes.set_yticks(range(len(names)), names, fontsize=9, **LITERAL)
    axes.set_ylim(rows - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.tick_params(axis="x", labelsize=8)
    axes.spines[["top", "right", "left"]].set_visible(False)


def draw_marks(
    axes: Axes, rows: Sequence[Sequence[tuple[float, float]]], colour: str, thickness: float
) -> None:
    """On a track for each row, a bar for each stretch and a dot for each single value."""
    axes.hlines(range(len(rows)), 0, 1, color="0.88", linewidth=1.2, zorder=0)
    placed = [(row, start, end) for row, own in enumerate(rows) for start, end in own]
    if bars := [mark for mark in placed if mark[2] - mark[1] >= 0.01]:
        heights, starts, ends = zip(*bars, strict=True)
        axes.hlines(heights, starts, ends, color=colour, linewidth=thickness, zorder=1)
    if dots := [(start, row) for row, start, end in placed if end - start < 0.01]:
        axes.plot(*zip(*dots, strict=True), "o", color=colour, markersize=thickness, zorder=1)
    axes.set_xlim(-0.07, 1.07)


def legend(figure: Figure, handles: Sequence[Artist]) -> None:
    columns = min(len(handles), int(figure.get_figwidth() / 1.4))
    figure.legend(
        handles=handles,
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=8,
        handlelength=1.4,
    )
