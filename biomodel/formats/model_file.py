"""The YAML model file."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from biomodel.formats.declarations import declare_components, read_fractions, value_passage
from biomodel.formats.decoding import read_document
from biomodel.formats.networks import NETWORK_SUFFIXES, read_network
from biomodel.formats.rules import RULE_SUFFIXES, rules_in
from biomodel.formats.yaml_tree import Node, read_tree
from biomodel.language.reader import Reader
from biomodel.language.scope import Scope
from biomodel.model.errors import Faults, InputError
from biomodel.model.model import Model, Origin, Part
from biomodel.model.scenario import Scenario
from biomodel.model.text import Document, Passage

MODEL_KEYS = ("name", "description", "levels", "components", "rules", "scenarios")
SCENARIO_KEYS = ("clamp", "knockout", "given", "expect", "possible")

_ONE_FILE = re.compile(r"[^\s\"]*\.[A-Za-z]\w*")
_RULE_WORD = re.compile(r"^(if|require)\s|\s(then|iff)\s|\n", re.IGNORECASE)

Entry = tuple[Passage, str | None] | Model  # rule text with its label, or another tool's network


def read_model_file(document: Document, folder: Path, tick: Callable[[], None]) -> Model:
    faults = Faults()
    with faults.collecting():
        model = _ModelFile(document, folder, Reader(Scope(), faults, tick)).read()
    faults.raise_any()
    return model


class _ModelFile:
    def __init__(self, document: Document, folder: Path, reader: Reader) -> None:
        self.document, self.folder, self.reader = document, folder, reader
        self.scope, self.faults = reader.scope, reader.faults
        self.paths: list[Path] = []

    def read(self) -> Model:
        root = read_tree(self.document, self.faults)
        if root.pairs is None:
            mend = 'It needs at least "rules:". A file of bare rules ends in .rules.'
            raise root.error("the model file is empty" if root.blank else "this is not a model file", mend)
        sections = root.fields("a model", MODEL_KEYS, self.faults)
        sections = {key: node for key, node in sections.items() if not node.blank}
        with self.faults.collecting():
            self.scope.fractions = (
                read_fractions(sections["levels"], self.reader) if "levels" in sections else None
            )
        with self.faults.collecting():
            if "components" in sections:
                declare_components(sections["components"], self.reader)

        before = len(self.faults)
        entries = self._entries(sections["rules"]) if "rules" in sections else []
        lost_entries = len(self.faults) > before
        if not entries and not lost_entries and not ("rules" in sections and self.scope.components):
            raise root.error(
                "the model has no rules", 'Add "rules:" with rule text or the name of a rule file.'
            )
        # A file that could not be read may have declared any name, so do not blame its users as well.
        self.scope.is_open = "components" not in sections or lost_entries
        parts = tuple(self._part(node, entry) for node, entry in entries)
        self.scope.is_open = self.scope.is_open and len(self.faults) > before

        networks = [entry for _, entry in entries if isinstance(entry, Model)]
        scenarios = {name: scenario for network in networks for name, scenario in network.scenarios.items()}
        if "scenarios" in sections:
            for name, (_, node) in sections["scenarios"].mapping("scenarios by name").items():
                with self.faults.collecting():
                    scenarios[name] = self._scenario(name, node)
        name, description = (
            sections[key].passage(f"a {key}").text.strip() if key in sections else ""
            for key in MODEL_KEYS[:2]
        )
        notices = tuple(notice for network in networks for notice in network.notices)
        rules = tuple(rule for part in parts for rule in part.rules)
        unread = tuple(dict.fromkeys(what for network in networks for what in network.origin.unread))
        origin = Origin(self.document, parts, tuple(self.paths), unread)
        return Model(name, self.scope.components, rules, scenarios, description, None, notices, origin)

    def _part(self, node: Node, entry: Entry) -> Part:
        if isinstance(entry, Model):
            return Part(entry.rules, None, (node.start, node.end))
        passage, label = entry
        return Part(tuple(rules_in(passage, self.reader, label)), passage, (node.start, node.end))

    def _entries(self, section: Node) -> list[tuple[Node, Entry]]:
        """Other tools' files are read at once, so that any rule can name their components."""
        entries: list[tuple[Node, Entry]] = []
        for node in section.entries():
            with self.faults.collecting():
                if node.pairs is not None:  # YAML takes "label: if ..." for a mapping
                    entries += [
                        (rule, (rule.passage("a rule"), label)) for label, (_, rule) in node.pairs.items()
                    ]
                    continue
                passage = node.passage("a rule or the name of a file")
                entry = self._file(passage) if _names_a_file(passage.text.strip()) else (passage, None)
                entries.append((node, entry))
        return entries

    def _file(self, entry: Passage) -> Entry:
        written = entry.text.strip()
        path = self.folder / written.replace("\\", "/")
        suffix = path.suffix.lower()
        if suffix not in RULE_SUFFIXES + NETWORK_SUFFIXES:
            known = ", ".join(RULE_SUFFIXES + NETWORK_SUFFIXES)
            raise entry.error(f'cannot take rules from "{written}"', f"A rule file ends in one of: {known}.")
        self.paths.append(path.absolute())
        try:
            if suffix in RULE_SUFFIXES:
                return read_document(path, str(path)).whole(), None
            network = read_network(path, str(path), self.reader.tick)
        except InputError as error:
            if (fault := error.faults[0]).line is None:
                raise entry.error(f"{fault.file}: {fault.message}", fault.mend) from None
            raise
        self._adopt(network, entry)
        return network

    def _adopt(self, network: Model, entry: Passage) -> None:
        for name, component in network.components.items():
            declared = self.scope.components.get(name)
            if declared is None:
                self.scope.declare(component)
            elif (declared.whole, declared.range) == (component.whole, component.range):
                self.scope.declare(replace(declared, aliases=declared.aliases + component.aliases))
            else:
                message = f"this file gives {name} the whole levels {component.range}, unlike its declaration"
                mend = (
                    f"Leave {name} out of the components, or declare it as {{max: {component.range.high}}}."
                )
                self.faults.add(entry.fault(0, message, mend))

    def _scenario(self, name: str, node: Node) -> Scenario:
        fields = node.fields("a scenario", SCENARIO_KEYS, self.faults)

        def passages(key: str, what: str) -> list[Passage]:
            found = []
            for entry in fields[key].entries() if key in fields else []:
                with self.faults.collecting():
                    found.append(entry.passage(what))
            return found

        clamps = []
        for entry in fields["clamp"].entries() if "clamp" in fields else []:
            for key, value in entry.mapping("clamps such as {EGF: high}").values():
                with self.faults.collecting():
                    clamps.append((key.passage("a component's name"), value_passage(value)))
        knockouts = passages("knockout", "a component's name")
        setting = self.reader.setting(clamps, knockouts, passages("given", "a condition"))
        expect, possible = (
            tuple(self.reader.claim(passage, kind) for passage in passages(kind, "a condition"))
            for kind in ("expect", "possible")
        )
        return Scenario(name, setting, expect, possible)


def _names_a_file(text: str) -> bool:
    has_suffix = text.lower().endswith(RULE_SUFFIXES + NETWORK_SUFFIXES)
    return bool(_ONE_FILE.fullmatch(text)) or (has_suffix and not _RULE_WORD.search(text))
