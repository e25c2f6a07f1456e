"""The lab's pictures. Series differ in marker or dash as well as colour."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from isat_engine.errors import InputError
from isat_engine.formula import Floats
from isat_engine.lab.tables import Row
from isat_engine.support.figures import COLOURS, PICTURE_SUFFIXES, picture_bytes
from isat_engine.support.files import write_whole
from isat_engine.support.paths import PathName, output_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from isat_engine.lab.equations import Flow

_MARKERS = "os^Dv"
_DASHES = ("-", "--", "-.")
_GUIDE: dict[str, Any] = {"color": "0.4", "linestyle": ":", "linewidth": 1}
_SHARE_SET = "Share of variables set, $1 - x$"


def destinations(output: PathName | None, plot: PathName | None) -> tuple[Path | None, Path | None]:
    """The checked paths of a CSV file and a picture."""
    table = None if output is None else output_path("output", output)
    picture = None if plot is None else output_path("plot", plot)
    if picture and picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{picture}: the name of a plot must end in .png, .svg or .pdf")
    if table and table.suffix.lower() in PICTURE_SUFFIXES:
        raise InputError(f"{table}: the output is a CSV table; ask for a picture with --plot")
    return table, picture


def plot_sweep(path: Path, rows: Sequence[Row], settings: Row) -> None:
    with _axes(path, _sweep_title(settings), "Clauses per variable", "Share solved") as axes:
        series = groupby(rows, lambda row: row["n"])
        for (n, own), colour, marker in zip(series, cycle(COLOURS), cycle(_MARKERS)):
            ratio, rate, low, high = _columns(list(own), "ratio", "rate", "rate_low", "rate_high")
            axes.plot(ratio, rate, color=colour, marker=marker, markersize=4, label=f"$n$ = {n:,}")
            axes.vlines(ratio, low, high, color=colour, alpha=0.45, linewidth=1.2)
        axes.set_ylim(-0.03, 1.03)


def plot_loads(path: Path, flows: Sequence[Flow]) -> None:
    title = "At the bound, the load of the inner loop touches 1"
    with _axes(path, title, _SHARE_SET, r"Load, $13\,y_2\ /\ 12\,x$", beside=True) as axes:
        x = np.linspace(1, 0, 2001)
        for flow, colour, dash in zip(flows, cycle(COLOURS), cycle(_DASHES)):
            label = f"$k$ = {flow.k}: {flow.ratio:#.5g}"
            axes.plot(1 - x, flow.load(x), color=colour, linestyle=dash, label=label)
        axes.axhline(1, **_GUIDE)
        axes.set(xlim=(0, 1), ylim=(0, 1.05))


def plot_course(path: Path, prediction: Row, run: Row | None) -> None:
    title = f"{prediction['k']}-iSAT at ratio {prediction['ratio']:g}: predicted (lines)"
    if run:
        title += f" and a run at $n$ = {run['n']:,}"
    with _axes(path, title, _SHARE_SET, "Count / $n$") as axes:
        trace = run["trace"][:: len(run["trace"]) // 25 + 1] if run else []
        names = {"x": "$X$, unset variables", "y2": "$Y_2$, 2-clauses", "y3": "$Y_3$, 3-clauses"}
        for (key, name), colour, marker in zip(names.items(), COLOURS, _MARKERS, strict=False):
            style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 4, "fillstyle": "none"}
            x, y = _columns(prediction["curve"], "x", key)
            axes.plot(1 - x, y, label=name, markevery=[] if trace else 20, **style)
            x, y = _columns(trace, "x", key)
            axes.plot(1 - x, y, linestyle="none", **style)
        for key, name in (("handoff", "Hand-off to 2-iSAT"), ("breakdown", "Breakdown")):
            if prediction[key]:
                axes.axvline(1 - prediction[key], label=name, **_GUIDE)
        axes.set_ylim(bottom=0)


def plot_xi(path: Path, rows: Sequence[Row]) -> None:
    title = r"Literals satisfied by one value within $I_0$"
    with _axes(path, title, r"Mean number of other literals, $\lambda$", "Mean number satisfied") as axes:
        rate, best, plain = _columns(rows, "lambda", "estimate", "nearest_half")
        axes.plot(rate, best, color=COLOURS[0], marker="o", markersize=4, label=r"Best value, $\xi(\lambda)$")
        axes.plot(rate, plain, color=COLOURS[1], linestyle="--", label=r"Nearest 1/2, $11\lambda/24$")


def _sweep_title(settings: Row) -> str:
    kinds = [name for name in ("planted", "regular") if settings[name]]
    parts = [
        " ".join([*kinds, f"{settings['k']}-iSAT"]),
        settings["levels"] and f"{settings['levels']} levels",
        settings["engine"],
        settings["greedy"] and "greedy",
        not settings["repair"] and "no repair",
        settings["time_limit"] is not None and f"{settings['time_limit']:g} s each",
    ]
    heading = ", ".join(str(part) for part in parts if part)
    return f"{heading}\n{settings['trials']} formulas a point, 95% intervals"


def _columns(rows: Sequence[Row], *names: str) -> list[Floats]:
    return [np.array([row[name] for row in rows], np.float64) for name in names]


@contextmanager
def _axes(path: Path, title: str, across: str, up: str, beside: bool = False) -> Iterator[Axes]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.6, 3.6), layout="constrained")
    axes = figure.add_subplot(xlabel=across, ylabel=up)
    axes.set_title(title, fontsize=10)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    yield axes
    place: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1, 0.5)} if beside else {"loc": "best"}
    axes.legend(frameon=False, fontsize=9, **place)
    write_whole(path, picture_bytes(figure, path.suffix))
