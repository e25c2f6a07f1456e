"""Conditions for formats that cannot count: only `and`, `or` and `not`, with constants worked out.

Nothing is brought to a normal form, so a function without counts keeps its shape and size.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from biomodel.language.trees import fold
from biomodel.model import limits
from biomodel.model.component import Component
from biomodel.model.condition import (
    AND,
    AT_LEAST,
    AT_MOST,
    EXACTLY,
    NOT,
    OR,
    Condition,
    Gate,
    Node,
    Test,
    Tree,
    constant,
    exclusive_or,
    negated,
)


class Logic(NamedTuple):
    tree: Tree  # its subtrees may be shared
    size: int  # its tests, once written out


TRUE, FALSE = Logic(constant(True), 0), Logic(constant(False), 0)

_XOR = Gate(EXACTLY, 2, 1)


def plain_logic(condition: Condition, components: Mapping[str, Component], has_xor: bool) -> Logic:
    """With `has_xor`, exactly one of two stays as it is. Raises OverflowError for a huge count."""

    def leaf(test: Test) -> Logic:
        always = test.interval == components[test.component].range
        return TRUE if always else FALSE if test.interval.empty else Logic(test, 1)

    def combine(gate: Gate, operands: list[Logic]) -> Logic:
        if gate.kind == NOT:
            return denial(operands[0])
        if gate.kind in (AND, OR):
            return all_of(operands) if gate.kind == AND else any_of(operands)
        if has_xor and gate == _XOR and all(each.size for each in operands):
            one, other = operands
            return Logic(exclusive_or(one.tree, other.tree), one.size + other.size)
        enough = TRUE if gate.kind == AT_MOST else _at_least(gate.threshold, operands)
        too_many = FALSE if gate.kind == AT_LEAST else _at_least(gate.threshold + 1, operands)
        return all_of((enough, denial(too_many)))

    return fold(condition, leaf, combine)


def denial(logic: Logic) -> Logic:
    tree = logic.tree
    if not logic.size:
        return FALSE if logic is TRUE else TRUE
    return Logic(
        tree.children[0] if isinstance(tree, Node) and tree.kind == NOT else negated(tree), logic.size
    )


def all_of(operands: Iterable[Logic]) -> Logic:
    return _joined(AND, operands, neutral=TRUE, decisive=FALSE)


def any_of(operands: Iterable[Logic]) -> Logic:
    return _joined(OR, operands, neutral=FALSE, decisive=TRUE)


def _joined(kind: str, operands: Iterable[Logic], neutral: Logic, decisive: Logic) -> Logic:
    kept = [each for each in operands if each is not neutral]
    if any(each is decisive for each in kept):
        return decisive
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return Logic(Node(kind, [each.tree for each in kept]), sum(each.size for each in kept))


def _at_least(count: int, operands: Sequence[Logic]) -> Logic:
    """By halves, which grows far more slowly than a list of all the ways to choose."""
    if not 0 < count <= len(operands):
        return TRUE if count <= 0 else FALSE
    if (may_fail := len(operands) - count) + 1 < count:
        return denial(_at_least(may_fail + 1, [denial(each) for each in operands]))
    tallies = [[TRUE, each] for each in operands]  # at index k: at least k of a group hold
    while len(tallies) > 1:
        odd = tallies[-1:] if len(tallies) % 2 else []
        tallies = [
            _merged(left, right, count) for left, right in zip(tallies[::2], tallies[1::2], strict=False)
        ] + odd
    return tallies[0][count]


def _merged(left: list[Logic], right: list[Logic], most: int) -> list[Logic]:
    merged = [
        any_of(
            all_of((left[own], right[k - own]))
            for own in reversed(range(len(left)))
            if 0 <= k - own < len(right)
        )
        for k in range(min(most, len(left) + len(right) - 2) + 1)
    ]
    if max(each.size for each in merged) > limits.FILE_BYTES:  # no file could hold it, so stop early
        raise OverflowError
    return merged
