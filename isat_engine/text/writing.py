"""Writes `.isat`. Every number has the shortest text that reads back as the same float."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from isat_engine.errors import InputError
from isat_engine.formula import Formula
from isat_engine.support.files import whole_file
from isat_engine.support.paths import PathName, output_path

_BLOCK = 1 << 13  # clauses


def save(formula: Formula, path: PathName, comments: Iterable[str] = ()) -> None:
    """Write a `.isat` file, gzipped if its name ends in `.gz`, with comment lines at the top."""
    if not isinstance(formula, Formula):
        raise InputError(f"expected a Formula, not {type(formula).__name__}")
    file = isat_path("path", path)
    pieces = (text.encode(errors="replace") for text in isat_text(formula, comments))
    with whole_file(file) as stream:
        if file.suffix.lower() == ".gz":
            import gzip

            # No name and no time, so that the bytes repeat. Random digits gain little from a higher level.
            with gzip.GzipFile("", "wb", 1, stream, mtime=0) as packed:
                packed.writelines(pieces)
        else:
            stream.writelines(pieces)


def isat_path(name: str, value: object) -> Path:
    path = output_path(name, value)
    if path.name.lower().removesuffix(".gz").endswith((".cnf", ".dimacs")):
        raise InputError(f"{path}: DIMACS cannot hold intervals; name the file .isat or .isat.gz")
    return path


def isat_text(formula: Formula, comments: Iterable[str] = ()) -> Iterator[str]:
    """The text, in pieces of whole lines."""
    for comment in [comments] if isinstance(comments, str) else comments:
        for line in str(comment).replace("\0", " ").splitlines() or [""]:
            yield f"c {line}".rstrip() + "\n"
    yield f"p isat {formula.n} {formula.m}\n"
    for first in range(0, formula.m, _BLOCK):
        starts = formula.starts[first : first + _BLOCK + 1]
        own, lengths = slice(starts[0], starts[-1]), np.diff(starts).tolist()
        lines = {length: (" ".join(["%d %r %r"] * length) or "0") + "\n" for length in set(lengths)}
        numbers = np.column_stack([formula.variables[own] + 1, formula.low[own], formula.high[own]])
        yield "".join(map(lines.__getitem__, lengths)) % tuple(numbers.ravel().tolist())
