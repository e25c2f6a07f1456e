"""Changes to rules."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from biomodel.model.condition import Test, tests_in
from biomodel.model.interval import Interval
from biomodel.model.rule import Branch, Rule

Place = tuple[int, int]  # a branch, and a test of its conclusion in the order of `tests_in`
Changes = Mapping[Place, Interval]  # what each test holds from now on, beneath any `not`
Edits = Mapping[Rule, Changes | None]
DROP = None


def test_at(rule: Rule, place: Place) -> Test:
    return list(tests_in(rule.branches[place[0]].then))[place[1]]


def with_tests(rule: Rule, tests: Mapping[Place, Test]) -> Rule:
    branches = []
    for number, (when, then) in enumerate(rule.branches):
        index = count()
        steps = (tests.get((number, next(index)), step) if isinstance(step, Test) else step for step in then)
        branches.append(Branch(when, tuple(steps)))
    return replace(rule, branches=tuple(branches))


def edited_rules(rules: Iterable[Rule], edits: Edits) -> Iterator[Rule]:
    """The rules that are not dropped, with their changes. Each keeps its source."""
    for rule in rules:
        if (changes := edits.get(rule, {})) is not DROP:
            tests = {place: Test(test_at(rule, place).component, span) for place, span in changes.items()}
            yield with_tests(rule, tests) if tests else rule
