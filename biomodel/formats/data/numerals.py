"""Numbers as they are written around the world, without guessing where that could go wrong."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction

from biomodel.formats.data.grid import Cell
from biomodel.model.numbers import NUMBER, read_number

MISSING = {"", "na", "nan", "n/a", "n.a.", "#n/a", "<na>", "nd", "n.d.", "null", "none", "-", "--", "?", "."}

_NUMERAL = re.compile(
    r"(?<![\w.])[+-]?(?:[0-9]+(?:(?:[.,']| (?=[0-9]{3}\b))[0-9]+)*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?![\w.])"
)
_EITHER_WAY = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_ROUNDING = Context(prec=30)


class Numerals:
    """Knows which decimal signs a table uses beyond doubt."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._signs = {
            found[1]
            for cell in cells
            if (found := re.fullmatch(r"[+-]?[0-9]+([.,])[0-9]+", cell.text))
            and not _EITHER_WAY.fullmatch(cell.text)
        }

    def plain(self, cell: Cell, largest: Decimal | None) -> str:
        """The cell with decimal points and no grouping. `largest` is the most that a number there can be."""
        text = cell.text
        if re.search(r"[\[(]", text) and not re.search(r";|, ", text):
            return text  # the comma of [0,1] parts the ends
        return _NUMERAL.sub(lambda found: self._numeral(found[0], cell, largest), text).replace(";", ",")

    def number(self, cell: Cell, largest: Decimal | None = None) -> Decimal | None:
        """None if the cell is missing."""
        if cell.text.lower() in MISSING:
            return None
        return number_in(cell, self.plain(cell, largest))

    def _numeral(self, text: str, cell: Cell, largest: Decimal | None) -> str:
        if _EITHER_WAY.fullmatch(text):
            sign, digits = text[-4], text[:-4] + text[-3:]
            decimal = self._signs <= {"."} if sign == "." else self._signs == {","}
            if not decimal and (largest is None or abs(int(digits)) <= largest):
                message = f"{text} could mean {digits} or a number near {text[:-4]}"
                raise cell.error(message, "Use one decimal sign throughout, and no thousands separators.")
        elif grouped := _GROUPED.fullmatch(text):
            return re.sub("[.,' ]", "", grouped[1]) + (f".{grouped[3]}" if grouped[3] else "")
        pointed = text.replace(",", ".")
        return pointed if NUMBER.fullmatch(pointed) else text


def number_in(cell: Cell, text: str) -> Decimal:
    try:
        return read_number(text)
    except ValueError as error:
        raise cell.error(str(error)) from None


def to_decimal(value: Fraction) -> Decimal:
    """Exact if the fraction has a short decimal form. One that has none cannot lie on a rule's bound."""
    return _ROUNDING.divide(Decimal(value.numerator), Decimal(value.denominator))


def stretched(values: Iterable[Fraction]) -> tuple[Fraction, Fraction] | None:
    """The minimum and the spread by which to normalize; None if there is no spread."""
    listed = list(values)
    return (min(listed), max(listed) - min(listed)) if len(set(listed)) > 1 else None
