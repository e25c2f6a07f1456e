"""Writes a self-contained model file. One that was read from a model file keeps that file's text."""

import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

from biomodel.formats.losses import Draft, dropped
from biomodel.formats.model_file import read_model_file
from biomodel.formats.rereading import reread, unfaithful
from biomodel.formats.rule_text import RuleText
from biomodel.formats.yaml_splicing import (
    end_of,
    extend,
    extend_section,
    indent_of,
    rules_section,
    scalar,
    tree_of,
)
from biomodel.formats.yaml_tree import Node
from biomodel.language.editing import Splice, spliced
from biomodel.language.scope import Scope
from biomodel.model.component import Component
from biomodel.model.edit import Edits
from biomodel.model.errors import InputError
from biomodel.model.model import Model
from biomodel.model.scenario import Scenario
from biomodel.model.text import Document


def yaml_draft(model: Model, edits: Edits) -> Draft:
    rules, unread = RuleText(model, edits), model.origin.unread
    warnings = (dropped(", ".join(unread), ".yaml"),) if unread else ()
    document = model.origin.model_file or Document("", f"name: {scalar(model.name)}\n\nrules: []\n")
    root = tree_of(document)
    additions = [*_declarations(model, root, rules), *_scenarios(model, root)]
    failure = unfaithful(".yaml")
    for splices in _rule_layouts(model, root, rules):
        text = spliced(document.text, [*splices, *additions])
        try:
            again = reread(
                text, ".yaml", _read, model.components, len(rules.kept) or int(not model.components)
            )
            rules.check(again, ".yaml")
            if set(again.scenarios) == set(model.scenarios):
                return Draft(text, warnings)
        except InputError as error:
            failure = error
    raise failure


def _read(document: Document, tick: Callable[[], None]) -> Model:
    return read_model_file(document, Path(), tick)


def _rule_layouts(model: Model, root: Node, rules: RuleText) -> Iterator[list[Splice]]:
    """Ways to write the section `rules`, from the one that changes least. YAML's styles may rule one out."""
    origin = model.origin
    if origin.model_file and len(origin.paths) == 1:
        yield list(rules.in_place())
    start, end = rules_section(root)
    text = rules.all_parts((start, end)) + ("" if rules.kept or model.components else "\nrequire true")
    if root.flow:
        yield [Splice(start, end, f": {scalar(text)}" if rules.kept or not model.components else ": []")]
        return
    margin = indent_of(root.mapping("a model")["rules"][0]) + "  "
    sign = "[]" if model.components and not rules.kept else "|2" if text.lstrip("\n")[:1].isspace() else "|"
    yield [Splice(start, end, f": {sign}\n{textwrap.indent(text, margin)}".rstrip())]


def _declarations(model: Model, root: Node, rules: RuleText) -> Iterator[Splice]:
    """Declares what other tools' files declared, and what only dropped rules named."""
    section = root.mapping("a model").get("components")
    entries = _entries(section[1]) if section else {}
    scope = Scope(model.components.values())
    if not entries and all(part.passage for part in model.origin.parts):
        named = {name for rule in rules.kept for name in rule.components()}
        if len(named) == len(model.components):
            return
    missing = {}
    for name, component in model.components.items():
        # Two files may use one id for different species, and then it only ever stood for the last.
        aliases = [alias for alias in dict.fromkeys(component.aliases) if scope.find(alias) is component]
        listed = f"[{', '.join(map(scalar, aliases))}]"
        if name not in entries:
            missing[name] = _declaration(component, listed if aliases else "")
        elif aliases:
            yield from _with_aliases(entries[name], component, aliases, listed)
    if missing:
        yield extend_section(root, "components", missing, before_rules=True)


def _entries(section: Node) -> dict[str, Node]:
    if section.items is None:
        return {name: entry for name, (_, entry) in section.mapping("the components").items()}
    bare = {item.text.strip(): item for item in section.items if item.text}
    return bare | {name: entry for item in section.items for name, (_, entry) in (item.pairs or {}).items()}


def _declaration(component: Component, aliases: str) -> str:
    """For a component that the model file did not declare, and which so has no range, unit or levels."""
    if aliases:
        return f"{{max: {component.range.high}, aliases: {aliases}}}"
    if component.whole:
        return "boolean" if component.boolean else f"{{max: {component.range.high}}}"
    return "continuous"


def _with_aliases(entry: Node, component: Component, aliases: list[str], listed: str) -> Iterator[Splice]:
    """Adds the id from an SBML file to a component that the model file declares again."""
    if entry.pairs is None:
        yield Splice(entry.start, entry.end, _declaration(component, listed))
    elif "aliases" not in entry.pairs:
        yield extend(entry, {"aliases": listed})
    elif len(entry.pairs["aliases"][1].entries()) < len(aliases):
        key, value = entry.pairs["aliases"]
        yield Splice(key.end, end_of(value), f": {listed}")


def _scenarios(model: Model, root: Node) -> Iterator[Splice]:
    """Adds those that came from other tools' files."""
    section = root.mapping("a model").get("scenarios")
    written = section[1].mapping("scenarios") if section else {}
    if missing := {name: _clamps(each) for name, each in model.scenarios.items() if name not in written}:
        yield extend_section(root, "scenarios", missing, before_rules=False)


def _clamps(scenario: Scenario) -> str:
    tests = (clamp.test for clamp in scenario.setting.clamps)
    return f"{{clamp: {{{', '.join(f'{scalar(test.component)}: {test.interval}' for test in tests)}}}}}"
