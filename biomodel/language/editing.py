"""Changes to a rule's conclusions, made in its data or in the text that was typed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from biomodel.language.printer import name_text, predicate_text
from biomodel.language.scope import Scope
from biomodel.language.syntax import ConditionSyntax, TestSyntax, parser, unquote
from biomodel.language.trees import as_tree
from biomodel.language.values import resolve
from biomodel.model.component import Component
from biomodel.model.condition import OR, Node, Test, Tree, flatten
from biomodel.model.interval import Interval
from biomodel.model.rule import Branch, Rule

# (branch, index among `tests_in(branch.then)`) -> what that test holds from now on, beneath any `not`
Changes = Mapping[tuple[int, int], Interval | Sequence[Interval]]
Edits = Mapping[Rule, Changes | None]
DROP = None


class Splice(NamedTuple):
    start: int
    end: int
    text: str


def spliced(text: str, splices: Iterable[Splice]) -> str:
    pieces, done = [], 0
    for start, end, new in sorted(splices, key=lambda splice: splice[:2]):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])


def edited_rules(rules: Iterable[Rule], edits: Edits, components: Mapping[str, Component]) -> Iterator[Rule]:
    """The rules that are not dropped, with their changes. Each keeps its source."""
    for rule in rules:
        if (changes := edits.get(rule, {})) is not DROP:
            branches = (
                _edited_branch(*numbered, changes, components) for numbered in enumerate(rule.branches)
            )
            yield replace(rule, branches=tuple(branches)) if changes else rule


def _edited_branch(
    number: int, branch: Branch, changes: Changes, components: Mapping[str, Component]
) -> Branch:
    indices = count()

    def leaf(test: Test) -> Tree:
        change = changes.get((number, next(indices)))
        if change is None:
            return test
        return Node(
            OR, [Test(test.component, each) for each in _intervals(change, components[test.component])]
        )

    return Branch(branch.when, flatten(as_tree(branch.then, leaf)))


def text_changes(statement: str, changes: Changes, scope: Scope, own_names: bool = False) -> Iterator[Splice]:
    """What makes the changes in a typed statement. With `own_names`, aliases are replaced too."""
    syntax = parser().parse(statement, start="statement")
    for number, (when, then) in enumerate(reversed(syntax.last_to_first)):  # type: ignore[attr-defined]
        tests = [(test, changes.get((number, index))) for index, test in enumerate(_tests(then))]
        for test, change in tests + [(test, None) for test in (_tests(when) if when else ())]:
            written, (start, end) = str(test.component), test.span
            component = scope.find(unquote(written))
            assert component is not None
            name = name_text(component.name) if own_names and unquote(written) != component.name else written
            if change is not None:
                denied = test.negated != resolve(test.value, component)[1]
                intervals = _intervals(change, component)
                if len(intervals) == 1:
                    yield Splice(start, end, f"{name} {predicate_text(component, intervals[0], denied)}")
                else:
                    either = " or ".join(f"{name} {predicate_text(component, each)}" for each in intervals)
                    yield Splice(start, end, f"{'not ' if denied else ''}({either})")
            elif name != written:
                yield Splice(start, start + len(written), name)


def _intervals(change: Interval | Sequence[Interval], component: Component) -> list[Interval]:
    """At least one, so that an emptied test still names its component."""
    fitted = [component.fit(each) for each in ([change] if isinstance(change, Interval) else change)]
    return [each for each in fitted if not each.empty] or [
        Interval(component.range.start, component.range.start)
    ]


def _tests(condition: ConditionSyntax) -> Iterator[TestSyntax]:
    pending = [condition]
    while pending:
        item = pending.pop()
        if isinstance(item, TestSyntax):
            yield item
        else:
            pending += reversed(item.operands)
