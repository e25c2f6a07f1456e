"""Text that remembers where it came from."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from biomodel.model.errors import Fault, InputError
from biomodel.model.rule import Source


@dataclass(frozen=True, eq=False)
class Document:
    """A file's text, or text that was passed in; then `name` says which argument it was."""

    name: str
    text: str
    is_file: bool = True

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def fault(self, offset: int, message: str, mend: str = "") -> Fault:
        line = self.line_of(offset)
        start = self._line_starts[line - 1]
        end = self.text.find("\n", start)
        return Fault(
            message, self.name, line, offset - start + 1, self.text[start : end if end >= 0 else None], mend
        )

    def error(self, offset: int, message: str, mend: str = "") -> InputError:
        return InputError(self.fault(offset, message, mend))

    def source(self, offset: int, kind: str, text: str, label: str | None = None) -> Source:
        line = self.line_of(offset) if self.is_file or kind == "rule" else None
        return Source(kind, text, label, self.name if self.is_file else None, line)

    def whole(self) -> "Passage":
        return Passage(self.text, self)


@dataclass(frozen=True, eq=False)
class Passage:
    """Text taken from a document, perhaps with indentation or quoting removed on the way."""

    text: str
    document: Document
    anchors: tuple[tuple[int, int], ...] = ((0, 0),)  # sorted (offset here, offset in the document)

    def locate(self, offset: int) -> int:
        here, there = self.anchors[max(bisect_right(self.anchors, offset, key=lambda pair: pair[0]) - 1, 0)]
        return max(0, min(there + offset - here, len(self.document.text)))

    def fault(self, offset: int, message: str, mend: str = "") -> Fault:
        return self.document.fault(self.locate(offset), message, mend)

    def error(self, message: str, mend: str = "") -> InputError:
        """An error that points at the passage as a whole."""
        return InputError(self.fault(0, message, mend))

    def source(self, offset: int, kind: str, text: str, label: str | None = None) -> Source:
        return self.document.source(self.locate(offset), kind, text, label)
