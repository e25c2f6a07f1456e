"""The signed graph of who acts on whom."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from biomodel.analysis.graph.polarity import written_moves
from biomodel.analysis.graph.signs import EITHER, FALLS, RISES, exact_moves
from biomodel.analysis.question import ModelLike, as_model
from biomodel.analysis.result import dicts
from biomodel.model.condition import AND, Condition, Gate, tests_in
from biomodel.model.model import Model
from biomodel.model.rule import REQUIRE, Branch, Rule

if TYPE_CHECKING:
    import networkx

ACTIVATING, INHIBITING, BOTH = "activating", "inhibiting", "both"


class Interaction(NamedTuple):
    source: str
    target: str
    sign: str
    rules: list[Rule]


def interaction_graph(model: ModelLike) -> "networkx.DiGraph[str]":
    """A node for each component, and an edge from each to those that it acts on.

    An edge has a `sign`, which is "activating", "inhibiting" or "both", and its `rules`.
    """
    import networkx

    model = as_model(model)
    graph: networkx.DiGraph[str] = networkx.DiGraph(name=model.name)
    graph.add_nodes_from(model.components)
    for each in interactions(model):
        graph.add_edge(each.source, each.target, sign=each.sign, rules=dicts(r.source for r in each.rules))
    return graph


def interactions(model: Model) -> list[Interaction]:
    found: dict[tuple[str, str], list[tuple[Rule, Rule, int]]] = {}
    for rule in model.rules:
        for target, part in _parts(rule):
            exact = exact_moves([part], target, model.components)
            moves = exact.by_input if exact else written_moves(part, target, model.components)
            for source, move in moves.items():
                found.setdefault((source, target), []).append((rule, part, move))

    together = cache(lambda parts, target: exact_moves(parts, target, model.components))
    listed = []
    for (source, target), entries in found.items():
        rules, parts, own_moves = zip(*entries, strict=True)
        move = sum({*(each & RISES for each in own_moves), *(each & FALLS for each in own_moves)})
        # One rule for each level of the source: alone each is a band, but together they are a slope.
        if move == EITHER and len(parts) > 1 and (joint := together(parts, target)) and not joint.can_clash:
            move = joint.by_input.get(source, EITHER)
        sign = {RISES: ACTIVATING, FALLS: INHIBITING}.get(move, BOTH)
        listed.append(Interaction(source, target, sign, list(rules)))
    return listed


def _parts(rule: Rule) -> Iterator[tuple[str, Rule]]:
    """Each component in a conclusion, with the rule cut down to the pieces that name it."""
    if rule.form == REQUIRE:
        return
    pieces: dict[str, list[list[Condition]]] = {}
    for number, branch in enumerate(rule.branches):
        for _, piece in rule.pieces(branch):
            for name in dict.fromkeys(test.component for test in tests_in(piece)):
                if name not in pieces:
                    pieces[name] = [[] for _ in rule.branches]
                pieces[name][number].append(piece)
    for name, own in pieces.items():
        branches = (
            Branch(branch.when, (*chain.from_iterable(kept), Gate(AND, len(kept))))
            for branch, kept in zip(rule.branches, own, strict=True)
        )
        yield name, replace(rule, branches=tuple(branches))
