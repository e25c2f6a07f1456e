"""Reads rules, conditions and values, and reports what is wrong with them."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import Any

from lark import UnexpectedInput

from biomodel.language.mistakes import explain
from biomodel.language.scope import Scope
from biomodel.language.shapes import ShapeCache
from biomodel.language.statements import statement_spans, without_comments
from biomodel.language.syntax import ConditionSyntax, GateSyntax, RuleSyntax, TestSyntax, parser, unquote
from biomodel.language.values import Misfit, resolve
from biomodel.model import limits
from biomodel.model.component import Component
from biomodel.model.condition import Condition, Node, Test, Tree, constant, flatten, negated
from biomodel.model.errors import Faults
from biomodel.model.interval import Interval
from biomodel.model.rule import Branch, Claim, Rule, Source
from biomodel.model.scenario import Clamp, Setting, clamp_to
from biomodel.model.text import Passage


class Reader:
    """Whatever is faulty goes to `faults` and is left out of the result, so that reading can go on."""

    def __init__(self, scope: Scope, faults: Faults, tick: Callable[[], None] = lambda: None) -> None:
        self.scope = scope
        self.faults = faults
        self.tick = tick  # called often; it may raise to stop a long read
        self._shapes = ShapeCache()
        self._tests: dict[str, Tree] = {}
        self._values: dict[tuple[object, ...], tuple[Interval, bool]] = {}  # alike components share these

    def rules(self, passage: Passage, label: str | None = None) -> Iterator[Rule]:
        for start, end in statement_spans(passage.text):
            self.tick()
            text = passage.text[start:end]
            syntax: RuleSyntax | None = self._parse(passage, start, text, "statement")
            if syntax is None:
                continue
            branches = tuple(
                Branch(when and self._condition(when, passage, start), self._condition(then, passage, start))
                for when, then in reversed(syntax.last_to_first)
            )
            own_label = unquote(syntax.label) if syntax.label else label
            yield Rule(
                passage.source(start, "rule", without_comments(text), own_label), syntax.form, branches
            )

    def claim(self, passage: Passage, kind: str) -> Claim:
        syntax = self._parse(passage, 0, passage.text.rstrip(), "condition")
        condition = () if syntax is None else self._condition(syntax, passage, 0)
        return Claim(passage.source(0, kind, without_comments(passage.text)), condition)

    def component(self, passage: Passage) -> Component | None:
        name = passage.text.strip()
        component = self.scope.find(name) or self.scope.find(unquote(name))
        if component is None:
            self.faults.add(passage.fault(0, *self.scope.unknown(unquote(name))))
        return component

    def value(self, passage: Passage, component: Component) -> Interval | None:
        """The one non-empty interval that a clamp, a level or a measurement names."""
        if (level := component.level(passage.text.strip())) and not level.empty:  # here it needs no quotes
            return level
        syntax = self._parse(passage, 0, passage.text.rstrip(), "value")
        if syntax is None:
            return None
        try:
            interval, complement = resolve(syntax, component)
        except Misfit as misfit:
            self.faults.add(passage.fault(misfit.offset, misfit.message, misfit.mend))
            return None
        if complement:
            self.faults.add(passage.fault(0, 'this must be a single stretch of values, so "!=" will not do'))
        elif interval.empty:
            has = "whole levels" if component.whole else "values"
            message = (
                f'"{passage.text.strip()}" holds none of the {has} of {component.name}, {component.range}'
            )
            self.faults.add(passage.fault(0, message))
        else:
            return interval
        return None

    def setting(
        self, clamps: list[tuple[Passage, Passage]], knockouts: list[Passage], givens: list[Passage]
    ) -> Setting:
        held: list[Clamp] = []
        for name, value in clamps:
            if (component := self.component(name)) and (interval := self.value(value, component)):
                held.append(clamp_to(component, interval, _clamp_source(name, component, value.text.strip())))
        for name in knockouts:
            if component := self.component(name):
                held.append(
                    clamp_to(component, component.levels["off"], _clamp_source(name, component, "off"))
                )
        return Setting(tuple(held), tuple(self.claim(given, "given") for given in givens))

    def _parse(self, passage: Passage, start: int, text: str, symbol: str) -> Any:
        if too_deep(text):
            self.faults.add(passage.fault(start, f"parentheses nest more than {limits.NESTING:,} deep"))
            return None
        try:
            return (
                self._shapes.statement(text) if symbol == "statement" else parser().parse(text, start=symbol)
            )
        except UnexpectedInput as error:
            offset, message, mend = explain(error, text, symbol)
            self.faults.add(passage.fault(start + offset, message, mend))
            return None

    def _condition(self, syntax: ConditionSyntax, passage: Passage, start: int) -> Condition:
        root: list[Tree] = []
        pending: list[tuple[ConditionSyntax, list[Tree]]] = [(syntax, root)]
        while pending:
            item, siblings = pending.pop()
            try:
                if isinstance(item, TestSyntax):
                    siblings.append(self._test(item, passage.text, start))
                else:
                    children: list[Tree] = []
                    pending += [(operand, children) for operand in reversed(item.operands)]
                    siblings.append(Node(item.kind, children, _threshold(item)))
            except Misfit as misfit:
                self.faults.add(passage.fault(start + misfit.offset, misfit.message, misfit.mend))
                siblings.append(constant(True))
        return flatten(root[0])

    def _test(self, syntax: TestSyntax, text: str, start: int) -> Tree:
        first, last = syntax.span
        written = text[start + first : start + last]
        if written not in self._tests:
            name = unquote(syntax.component)
            component = self.scope.find(name)
            if component is None:
                raise Misfit(syntax.component, *self.scope.unknown(name))
            key = (component.range, id(component.levels), *map(str, syntax.value.tokens))
            if key not in self._values:
                self._values[key] = resolve(syntax.value, component)
            interval, complement = self._values[key]
            test = Test(component.name, interval, written, denies=complement != syntax.negated)
            self._tests[written] = negated(test) if test.denies else test
        return self._tests[written]


def too_deep(text: str) -> bool:
    if text.count("(") <= limits.NESTING:
        return False
    steps = (1 if bracket[0] in "([" else -1 for bracket in re.finditer(r"[()\[\]]", text))
    return any(depth > limits.NESTING for depth in accumulate(steps))


def _clamp_source(name: Passage, component: Component, value: str) -> Source:
    equals = "" if re.match(r"[<>=≤≥]|(in|below|above|at)\s", value, re.IGNORECASE) else "= "
    return name.source(0, "clamp", f"{component.name} {equals}{value}")


def _threshold(gate: GateSyntax) -> int:
    if gate.threshold is None:
        return 0
    if not re.fullmatch("[0-9]{1,9}", gate.threshold):
        raise Misfit(gate.threshold, f'"{gate.kind}" counts conditions, so it takes a whole number from 0')
    return int(gate.threshold)
