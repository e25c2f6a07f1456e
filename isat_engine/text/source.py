"""A file, gzipped or not, as blocks of whole lines; and the faults found in it."""

import gzip
import re
import zlib
from collections.abc import Iterator
from io import BufferedReader
from typing import NamedTuple

from isat_engine.errors import InputError
from isat_engine.support.decoding import decode

MAX_BYTES = 8 * 10**9  # after decompression
MAX_LINE_BYTES = 250 * 10**6
MAX_FAULTS = 20
BLOCK_BYTES = 1 << 20

_OTHER_PACKINGS = {b"\xfd7zXZ": "xz", b"BZh": "bzip2", b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd"}
_COMMENT = re.compile(r"^[ \t]*[cC].*", re.MULTILINE)
_ODD_SPACE = re.compile(r"[^\S\n]|[\u200b\ufeff]")

Place = tuple[int, int]  # line and column


class Block(NamedTuple):
    text: str  # with its comment lines emptied
    first_line: int

    def place(self, offset: int) -> Place:
        return self.first_line + self.text.count("\n", 0, offset), offset - self.text.rfind("\n", 0, offset)

    def after(self, offset: int) -> "Block":
        """The rest, from the end of a line."""
        return Block(self.text[offset:], self.place(offset)[0])


class Faults:
    """Collects faults, so that one run reports them all."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._found: list[tuple[Place, str]] = []

    def add(self, place: Place, cause: str) -> None:
        self._found.append((place, cause))

    def ending(self, place: Place, cause: str) -> InputError:
        """The error for a fault past which nothing can be read."""
        self.add(place, cause)
        return self._error()

    def raise_above(self, count: int) -> None:
        if len(self._found) > count:
            raise self._error()

    def _error(self) -> InputError:
        lines = [f"{self._name}:{line}:{column}: {cause}" for (line, column), cause in sorted(self._found)]
        if len(lines) > MAX_FAULTS:
            lines[MAX_FAULTS:] = [f"{self._name}: stopped after {MAX_FAULTS} faults"]
        return InputError("\n".join(lines))


def quoted(word: str) -> str:
    return repr(word if len(word) <= 40 else word[:37] + "...")


def blocks(stream: BufferedReader, faults: Faults) -> Iterator[Block]:
    line = 1
    try:
        for data in _pieces(stream):
            text = decode(data)
            if not text.isascii():
                text = _ODD_SPACE.sub(" ", text).replace("\u2212", "-")
            if "c" in text or "C" in text:
                text = _COMMENT.sub("", text)
            yield Block(text, line)
            line += text.count("\n")
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise faults.ending((line, 1), "the gzip data is damaged or cut short") from None
    except ValueError as error:
        raise faults.ending((line, 1), str(error)) from None


def _pieces(raw: BufferedReader) -> Iterator[bytes]:
    head = raw.peek(8)
    for mark, packing in _OTHER_PACKINGS.items():
        if head.startswith(mark):
            raise ValueError(f"this is a {packing} file: unpack it first, as only gzip is read directly")
    stream = gzip.GzipFile(fileobj=raw) if head.startswith(b"\x1f\x8b") else raw
    total = 0
    while data := stream.read(BLOCK_BYTES):
        # In UTF-16 and UTF-32, a newline byte need not end a line, so such a file is one piece.
        wide = total == 0 and b"\0" in data
        rest = stream.read(MAX_LINE_BYTES) if wide else stream.readline(MAX_LINE_BYTES)
        if len(rest) == MAX_LINE_BYTES:
            what = "a binary or UTF-16 file" if wide else "a line"
            raise ValueError(f"{what} is longer than the limit of {MAX_LINE_BYTES // 10**6} MB")
        total += len(data) + len(rest)
        if total > MAX_BYTES:
            raise ValueError(f"the text is longer than the limit of {MAX_BYTES // 10**9} GB")
        yield data + rest
