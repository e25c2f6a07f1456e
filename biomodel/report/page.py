"""Lays out text for a terminal: colour, wrapping and tables."""

import os
import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TextIO

from biomodel.model.errors import printable, shorten
from biomodel.model.rule import Source

GOOD, BAD, UNSURE, STRONG, FAINT = "1;32", "1;31", "1;33", "1", "2"

_INTERVAL_GAP = re.compile(r"([\[(]-?[0-9.]+,) ")  # a line must not break there
_LONGEST_RULE = 600  # characters shown; published functions reach a million


@dataclass
class Page:
    """Collects lines. With no `width`, as in a pipe, nothing is wrapped, so that grep finds it."""

    width: int | None = None
    colour: bool = False
    unicode: bool = True
    lines: list[str] = field(default_factory=list)

    @classmethod
    def for_stream(cls, stream: TextIO) -> "Page":
        terminal = stream.isatty()
        colour = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        width = max(shutil.get_terminal_size().columns, 20) if terminal or os.environ.get("COLUMNS") else None
        return cls(width, colour, (stream.encoding or "").lower().startswith("utf"))

    def __str__(self) -> str:
        return "\n".join(self.lines).strip("\n")

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append("")

    def say(self, text: str, style: str = "", indent: int = 0, hang: int = 0) -> None:
        text, margin = printable(text), " " * indent
        wrapped = [margin + text]
        if self.width:
            later = margin + " " * hang
            glued = _INTERVAL_GAP.sub("\\1\u00a0", text)
            lines = textwrap.wrap(
                glued, self.width, initial_indent=margin, subsequent_indent=later, break_on_hyphens=False
            )
            wrapped = [line.replace("\u00a0", " ") for line in lines]
        self.lines += [self._painted(line, style) for line in wrapped]

    def table(self, header: Sequence[str] | None, rows: Iterable[Sequence[str]], indent: int = 2) -> None:
        """Columns side by side where they fit; otherwise each row becomes a wrapped line."""
        body = [[printable(cell) for cell in row] for row in rows]
        grid = [[printable(cell) for cell in header], *body] if header else body
        widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
        if self.width and indent + sum(widths) + 2 * (len(widths) - 1) > self.width:
            for first, *rest in body:
                labels = (
                    [f"{label} " if label else "" for label in header[1:]] if header else [""] * len(rest)
                )
                cells = [label + cell for label, cell in zip(labels, rest, strict=True) if cell]
                self.say(f"{first}: {'; '.join(cells)}" if first else "; ".join(cells), indent=indent, hang=2)
            return
        for number, row in enumerate(grid):
            padded = (cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
            line = (" " * indent + "  ".join(padded)).rstrip()
            self.lines.append(self._painted(line, STRONG if header and number == 0 else ""))

    def sources(self, sources: Iterable[Source], indent: int = 2) -> None:
        """The user's own lines, each with its place."""
        self.table(None, ([source.place or source.kind, source_text(source)] for source in sources), indent)

    def _painted(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self.colour and style else text


def source_text(source: Source) -> str:
    text = shorten(source.text, _LONGEST_RULE)
    if source.kind != "rule":
        return f"{source.kind} {text}" if source.place else text
    return f"{source.label}: {text}" if source.label and source.label not in text.partition(":")[0] else text


def abridged(name: str, width: int) -> str:
    """Cut in the middle, since long names often differ only at the end."""
    tail = width // 3
    return name if len(name) <= width else f"{name[: width - tail - 1]}…{name[-tail:]}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text
    )
