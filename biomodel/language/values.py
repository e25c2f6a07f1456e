"""What a level, number, interval or comparison means for one component."""

from lark import Token

from biomodel.language.syntax import COMPARISON, INTERVAL, ValueSyntax, keyword, unquote
from biomodel.model.component import Component
from biomodel.model.errors import suggest
from biomodel.model.interval import Interval
from biomodel.model.numbers import read_number

_SPELLINGS = {"below": "<", "above": ">", "at least": ">=", "at most": "<=", "≤": "<=", "≥": ">=", "≠": "!="}
_SYNONYMS = {"true": "on", "yes": "on", "present": "on", "false": "off", "no": "off", "absent": "off"}


class Misfit(Exception):
    """A value that makes no sense for its component."""

    def __init__(self, token: Token, message: str, mend: str = "") -> None:
        self.offset, self.message, self.mend = token.start_pos or 0, message, mend


def resolve(value: ValueSyntax, component: Component) -> tuple[Interval, bool]:
    """The interval that a value names, and whether the value means its complement (`!=`)."""
    if value.form == INTERVAL:
        opening, first, second, closing = value.tokens
        low, high = _bound(first, component), _bound(second, component)
        if low.start >= high.end and low != high:
            mend = f"Put the lower end first: {opening}{second}, {first}{closing}."
            raise Misfit(opening, "this interval is reversed", mend)
        ends = Interval(low.start if opening == "[" else low.end, high.end if closing == "]" else high.start)
        return component.fit(ends), False
    bound = _bound(value.tokens[-1], component)
    relation = keyword(value.tokens[0]) if value.form == COMPARISON else "="
    relation = _SPELLINGS.get(relation, relation)
    start = {">": bound.end, "<": component.range.start, "<=": component.range.start}.get(
        relation, bound.start
    )
    end = {"<": bound.start, ">": component.range.end, ">=": component.range.end}.get(relation, bound.end)
    return component.fit(Interval(start, end)), relation == "!="


def _bound(token: Token, component: Component) -> Interval:
    if token.type == "LEVEL":
        name = unquote(token)
        if level := component.level(name):
            return level
        if not component.levels:
            raise Misfit(
                token, f'expected a number, not "{name}"', "A level is defined by numbers: below 0.2."
            )
        meant = _SYNONYMS.get(name.lower(), name)
        raise Misfit(
            token, f'{component.name} has no level "{name}"', suggest(meant, component.levels, "levels")
        )
    try:
        number = read_number(token)
    except ValueError as error:
        raise Misfit(token, str(error)) from None
    if not component.range.holds(number):
        raise Misfit(token, f"{token} is outside the range of {component.name}, {component.range}")
    return Interval.between(number, number)
