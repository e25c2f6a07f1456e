"""Feedback loops. A network can have astronomically many, so only the shortest through each edge counts."""

from collections.abc import Sequence
from typing import NamedTuple

import networkx

from biomodel.analysis.graph.interactions import BOTH, INHIBITING, Interaction

_MOST_STEPS = 1_000_000  # counted in edges, not seconds, so that the list is always the same


class Loop(NamedTuple):
    steps: tuple[Interaction, ...]

    @property
    def sign(self) -> str:
        signs = [step.sign for step in self.steps]
        return "either" if BOTH in signs else "negative" if signs.count(INHIBITING) % 2 else "positive"


def feedback_loops(edges: Sequence[Interaction], limit: int) -> list[Loop]:
    """The shortest first, but components that act on themselves last."""
    groups = networkx.strongly_connected_components(networkx.DiGraph([edge[:2] for edge in edges]))
    group_of = {name: number for number, group in enumerate(groups) for name in group}
    leaving: dict[str, list[Interaction]] = {}
    for edge in edges:
        if group_of[edge.source] == group_of[edge.target]:
            leaving.setdefault(edge.source, []).append(edge)
    found: dict[frozenset[tuple[str, str]], Loop] = {}
    work = 0
    for start in leaving:
        reached_by: dict[str, Interaction] = {}
        queue = [start]
        for name in queue:
            for edge in leaving[name]:
                work += 1
                if edge.target == start and work < _MOST_STEPS:
                    steps = [edge]
                    while steps[-1].source != start:
                        steps.append(reached_by[steps[-1].source])
                    found.setdefault(frozenset(step[:2] for step in steps), Loop(tuple(reversed(steps))))
                    work += len(steps)
                elif edge.target not in reached_by:
                    reached_by[edge.target] = edge
                    queue.append(edge.target)
        if work >= _MOST_STEPS:
            break
    return sorted(found.values(), key=lambda loop: (len(loop.steps) == 1, len(loop.steps)))[:limit]
