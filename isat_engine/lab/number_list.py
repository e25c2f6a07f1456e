"""The type of options such as `--ratio 1,2.0:2.6:0.1`."""

from decimal import Decimal
from typing import Any

import click

MAX_VALUES = 10_000


def number_list(context: click.Context, option: click.Parameter, text: str | None) -> list[Any] | None:
    """Numbers and FIRST:LAST:STEP ranges, separated by commas. Whole numbers become ints."""
    if text is None:
        return None
    values: list[Decimal] = []
    for entry in text.split(","):
        if len(entry.strip()) > 1 and entry.strip()[0] == "0" and entry.strip().isdigit():
            raise click.BadParameter(f"commas separate values, so write {text!r} without grouping digits")
        try:
            values += _expand(entry)
        except (ValueError, ArithmeticError):
            raise click.BadParameter(f"{entry!r} is neither a number nor FIRST:LAST:STEP") from None
    return [int(value) if value == int(value) else float(value) for value in values]


def _expand(entry: str) -> list[Decimal]:
    """In decimals, so that the steps land on the last value and print as they were typed."""
    numbers = [Decimal(repr(float(part))) for part in entry.split(":")]
    if not all(number.is_finite() for number in numbers):
        raise ValueError
    if len(numbers) == 1:
        return numbers
    first, last, step = numbers
    if step <= 0 or last < first:
        raise click.BadParameter(f"{entry!r} must rise from FIRST to LAST by a STEP above 0")
    if (last - first) / step >= MAX_VALUES:
        raise click.BadParameter(f"{entry!r} has more than {MAX_VALUES:,} values")
    return [first + index * step for index in range(int((last - first) / step) + 1)]
