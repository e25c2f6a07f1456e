"""`.rules` files: rule text and nothing else."""

from collections.abc import Callable

from biomodel.language.reader import Reader
from biomodel.language.scope import Scope
from biomodel.model.errors import Faults
from biomodel.model.model import Model, Origin, Part
from biomodel.model.rule import Rule
from biomodel.model.text import Document, Passage

RULE_SUFFIXES = (".rules", ".txt")


def read_rules(document: Document, tick: Callable[[], None]) -> Model:
    reader = Reader(Scope(is_open=True), Faults(), tick)
    passage = document.whole()
    rules = tuple(rules_in(passage, reader))
    reader.faults.raise_any()
    return Model("", reader.scope.components, rules, origin=Origin(parts=(Part(rules, passage),)))


def rules_in(passage: Passage, reader: Reader, label: str | None = None) -> list[Rule]:
    """A passage's rules. An empty model would be consistent, so having none is a fault."""
    before = len(reader.faults)
    rules = list(reader.rules(passage, label))
    if not rules and len(reader.faults) == before:
        reader.faults.add(passage.fault(0, "there are no rules here", 'A rule reads "if A high then B low".'))
    return rules
