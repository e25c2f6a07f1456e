"""Functions that are one machine instruction each when compiled."""

from typing import Any

from numpy.typing import NDArray


def prefetch(array: NDArray[Any], index: int) -> None:
    """Start loading `array[index]`. Any index is safe."""


def count_bits(word: int) -> int:
    return word.bit_count()


def lowest_bit(word: int) -> int:
    """The position of the lowest set bit."""
    return (word & -word).bit_length() - 1
