"""Runs the lark grammar. What comes out still holds names, not components."""

from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer

from biomodel.model.condition import AND, NOT, OR
from biomodel.model.rule import IF, IFF, REQUIRE
from biomodel.model.shipped import shipped

LEVEL, NUMBER, INTERVAL, COMPARISON = "level", "number", "interval", "comparison"


class ValueSyntax(NamedTuple):
    form: str
    tokens: list[Token]


class TestSyntax(NamedTuple):
    component: Token
    negated: bool
    value: ValueSyntax

    @property
    def span(self) -> tuple[int, int]:
        """Where it starts and ends in its statement."""
        return self.component.start_pos or 0, self.value.tokens[-1].end_pos or 0


class GateSyntax(NamedTuple):
    kind: str
    operands: list["TestSyntax | GateSyntax"]
    threshold: Token | None = None


ConditionSyntax = TestSyntax | GateSyntax


class RuleSyntax(NamedTuple):
    form: str
    last_to_first: list[tuple[ConditionSyntax | None, ConditionSyntax]]  # branches, as (when, then)
    label: Token | None = None


class _Builder(Transformer[Token, Any]):
    """One method for each rule of the grammar. It keeps no state, so threads can share the parser."""

    def statement(self, parts: list[Any]) -> RuleSyntax:
        label, rule = parts
        return RuleSyntax(rule.form, rule.last_to_first, label)

    def if_rule(self, parts: list[Any]) -> RuleSyntax:
        when, then, otherwise = parts
        if not isinstance(otherwise, RuleSyntax):
            otherwise = RuleSyntax(IF, [] if otherwise is None else [(None, otherwise)])
        otherwise.last_to_first.append((when, then))
        return otherwise

    def iff_rule(self, parts: list[Any]) -> RuleSyntax:
        return RuleSyntax(IFF, [(parts[1], parts[0])])

    def require_rule(self, parts: list[Any]) -> RuleSyntax:
        return RuleSyntax(REQUIRE, [(None, parts[0])])

    def condition(self, parts: list[Any]) -> GateSyntax:
        return GateSyntax(OR, parts)

    def conjunction(self, parts: list[Any]) -> GateSyntax:
        return GateSyntax(AND, parts)

    def negation(self, parts: list[Any]) -> GateSyntax:
        return GateSyntax(NOT, parts[1:])

    def constant(self, parts: list[Token]) -> GateSyntax:
        return GateSyntax(AND if parts[0].type == "TRUE" else OR, [])

    def counting(self, parts: list[Any]) -> GateSyntax:
        return GateSyntax(keyword(parts[0]), parts[2:], parts[1])

    def test(self, parts: list[Any]) -> TestSyntax:
        component, _, negation, value = parts
        return TestSyntax(component, negation is not None, value)

    def level(self, parts: list[Token]) -> ValueSyntax:
        return ValueSyntax(LEVEL, parts)

    def number(self, parts: list[Token]) -> ValueSyntax:
        return ValueSyntax(NUMBER, parts)

    def interval(self, parts: list[Token]) -> ValueSyntax:
        return ValueSyntax(INTERVAL, parts)

    def comparison(self, parts: list[Token]) -> ValueSyntax:
        return ValueSyntax(COMPARISON, parts)


@cache
def parser() -> Lark:
    grammar = (shipped("grammars") / "rules.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=["statement", "condition", "value"], transformer=_Builder())


def keyword(token: str) -> str:
    return " ".join(token.lower().split())


def unquote(word: str) -> str:
    return word[1:-1].replace('""', '"') if len(word) > 2 and word[0] == word[-1] == '"' else str(word)
