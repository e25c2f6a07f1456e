"""Exact decimals: reading, showing and choosing them."""

import decimal
import re
from decimal import Decimal
from functools import lru_cache
from typing import Self

from biomodel.model import limits

# Wide enough that sums and products of accepted numbers never round. The caller's context is not used.
EXACT = decimal.Context(prec=20 * limits.DIGITS)
ZERO, ONE = Decimal(0), Decimal(1)

NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def read_number(text: str) -> Decimal:
    """Raises ValueError, with the cause."""
    if not NUMBER.fullmatch(text):
        raise ValueError(f'"{text}" is not a number')
    mantissa, _, exponent = text.lower().partition("e")
    if len(mantissa) <= 2 * limits.DIGITS and len(exponent) <= 5:
        number = EXACT.normalize(Decimal(text))
        if len(number.as_tuple().digits) <= limits.DIGITS and abs(number.adjusted()) <= limits.DIGITS:
            return Decimal(int(number)) if number == int(number) else number  # 40, not 4E+1
    raise ValueError(f"a number may have at most {limits.DIGITS} digits, and an exponent of that size")


def show(number: Decimal) -> str:
    number = EXACT.normalize(number) or ZERO
    return f"{number:f}" if -7 < number.adjusted() < 16 else f"{number:e}"


class LongFloat(float):
    """The nearest float to a decimal that no float equals; it prints with all its digits."""

    exact: Decimal

    def __new__(cls, exact: Decimal | float) -> Self:
        self = super().__new__(cls, exact)
        self.exact = Decimal(exact)
        return self

    def __repr__(self) -> str:
        return show(self.exact)


@lru_cache(maxsize=4096)
def plain(number: Decimal) -> float:
    """The number as results give it: an int where it is whole, else a float that prints as it."""
    if number == int(number):
        return int(number)
    return float(number) if Decimal(repr(float(number))) == number else LongFloat(number)


@lru_cache(maxsize=4096)
def shortest_between(low: Decimal, high: Decimal) -> Decimal:
    """A number with as few digits as possible strictly between two others, near their middle."""
    middle = EXACT.divide(EXACT.add(low, high), 2)
    exponent = max(low.adjusted(), high.adjusted()) + 1
    while not low < (rounded := EXACT.quantize(middle, EXACT.scaleb(ONE, exponent))) < high:
        exponent -= 1
    return rounded or ZERO
