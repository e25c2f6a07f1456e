"""Any table, as a header and rows of cells that know their place."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from biomodel.formats.decoding import tidy
from biomodel.model.errors import Faults, InputError
from biomodel.model.model import Notice
from biomodel.model.text import Document, Passage

_SEPARATORS = "\t;,|"  # where they do equally well, the first wins, so that a lone 0,5 is one number
_HEADER_WITHIN = 60  # rows
_OPENS, _CLOSES = re.compile(r"[\[(][^\[\]()]+"), re.compile(r"[^\[\]()]+[\])]")
_NUMERIC = re.compile(r"[<>=≤≥\s]*[+-]?[0-9.,]+([eE][+-]?[0-9]+)?")


class Cell(NamedTuple):
    text: str
    document: Document
    offset: int

    def passage(self, text: str | None = None) -> Passage:
        return Passage(self.text if text is None else text, self.document, ((0, self.offset),))

    def error(self, message: str, mend: str = "") -> InputError:
        return self.document.error(self.offset, message, mend)

    def notice(self, kind: str, message: str) -> Notice:
        source = self.document.source(self.offset, kind, "")
        return Notice(kind, message, source.file, source.line)


Row = list[Cell]
Recognises = Callable[[str], bool]  # whether a text could head a column


@dataclass(frozen=True)
class Grid:
    """Every row is as long as the header."""

    header: Row
    rows: list[Row]
    notices: list[Notice]


def rows_of_text(document: Document, recognises: Recognises) -> list[Row]:
    """Split at whichever separator gives the best header."""
    hint = re.match(r'\s*"?sep=(.)"?\n', document.text, re.IGNORECASE)
    head = Document(
        document.name, "\n".join(document.text.lstrip().split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    )
    separators = hint[1] if hint and hint[1] in _SEPARATORS else _SEPARATORS
    return _split(document, max(separators, key=lambda sign: best_header(_split(head, sign), recognises)[0]))


def rows_of_values(name: str, is_file: bool, table: Iterable[Sequence[str]]) -> list[Row]:
    """Cells that came without text around them get a line each row, for messages to point into."""
    texts = [[" ".join(tidy(text).split()) for text in row] for row in table]
    document = Document(name, "\n".join(" | ".join(row) for row in texts), is_file)
    rows, offset = [], 0
    for row in texts:
        cells = []
        for text in row or [""]:
            cells.append(Cell(text, document, offset))
            offset += len(text) + 3
        rows.append(cells)
        offset -= 2
    return rows


def best_header(rows: list[Row], recognises: Recognises) -> tuple[tuple[int, int], int | None]:
    """The row with most known names, which passes over titles; its score, and its index."""
    best, found = (0, 0), None
    candidates = [(index, row) for index, row in enumerate(rows) if not _is_blank(row)]
    for index, row in candidates[:_HEADER_WITHIN]:
        texts = [cell.text for cell in row if cell.text]
        known = sum(map(recognises, texts))
        if (
            sum(bool(_NUMERIC.fullmatch(text)) for text in texts) < max(known, 1)
            and (known, len(texts)) > best
        ):
            best, found = (known, len(texts)), index
    return best, found


def to_grid(rows: list[Row], recognises: Recognises, faults: Faults, document: Document) -> Grid:
    _, index = best_header(rows, recognises)
    if index is None:
        empty = all(map(_is_blank, rows))
        mend = "The first row names the columns: condition, clamp:NAME, and the measured components."
        raise document.error(0, "the table is empty" if empty else "the table has no header", mend)
    header = list(rows[index])
    while not header[-1].text:
        header.pop()
    names = [cell.text for cell in header]
    body, short = [], []
    for row in rows[index + 1 :]:
        if _is_blank(row) or [cell.text for cell in row[: len(names)]] == names:
            continue
        if swallowing := next((cell for cell in row if re.search(r"\n.*[,;\t].*[0-9]", cell.text)), None):
            raise swallowing.error("a quote opens here and is not closed on its line")
        if extra := next((cell for cell in row[len(header) :] if cell.text), None):
            mend = "If commas separate the cells, write decimals with a point, or save with semicolons."
            faults.add(*extra.error(f"this row has more cells than the header's {len(header)}", mend).faults)
            continue
        short += row[-1:] if len(row) < len(header) else []
        body.append(row[: len(header)] + [row[-1]._replace(text="")] * (len(header) - len(row)))
    if not body and not faults:
        raise header[0].error("the table has a header but no rows")
    message = f"{len(short)} row(s) have fewer cells than the header; the last ones are taken as missing"
    return Grid(header, body, [cell.notice("short row", message) for cell in short[:1]])


def _is_blank(row: Row) -> bool:
    """Empty, or a comment. A condition may be called #1, and a spreadsheet's errors begin with # too."""
    filled = [cell.text for cell in row if cell.text]
    return not filled or bool(re.match(r"#(?![0-9]|N/A|[A-Z/0]+[!?])", row[0].text))


def _split(document: Document, separator: str) -> list[Row]:
    stream = io.StringIO(document.text)
    rows, position = [], 0
    try:
        for texts in csv.reader(iter(stream.readline, ""), delimiter=separator, skipinitialspace=True):
            end, row = stream.tell(), list[Cell]()
            for text in map(str.strip, texts):
                position = max(document.text.find(text, position, end), position)
                row.append(Cell(text, document, min(position, max(end - 1, 0))))
                position = min(position + len(text) + 1, end)
                if len(row) > 1 and _OPENS.fullmatch(row[-2].text) and _CLOSES.fullmatch(text):
                    # An unquoted interval was split at its separator.
                    row[-2:] = [row[-2]._replace(text=f"{row[-2].text}{separator} {text}")]
            rows.append(row)
            position = end
    except csv.Error as error:
        raise document.error(position, f"this is not a table: {error}") from None
    return rows
