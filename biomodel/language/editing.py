"""Changes to a rule's conclusions, made in the text that was typed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from biomodel.language.printer import name_text, predicate_text
from biomodel.language.scope import Scope
from biomodel.language.syntax import ConditionSyntax, TestSyntax, parser, unquote
from biomodel.language.values import resolve
from biomodel.model.component import Component
from biomodel.model.edit import Changes
from biomodel.model.interval import Interval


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
                yield Splice(
                    start, end, f"{name} {predicate_text(component, _sayable(change, component), denied)}"
                )
            elif name != written:
                yield Splice(start, start + len(written), name)


def _sayable(interval: Interval, component: Component) -> Interval:
    """An emptied test becomes "below the bottom", so that it still names its component."""
    return Interval(component.range.start, component.range.start) if interval.empty else interval


def _tests(condition: ConditionSyntax) -> Iterator[TestSyntax]:
    pending = [condition]
    while pending:
        item = pending.pop()
        if isinstance(item, TestSyntax):
            yield item
        else:
            pending += reversed(item.operands)
