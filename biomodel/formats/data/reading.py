"""From a table to experiments, whichever its layout."""

from collections.abc import Callable
from typing import Any

from biomodel.formats.data.columns import Columns, DataOptions
from biomodel.formats.data.grid import to_grid
from biomodel.formats.data.midas import HEADING, read_midas
from biomodel.formats.data.plain import CLAMP, CONDITION, read_plain
from biomodel.formats.data.sources import read_rows
from biomodel.model.errors import shorten
from biomodel.model.experiment import Dataset
from biomodel.model.model import Model


def read_data(data: Any, model: Model, options: DataOptions, tick: Callable[[], None]) -> Dataset:
    """`data` is a path or a DataFrame."""
    columns = Columns(model, options, tick)

    def recognises(text: str) -> bool:
        return columns.knows(text) or any(form.fullmatch(text) for form in (HEADING, CLAMP, CONDITION))

    rows, document = read_rows(data, options.sheet, recognises)
    grid = to_grid(rows, recognises, columns.faults, document)
    first = grid.header[0]
    if any((found := HEADING.fullmatch(head.text)) and found[1].upper() != "ID" for head in grid.header):
        experiments = read_midas(grid, columns)
    elif options.time is not None or options.cell_line is not None:
        raise first.error("--time and --cell-line are for MIDAS files, and this is a plain table")
    else:
        experiments = read_plain(grid, columns)
    columns.faults.raise_any()
    if not columns.has_readout:
        raise first.error(
            "the table measures no component of the model", "Name a column after each measured component."
        )
    if empty := [experiment.name for experiment in experiments if not experiment.measurements]:
        message = f"{len(empty)} condition(s) have no measurement: {shorten('; '.join(empty), 300)}"
        columns.notices.append(first.notice("no measurement", message))
    return Dataset(tuple(experiments), (*grid.notices, *columns.notices))
