"""What the readers of other tools' files share: update functions as rules, and the model they make."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from biomodel.language.printer import Printer
from biomodel.model.component import Component
from biomodel.model.condition import ALWAYS, NEVER, OR, Node, Test, Tree, flatten, negated
from biomodel.model.interval import Interval
from biomodel.model.model import Model, Origin, Part
from biomodel.model.rule import IF, IFF, Branch, Rule, Source
from biomodel.model.text import Document


def network(components: Mapping[str, Component], rules: Iterable[Rule], unread: Iterable[str]) -> Model:
    part = Part(tuple(rules))
    return Model("", components, part.rules, origin=Origin(parts=(part,), unread=tuple(unread)))


def comments_in(document: Document) -> tuple[str, ...]:
    return ("comments",) if re.search(r"(?<!\w)#|#\s", document.text) else ()


def update_rule(
    component: Component, terms: Mapping[int, Tree], default: int, source: Source, printer: Printer
) -> Rule:
    """The rule that gives a component the highest level whose term holds, or else the default."""

    def at(level: int) -> tuple[Test]:
        return (Test(component.name, Interval.between(level, level)),)

    levels = sorted(terms, reverse=True)
    if levels and levels[-1] == default:
        levels.pop()
    form = IFF
    if not levels:
        branches = [
            Branch(NEVER, at(1)) if component.boolean and not default else Branch(ALWAYS, at(default))
        ]
    elif not component.boolean:
        form = IF
        branches = [
            *(Branch(flatten(terms[level]), at(level)) for level in levels),
            Branch(None, at(default)),
        ]
    elif len(levels) == 1:
        branches = [Branch(flatten(terms[levels[0]]), at(levels[0]))]
    else:
        branches = [Branch(flatten(Node(OR, (terms[1], negated(terms[0])))), at(1))]
    rule = Rule(source, form, tuple(branches), imported=True)
    return replace(rule, source=replace(source, text=printer.rule(rule)))
