"""Rewrites long-winded rules by way of binary decision diagrams.

Converted models often spell out a function of twenty inputs in thousands of terms. Its diagram has a
few hundred nodes, and a model counter handles those far better.
"""

from contextlib import suppress

from biomodel.compiler.circuit import Circuit
from biomodel.model.condition import AND, NOT, OR, Condition, Test, tests_in
from isat_engine.encoding import FALSE, TRUE

_MOST_INPUTS = 64  # also bounds the recursion
_STEPS_PER_INPUT = 6  # a shorter condition has nothing to gain
_WORK_PER_STEP = 20


class _TooLarge(Exception):
    pass


class _Diagrams:
    """Nodes are signed numbers, a negative one being the complement, with TRUE as the only leaf."""

    def __init__(self, budget: int) -> None:
        self.nodes: list[tuple[int, int, int]] = [(_MOST_INPUTS, 0, 0)] * 2  # input's rank, if false, if true
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._conjunctions: dict[tuple[int, int], int] = {}
        self._budget = budget

    def node(self, rank: int, low: int, high: int) -> int:
        if low == high:
            return low
        if high < 0:
            return -self.node(rank, -low, -high)
        number = self._numbers.setdefault((rank, low, high), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((rank, low, high))
        return number

    def all_of(self, nodes: list[int]) -> int:
        """Pairing neighbours keeps the intermediate diagrams small."""
        while len(nodes) > 1:
            nodes = [*map(self._both, nodes[::2], nodes[1::2]), *nodes[len(nodes) // 2 * 2 :]]
        return nodes[0] if nodes else TRUE

    def _both(self, one: int, other: int) -> int:
        if one in (TRUE, other):
            return other
        if other == TRUE:
            return one
        if one == -other or FALSE in (one, other):
            return FALSE
        key = (one, other) if one < other else (other, one)
        if key not in self._conjunctions:
            if len(self._conjunctions) > self._budget:
                raise _TooLarge
            top = min(self.nodes[abs(one)][0], self.nodes[abs(other)][0])
            (low, high), (other_low, other_high) = self._branches(one, top), self._branches(other, top)
            self._conjunctions[key] = self.node(top, self._both(low, other_low), self._both(high, other_high))
        return self._conjunctions[key]

    def _branches(self, node: int, top: int) -> tuple[int, int]:
        rank, low, high = self.nodes[abs(node)]
        return (node, node) if rank != top else (low, high) if node > 0 else (-low, -high)


def concise_literal(condition: Condition, circuit: Circuit) -> int | None:
    """A literal for the condition, built from its diagram; None unless that is smaller than the condition."""
    if len(condition) < 8 * _STEPS_PER_INPUT:
        return None
    # The order decides a diagram's size, and components that belong together tend to be named alike.
    tests = sorted(dict.fromkeys(tests_in(condition)), key=lambda test: (test.component, test.interval))
    if len(tests) > min(_MOST_INPUTS, len(condition) // _STEPS_PER_INPUT):
        return None
    leaves = {test: circuit.literal((test,)) for test in tests}
    booleans = list(dict.fromkeys(map(abs, leaves.values())))
    ranks = {boolean: rank for rank, boolean in enumerate(booleans)}
    diagrams = _Diagrams(_WORK_PER_STEP * len(condition))
    with suppress(_TooLarge):
        root = _evaluate(condition, leaves, ranks, diagrams)
        used = _reachable(diagrams, root)
        if 4 * len(used) < len(condition):
            literals = {TRUE: TRUE, FALSE: FALSE}
            for node in used:
                rank, low, high = diagrams.nodes[node]
                literals[node] = circuit.choice(booleans[rank], literals[high], literals[low])
                literals[-node] = -literals[node]
            return literals[root]
    return None


def _evaluate(
    condition: Condition, leaves: dict[Test, int], ranks: dict[int, int], diagrams: _Diagrams
) -> int:
    stack: list[int] = []
    for step in condition:
        if isinstance(step, Test):
            literal = leaves[step]
            node = TRUE if abs(literal) == TRUE else diagrams.node(ranks[abs(literal)], FALSE, TRUE)
            stack.append(node if literal > 0 else -node)
        elif step.kind == NOT:
            stack[-1] = -stack[-1]
        elif step.kind in (AND, OR):
            sign, first = 1 if step.kind == AND else -1, len(stack) - step.arity
            stack[first:] = [sign * diagrams.all_of([sign * node for node in stack[first:]])]
        else:
            raise _TooLarge  # a count is concise as it stands
    return stack[0]


def _reachable(diagrams: _Diagrams, root: int) -> list[int]:
    """Inner nodes, children before parents."""
    seen = {abs(root)}
    for node in range(abs(root), TRUE, -1):
        if node in seen:
            seen.update(map(abs, diagrams.nodes[node][1:]))
    return sorted(seen - {TRUE})
