"""Lists of numbers coming in, and rows of numbers going out."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from isat_engine.errors import InputError
from isat_engine.support.files import write_whole

Row = dict[str, Any]


def one_or_more(name: str, value: Any) -> list[Any]:
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    values = list(value) if several and getattr(value, "ndim", None) != 0 else [value]
    if not values:
        raise InputError(f"{name} needs at least one value")
    return values


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    """Cells are numbers, so none needs quoting."""
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    write_whole(path, "".join(",".join(map(str, line)) + "\n" for line in lines))


def aligned(rows: Sequence[Row], formats: Mapping[str, str]) -> str:
    """The columns named in `formats`, with text to the left and numbers to the right."""
    columns = []
    for name, spec in formats.items():
        cells = [name, *(format(row[name], spec) for row in rows)]
        width = max(map(len, cells))
        columns.append([cell.ljust(width) if spec == "s" else cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(line) for line in zip(*columns, strict=True))
