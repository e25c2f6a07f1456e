"""Exact 2-iSAT in O(L log L), after Chepoi, Creignou, Hermann and Salzer.

Their graph has an arc for each pair of disjoint intervals, which is quadratic at a hub. Here the
vertices are the statements "x lies above this gap between cliques" (even) and their complements
(odd). Chains along each variable's gaps give the same reachability in linear size.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Formula, Ints
from isat_engine.kernels.cliques import Cliques, find_cliques, values_at
from isat_engine.kernels.occurrences import group_by_variable
from isat_engine.kernels.runner import Runner, kernel

CHAIN = -1
Step = tuple[int, int]  # a clause's literal that is false, and the one that this forces


class Graph(NamedTuple):
    first: Ints  # for each vertex, an arc that leaves it, or -1
    following: Ints  # for each arc, the next that leaves the same vertex, or -1
    head: Ints  # for each arc, the vertex that it enters
    forces: Ints  # for each arc, the literal that it makes true, or CHAIN
    arcs: Ints  # [the number of arcs]


def solve_two_isat(formula: Formula, runner: Runner) -> tuple[Floats | None, list[Step]]:
    """An assignment, or None and a contradictory cycle. Clauses have one or two literals."""
    work = len(formula.variables)
    occurrences = group_by_variable(formula, runner)
    cliques = find_cliques(occurrences, runner)
    vertices = 2 * (int(cliques.start[-1]) - formula.n)
    following, head, forces = np.empty((3, 8 * formula.m + vertices), np.int32)
    graph = Graph(np.full(vertices, -1, np.int32), following, head, forces, np.zeros(1, np.int64))
    runner.run(work, _build, formula.starts, formula.variables, occurrences.slot, cliques, graph)

    component, index, lowlink, path, pending = np.full((5, vertices), -1, np.int32)
    runner.run(work, _tarjan, graph, graph.first.copy(), component, index, lowlink, path, pending)
    clashing = np.flatnonzero(component[0::2] == component[1::2])
    if len(clashing):
        vertex = 2 * int(clashing[0])
        cycle = _steps(formula, graph, vertex, vertex + 1) + _steps(formula, graph, vertex + 1, vertex)
        if not refutes(formula, cycle):
            raise RuntimeError("internal error: the 2-iSAT certificate does not check")
        return None, cycle
    # Components close sinks first, so as in 2-SAT the earlier of two complements is the true one.
    passed = np.concatenate(([0], np.cumsum(component[0::2] < component[1::2])))
    return values_at(cliques, np.diff(passed[cliques.start - np.arange(formula.n + 1)])), []


def refutes(formula: Formula, cycle: list[Step]) -> bool:
    """Check a contradictory cycle against the intervals alone.

    Each forced literal excludes the next step's false one, so the forced literals hold all together or
    not at all. Two of them are disjoint, so none holds; then the false ones all do, and two of those
    are disjoint too.
    """
    false, forced = np.array(cycle).T
    clause = np.searchsorted(formula.starts, forced, side="right") - 1
    first, last = formula.starts[clause], formula.starts[clause + 1] - 1
    variables, low, high = formula.variables, formula.low, formula.high
    after = np.roll(false, -1)

    def has_disjoint_pair(literals: Ints) -> bool:
        floor, ceiling = np.zeros(formula.n), np.ones(formula.n)
        np.maximum.at(floor, variables[literals], low[literals])
        np.minimum.at(ceiling, variables[literals], high[literals])
        return bool((floor > ceiling).any())

    return bool(
        ((last - first <= 1) & (false + forced == first + last)).all()
        and (variables[forced] == variables[after]).all()
        and ((high[forced] < low[after]) | (high[after] < low[forced])).all()
        and has_disjoint_pair(forced)
        and has_disjoint_pair(false)
    )


def _steps(formula: Formula, graph: Graph, source: int, target: int) -> list[Step]:
    """The clause arcs on a shortest path."""
    first, following, head = graph.first.data, graph.following.data, graph.head.data
    reached_by = {source: (source, -1)}
    frontier = deque([source])
    while target not in reached_by:
        vertex = frontier.popleft()
        arc = first[vertex]
        while arc >= 0:
            if head[arc] not in reached_by:
                reached_by[head[arc]] = (vertex, arc)
                frontier.append(head[arc])
            arc = following[arc]
    arcs = []
    while target != source:
        target, arc = reached_by[target]
        arcs.append(arc)
    forced = graph.forces[arcs[::-1]]
    forced = forced[forced != CHAIN]
    clause = np.searchsorted(formula.starts, forced, side="right") - 1
    false = formula.starts[clause] + formula.starts[clause + 1] - 1 - forced
    return list(zip(false.tolist(), forced.tolist(), strict=True))


@kernel
def _build(starts: Ints, variables: Ints, slot: Ints, cliques: Cliques, graph: Graph) -> None:
    for variable in range(len(cliques.start) - 1):
        for gap in range(cliques.start[variable] - variable + 1, cliques.start[variable + 1] - variable - 1):
            _add_arc(graph, 2 * gap, 2 * gap - 2, CHAIN)
            _add_arc(graph, 2 * gap - 1, 2 * gap + 1, CHAIN)
    for clause in range(len(starts) - 1):
        left, right = starts[clause], starts[clause + 1] - 1
        for one in _bounds(cliques, variables[left], slot[left]):
            if one < 0:
                continue
            for other in _bounds(cliques, variables[right], slot[right]):
                if other >= 0:
                    _add_arc(graph, one ^ 1, other, right)
                    _add_arc(graph, other ^ 1, one, left)


@kernel
def _bounds(cliques: Cliques, variable: int, place: int) -> tuple[int, int]:
    """The two vertices whose conjunction is a literal; -1 for a bound that excludes no clique."""
    first_gap = cliques.start[variable] - variable
    gaps = cliques.start[variable + 1] - cliques.start[variable] - 1
    first, last = cliques.span[2 * place], cliques.span[2 * place + 1]
    return (
        2 * (first_gap + first - 1) if first > 0 else -1,
        2 * (first_gap + last) + 1 if last < gaps else -1,
    )


@kernel
def _add_arc(graph: Graph, tail: int, head: int, forces: int) -> None:
    arc = graph.arcs[0]
    graph.arcs[0] += 1
    graph.following[arc] = graph.first[tail]
    graph.first[tail] = arc
    graph.head[arc] = head
    graph.forces[arc] = forces


@kernel
def _tarjan(
    graph: Graph, cursor: Ints, component: Ints, index: Ints, lowlink: Ints, path: Ints, pending: Ints
) -> None:
    """Number the strong components in reverse topological order, without recursion."""
    visited = closed = waiting = 0
    for root in range(len(component)):
        if index[root] >= 0:
            continue
        path[0], depth = root, 0
        while depth >= 0:
            vertex = path[depth]
            if index[vertex] < 0:
                index[vertex] = lowlink[vertex] = visited
                pending[waiting] = vertex
                visited, waiting = visited + 1, waiting + 1
            arc = cursor[vertex]
            if arc >= 0:
                cursor[vertex] = graph.following[arc]
                head = graph.head[arc]
                if index[head] < 0:
                    depth += 1
                    path[depth] = head
                elif component[head] < 0:
                    lowlink[vertex] = min(lowlink[vertex], index[head])
                continue
            if lowlink[vertex] == index[vertex]:
                while component[vertex] < 0:
                    waiting -= 1
                    component[pending[waiting]] = closed
                closed += 1
            depth -= 1
            if depth >= 0:
                lowlink[path[depth]] = min(lowlink[path[depth]], lowlink[vertex])
