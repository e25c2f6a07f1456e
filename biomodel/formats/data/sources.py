"""Rows of cells from a text file, a workbook or a DataFrame."""

import io
import warnings
from pathlib import Path
from typing import Any

from biomodel.formats import examples
from biomodel.formats.data.grid import Recognises, Row, best_header, rows_of_text, rows_of_values
from biomodel.formats.decoding import document_of, read_bytes
from biomodel.formats.loading import is_example, path_text
from biomodel.model import limits
from biomodel.model.errors import Fault, InputError, suggest
from biomodel.model.text import Document

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNCALCULATED = "=formula without a saved value"


def read_rows(data: Any, sheet: str | None, recognises: Recognises) -> tuple[list[Row], Document]:
    """The rows, and a document to blame if there are none."""
    if hasattr(data, "itertuples"):
        return rows_of_values("<data>", False, _frame_texts(data)), Document("<data>", "", is_file=False)
    name = path_text(data)
    path = _example_data(name) if is_example(name) else Path(name)
    contents = read_bytes(path, name)
    if contents.startswith(_OLD_EXCEL):
        raise InputError(Fault("this is an old or locked Excel file", name, mend="Save it as .xlsx or CSV."))
    if contents.startswith(_ZIP):
        return _chosen_sheet(name, _workbook_texts(name, contents), sheet, recognises), Document(name, "")
    if sheet is not None:
        raise InputError(Fault("this is no workbook, so it has no sheets to choose from", name))
    document = document_of(contents, name)
    return rows_of_text(document, recognises), document


def _example_data(name: str) -> Path:
    for file in examples.example_files(name.removeprefix(examples.PREFIX)):
        if file.suffix == ".csv":
            return file
    raise InputError(Fault("this example has no data table", name))


def _frame_texts(frame: Any) -> list[list[str]]:
    index = frame.index
    if any(index.names) or index.inferred_type == "string":
        frame = frame.reset_index(names=[name or "" for name in index.names], allow_duplicates=True)
    columns = [frame.iloc[:, place] for place in range(frame.shape[1])]
    texts = [
        ["" if missing else str(value) for value, missing in zip(c.array, c.isna(), strict=True)]
        for c in columns
    ]
    return [list(map(str, frame.columns)), *map(list, zip(*texts, strict=True))]


def _workbook_texts(name: str, contents: bytes) -> dict[str, list[list[str]]]:
    import zipfile

    from openpyxl import load_workbook

    def sheets(values: bool) -> dict[str, list[tuple[Any, ...]]]:
        book = load_workbook(io.BytesIO(contents), read_only=True, data_only=values)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in visible:
            sheet.reset_dimensions()  # some programs state a wrong size
        return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in visible}

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(contents)).infolist())
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and other things that are not read
            found = None if unpacked > limits.FILE_BYTES else (sheets(True), sheets(False))
    except Exception as error:  # openpyxl raises whatever its own parsers do
        raise InputError(Fault(f"cannot read this as an .xlsx workbook: {error}", name)) from None
    if found is None:
        raise InputError(
            Fault(f"unpacked, the file is larger than the limit of {limits.FILE_BYTES // 10**6} MB", name)
        )
    values, formulas = found
    return {
        title: [list(map(_cell_text, *rows)) for rows in zip(values[title], formulas[title], strict=True)]
        for title in values
    }


def _cell_text(value: Any, formula: Any) -> str:
    if value is None:
        # A formula that yields an empty text is saved with no value as well.
        return "" if formula is None or '""' in str(formula) else _UNCALCULATED
    return f"{value:.15g}" if isinstance(value, float) else str(value)  # the digits that Excel shows


def _chosen_sheet(
    name: str, sheets: dict[str, list[list[str]]], wanted: str | None, recognises: Recognises
) -> list[Row]:
    if wanted is not None and wanted not in sheets:
        raise InputError(
            Fault(f'there is no sheet "{wanted}"', name, mend=suggest(str(wanted), sheets, "sheets"))
        )
    tables = {
        title: rows_of_values(name, True, texts) for title, texts in sheets.items() if wanted in (None, title)
    }
    scores = {title: best_header(rows, recognises)[0] for title, rows in tables.items()}
    fitting = [title for title, (known, _) in scores.items() if known]
    if len(fitting) > 1:
        raise InputError(
            Fault(f"several sheets hold data: {', '.join(fitting)}", name, mend="Pick one with --sheet.")
        )
    rows = tables[max(scores, key=scores.__getitem__)] if scores else []
    if blank := next((cell for row in rows for cell in row if cell.text == _UNCALCULATED), None):
        raise blank.error(
            "this formula has no saved value", "Open the workbook in a spreadsheet, and save it again."
        )
    return rows
