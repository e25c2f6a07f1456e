"""The words of a block as numbers, found without a Python loop over lines."""

import math

import numpy as np

from isat_engine.formula import Floats, Ints
from isat_engine.text.source import MAX_FAULTS, Block, Faults, Place, quoted

_SPACES = b" \t\n\v\f"
_IS_WORD = bytes(byte not in _SPACES for byte in range(256))
# float() would also take "nan", "inf" and "1_0".
_ONLY_NUMERALS = bytes(byte if byte in _SPACES + b"0123456789+-.eE" else ord("?") for byte in range(256))


class Words:
    """`values` has NaN for each word that is no number, and that fault is already reported."""

    def __init__(self, block: Block, faults: Faults) -> None:
        self._block, self._faults = block, faults
        self._data = block.text.encode("ascii", "replace").translate(_ONLY_NUMERALS)
        inside = np.frombuffer(b"\0" + self._data.translate(_IS_WORD), np.bool_)
        self._offsets = np.flatnonzero(inside[1:] > inside[:-1])
        self._words = self._data.split()
        self.values: Floats
        try:
            self.values = np.fromiter(map(float, self._words), np.float64, len(self._words))
        except ValueError:
            self.values = np.fromiter(map(_number, self._words), np.float64, len(self._words))
            self.reject(np.flatnonzero(np.isnan(self.values)), "expected a number, not {}")

    def per_line(self) -> Ints:
        """The number of words on each line that has any."""
        line_ends = np.flatnonzero(np.frombuffer(self._data, np.uint8) == ord("\n"))
        counts = np.diff(np.searchsorted(self._offsets, line_ends), prepend=0, append=len(self._offsets))
        return counts[counts > 0]

    def place(self, word: int) -> Place:
        return self._block.place(int(self._offsets[word]))

    def reject(self, words: Ints, cause: str) -> None:
        """Report a fault at each of these words, whose text replaces `{}` in the cause."""
        for word in words[: MAX_FAULTS + 1].tolist():
            start = self._offsets[word]
            text = self._block.text[start : start + len(self._words[word])]
            mend = "; write decimals with a point, and put spaces between numbers" if "," in text else ""
            self._faults.add(self.place(word), cause.format(quoted(text)) + mend)


def _number(word: bytes) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan
