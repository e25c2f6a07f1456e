"""SIF files as CellNOpt uses them: signed edges, and AND gates."""

import re
from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter

from biomodel.formats.bnet import ON
from biomodel.formats.imported import comments_in, network, update_rule
from biomodel.language.printer import Printer
from biomodel.model import limits
from biomodel.model.component import discrete
from biomodel.model.condition import AND, OR, Node, Test, Tree, negated
from biomodel.model.errors import Faults, shorten
from biomodel.model.model import Model
from biomodel.model.text import Document

_GATE = re.compile(r"and[0-9]+", re.IGNORECASE)
_SIGNS = {"1": True, "-1": False}
_FORM = "A line reads: source, 1 or -1, and one or more targets, with tabs or spaces between them."

Edges = dict[tuple[str, bool], int]  # (source, whether it activates) -> where the edge is written


def read_sif(document: Document, tick: Callable[[], None]) -> Model:
    incoming, mentions = _edges(document, tick)
    components = {name: discrete(name) for name in incoming if not _GATE.fullmatch(name)}
    trees: dict[str, Tree] = {name: Test(name, ON) for name in components}
    sizes = dict.fromkeys(components, 1)

    def inputs(name: str) -> list[Tree]:
        return [
            trees[source] if activates else negated(trees[source]) for source, activates in incoming[name]
        ]

    for gate in _gates_in_order(document, incoming, mentions):
        trees[gate] = Node(AND, inputs(gate))
        sizes[gate] = sum(sizes[source] for source, _ in incoming[gate])
    growth = sum(sizes[source] - 1 for name in components for source, _ in incoming[name])
    if growth > limits.EXPANSION:
        message = f"written out, the gates add more tests than the limit of {limits.EXPANSION:,}"
        raise document.error(mentions[max(sizes, key=sizes.__getitem__)], message)

    printer, rules = Printer(components), []
    for name, component in components.items():
        tick()
        if incoming[name]:
            source = document.source(min(incoming[name].values()), "rule", "")
            rules.append(update_rule(component, {1: Node(OR, inputs(name))}, 0, source, printer))
    return network(components, rules, comments_in(document))


def _edges(document: Document, tick: Callable[[], None]) -> tuple[dict[str, Edges], dict[str, int]]:
    """For each node, the edges into it and where it is first named."""
    faults = Faults()
    incoming: dict[str, Edges] = {}
    mentions: dict[str, int] = {}
    for line in re.finditer(r"[^\n]+", document.text):
        tick()
        code = re.sub(r"(?<!\S)#.*", "", line[0])
        words = [(word[0], line.start() + word.start()) for word in re.finditer(r"\S+", code)]
        if not words:
            continue
        with faults.collecting():
            _check_line(document, words)
            (source, start), (sign, _), *targets = words
            for name, offset in (words[0], *targets):
                mentions.setdefault(name, offset)
                incoming.setdefault(name, {})
            for target, _ in targets:
                incoming[target].setdefault((source, _SIGNS[sign]), start)
    faults.raise_any()
    if not incoming:
        raise document.error(0, "there are no edges here", _FORM)
    return incoming, mentions


def _check_line(document: Document, words: list[tuple[str, int]]) -> None:
    if len(words) > 1 and words[1][0] not in _SIGNS:
        sign, offset = words[1]
        raise document.error(offset, f'the sign must be 1 or -1, not "{shorten(sign, 40)}"', _FORM)
    if len(words) < 3:
        raise document.error(words[0][1], "expected a source, a sign and a target", _FORM)
    for name, offset in (words[0], *words[2:]):
        if name in _SIGNS:
            raise document.error(offset, f"expected a name, not the sign {name}", _FORM)
        if not name.isprintable():
            raise document.error(offset, "a name cannot hold control characters")


def _gates_in_order(document: Document, incoming: dict[str, Edges], mentions: dict[str, int]) -> list[str]:
    """Each gate comes after those that feed it."""
    gates = {
        name: [source for source, _ in edges] for name, edges in incoming.items() if _GATE.fullmatch(name)
    }
    sources = {source for edges in incoming.values() for source, _ in edges}
    faults = Faults()
    for gate, inputs in gates.items():
        if not inputs or gate not in sources:
            lack = "leads to nothing" if inputs else "has no inputs"
            mend = 'A node named "and" plus digits is a gate, with edges into it and out of it.'
            faults.add(document.fault(mentions[gate], f"the AND gate {gate} {lack}", mend))
    faults.raise_any()
    try:
        return [name for name in TopologicalSorter(gates).static_order() if name in gates]
    except CycleError as cycle:
        gate = cycle.args[1][0]
        raise document.error(
            mentions[gate], f"the AND gate {gate} feeds itself through gates alone"
        ) from None
