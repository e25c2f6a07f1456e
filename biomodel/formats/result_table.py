"""Results as CSV, TSV or xlsx, in which users' text stays text."""

import io
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import isat_engine
from biomodel.formats.loading import PathLike, path_text
from biomodel.formats.writing import write_file
from biomodel.model.errors import Fault, InputError, printable
from biomodel.model.numbers import NUMBER
from isat_engine.support import paths

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_XLSX_ROWS, _XLSX_COLUMNS, _XLSX_TEXT = 1_048_576, 16_384, 32_767


class Table(NamedTuple):
    header: list[str]
    rows: list[list[Any]]  # of text, numbers, booleans and None


def table_path(output: PathLike | None, unless: object = None) -> Path | None:
    """`unless` is an input, which the table must not replace."""
    path = output_path(output, (*_SEPARATORS, ".xlsx"))
    if (
        path
        and isinstance(unless, str | os.PathLike)
        and path.exists()
        and Path(unless).exists()
        and path.samefile(unless)
    ):
        raise InputError(Fault("this would overwrite the data", str(path), mend="Choose another name."))
    return path


def output_path(output: PathLike | None, suffixes: tuple[str, ...]) -> Path | None:
    """Checked before the work starts, so that a slip in the name does not waste it."""
    if output is None:
        return None
    path = Path(path_text(output))
    if path.suffix.lower() not in suffixes:
        raise InputError(
            Fault("cannot write this kind of file", str(path), mend=f"Use {' or '.join(suffixes)}.")
        )
    try:
        return paths.output_path("the output", path)
    except (isat_engine.InputError, OSError) as error:
        raise InputError(str(error)) from None


def write_table(table: Table, path: Path) -> None:
    separator = _SEPARATORS.get(path.suffix.lower())
    write_file(path, _delimited(table, separator) if separator else _workbook(table, path))


def _delimited(table: Table, separator: str) -> str:
    import csv

    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(map(_inert, row) for row in (table.header, *table.rows))
    return text.getvalue()


def _inert(cell: Any) -> Any:
    """CSV has no types, so a spreadsheet would run text such as =1+1 unless an apostrophe leads."""
    looks_like_formula = isinstance(cell, str) and re.match(r"\s*[=+@-]", cell) and not NUMBER.fullmatch(cell)
    return f"'{cell}" if looks_like_formula else cell


def _workbook(table: Table, path: Path) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    if len(table.rows) >= _XLSX_ROWS or len(table.header) > _XLSX_COLUMNS:
        raise InputError(Fault("the table is too large for a spreadsheet", str(path), mend="Use .csv."))
    book = Workbook(write_only=True)
    sheet = book.create_sheet("biomodel")
    sheet.freeze_panes = "A2"

    def typed(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, printable(value)[:_XLSX_TEXT])
        cell.data_type = "s"
        return cell

    for row in (table.header, *table.rows):
        sheet.append([typed(value) for value in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
