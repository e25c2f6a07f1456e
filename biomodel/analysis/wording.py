"""Warnings that need no solver: empty tests, unused components and look-alike names."""

import re
from collections.abc import Iterator

from biomodel.model.errors import skeleton
from biomodel.model.model import Model, Notice
from biomodel.model.rule import Rule, Source


def wording_notices(model: Model) -> Iterator[Notice]:
    first_use: dict[str, Source] = {}
    for rule in model.rules:
        for test in rule.tests():
            first_use.setdefault(test.component, rule.source)
    claims = [claim.as_rule() for each in model.scenarios.values() for claim in each.claims]
    for rule in (*model.rules, *claims):
        yield from _constant_tests(model, rule)

    alike: dict[str, str] = {}
    for name, component in model.components.items():
        use = first_use.get(name)
        file, line = (use.file, use.line) if use else (model.file, component.line)
        if use is None:
            yield Notice("unused component", f"no rule mentions {name}, so it can take any value", file, line)
        if (twin := alike.setdefault(skeleton(name) or name, name)) != name and not _told_apart(twin, name):
            message = (
                f"{twin} and {name} are two components, but their names differ only by case or punctuation"
            )
            yield Notice("similar names", message, file, line)


def _constant_tests(model: Model, rule: Rule) -> Iterator[Notice]:
    for test in () if rule.imported else dict.fromkeys(rule.tests()):
        component = model.components[test.component]
        if test.text and (test.interval.empty or test.interval == component.range):
            always = test.interval.empty == test.denies
            values = "whole levels" if component.whole else "range"
            cause = f"{component.name} has the {values} {component.range}"
            if not component.whole and component.range.low < test.interval.low < component.range.high:
                cause = "its interval is empty"
            message = f'"{test.text}" is always {str(always).lower()}: {cause}'
            yield Notice("constant test", message, rule.source.file, rule.source.line)


def _told_apart(one: str, other: str) -> bool:
    """Punctuation that means something: CD4+ and CD4-, or p1_10 and p11_0."""
    numbers = [re.findall("[0-9]+", name) for name in (one, other)]
    return {one[-1], other[-1]} == {"+", "-"} or (
        len(numbers[0]) == len(numbers[1]) and numbers[0] != numbers[1]
    )
