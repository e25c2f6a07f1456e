"""Results that can be drawn."""

from pathlib import Path
from typing import TYPE_CHECKING, Self

from biomodel.analysis.result import Result
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import output_path
from biomodel.formats.writing import write_file
from biomodel.model.display import as_figure
from isat_engine.support.figures import PICTURE_SUFFIXES, picture_bytes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Plottable(Result):
    def plot(self, path: PathLike | None = None) -> "Figure":
        """The result as a matplotlib figure. With `path`, it is also written as PNG, SVG or PDF."""
        file = plot_path(path)
        figure = as_figure(self)
        if file:
            write_file(file, picture_bytes(figure, file.suffix))
        return figure

    def _plotted(self, path: Path | None) -> Self:
        if path:
            self.plot(path)
        return self


def plot_path(plot: PathLike | None) -> Path | None:
    return output_path(plot, PICTURE_SUFFIXES)
