"""Conditions and rules as rule text."""

import re
from collections.abc import Iterator, Mapping

from biomodel.language.trees import Spelling, as_tree, operands_of, spell
from biomodel.model.component import Component, discrete
from biomodel.model.condition import AND, NOT, OR, Condition, Node, Test, Tree
from biomodel.model.interval import AFTER, BEFORE, Interval
from biomodel.model.numbers import NUMBER, show
from biomodel.model.rule import IFF, REQUIRE, Rule

_WORD = re.compile(r"\w(?:[\w+/'′⁺⁻-]|\.(?=\w))*")
_RESERVED = re.compile(rf"if|then|else|iff|require|and|or|not|true|false|{NUMBER.pattern}", re.IGNORECASE)
_NOT_LEVELS = ("is", "in", "at", "below", "above", "least", "most")
_BREAK = "\n"  # stands for the space before a joining word until the text is laid out
_HANG = "  "


class Printer:
    def __init__(self, components: Mapping[str, Component]) -> None:
        self._components = components
        self._tests: dict[tuple[Test, bool], str] = {}

    def condition(self, condition: Condition) -> str:
        return self._condition(condition).replace(_BREAK, " ")

    def rule(self, rule: Rule, width: int | None = None) -> str:
        """On one line; or wrapped to `width`, as far as joining words allow."""
        label = f"{name_text(rule.source.label)}: " if rule.source.label else ""
        text = label + _BREAK.join(self._branches(rule))
        if width is None or len(text) <= width:
            return text.replace(_BREAK, " ")
        return f"\n{_HANG}".join(_wrapped(text, width - len(_HANG)))

    def _branches(self, rule: Rule) -> Iterator[str]:
        for number, (when, then) in enumerate(rule.branches):
            conclusion = self._condition(then)
            if when is None:
                yield f"{'require' if rule.form == REQUIRE else 'else'} {conclusion}"
            elif rule.form == IFF:
                yield f"{conclusion} iff {self._condition(when)}"
            else:
                yield f"{'else ' if number else ''}if {self._condition(when)}{_BREAK}then {conclusion}"

    def _condition(self, condition: Condition) -> str:
        return "".join(spell(as_tree(condition), self._spelling))

    def _spelling(self, tree: Tree) -> Spelling:
        if isinstance(tree, Test):
            return (self._test(tree, False),)
        if tree.kind == NOT:
            count = 1
            while isinstance(operand := tree.children[0], Node) and operand.kind == NOT:
                tree, count = operand, count + 1
            if isinstance(operand, Test):
                return (self._test(operand, count % 2 == 1),)
            return ("not " * count, *operands_of(tree, "", (AND, OR)))
        if tree.kind not in (AND, OR):
            return (f"{tree.kind} {tree.threshold} of (", *(operands_of(tree, ", ") or ["false"]), ")")
        if not tree.children:
            return ("true" if tree.kind == AND else "false",)
        return operands_of(tree, f"{_BREAK}{tree.kind} ", (OR,) if tree.kind == AND else ())

    def _test(self, test: Test, negated: bool) -> str:
        if (test, negated) not in self._tests:
            predicate = predicate_text(self._components[test.component], test.interval, negated)
            self._tests[test, negated] = f"{name_text(test.component)} {predicate}"
        return self._tests[test, negated]


def name_text(name: str) -> str:
    return name if _WORD.fullmatch(name) and not _RESERVED.fullmatch(name) else _quoted(name)


def predicate_text(component: Component, interval: Interval, negated: bool = False) -> str:
    """What follows the name in a test: `high`, `not in [0.2, 0.5)`, `>= 2`."""
    span = component.range
    if negated and interval.empty:
        interval, negated = span, False
    elif negated and component.boolean and interval != span:
        interval, negated = component.top if interval == component.bottom else component.bottom, False
    if interval.empty:  # `false` would be shorter, but would not govern the component
        return f"< {show(span.low)}"
    denial = "not " if negated else ""
    if level := _level(component, interval):
        return denial + (_quoted(level) if level.lower() in _NOT_LEVELS else name_text(level))
    if interval.low == interval.high:
        return f"{'!=' if negated else '='} {show(interval.low)}"
    if negated or (interval.start == span.start) == (interval.end == span.end):
        return f"{denial}in {interval.bracketed()}"
    if interval.start == span.start:
        return f"{'<=' if interval.end[1] == AFTER else '<'} {show(interval.high)}"
    return f"{'>=' if interval.start[1] == BEFORE else '>'} {show(interval.low)}"


def _level(component: Component, interval: Interval) -> str | None:
    """Multi-valued models are spoken of in numbers, so there only a declared name is used."""
    top = int(component.range.high)
    if component.whole and top > 1 and component.levels == discrete("", top).levels:
        return None
    return component.level_name(interval)


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _wrapped(text: str, width: int) -> Iterator[str]:
    """Each branch starts a line, and so does each alternative that does not fit on the current one."""
    for branch in re.split(f"{_BREAK}(?=else )", text):
        line = ""
        for alternative in re.split(f"{_BREAK}(?=or )", branch):
            if line and len(line) + len(alternative) >= width:
                yield line
                line = ""
            for piece in alternative.split(_BREAK):
                if line and len(line) + len(piece) >= width:
                    yield line
                    line = ""
                line = f"{line} {piece}" if line else piece
        yield line
