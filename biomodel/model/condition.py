"""Conditions, stored flat in postfix order.

Published functions nest ten thousand deep. A flat tuple can be walked, hashed and pickled without
recursion.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from biomodel.model.interval import Interval

NOT, AND, OR = "not", "and", "or"
AT_LEAST, AT_MOST, EXACTLY = "at least", "at most", "exactly"
_SIGN_THROUGH = {NOT: -1, AT_MOST: -1, EXACTLY: 0}


@dataclass(frozen=True, slots=True, eq=False)
class Test:
    """Whether a component lies in an interval. Readers reuse one object, so identity is a fast key."""

    component: str
    interval: Interval
    text: str = ""  # as written, if a person wrote it
    denies: bool = False  # the text says "not" or "!=", which is a gate of its own after this test


class Gate(NamedTuple):
    """Combines the `arity` conditions that end just before it."""

    kind: str
    arity: int
    threshold: int = 0  # the N of "at least N of"


Condition = tuple[Test | Gate, ...]

NEGATION = Gate(NOT, 1)
ALWAYS: Condition = (Gate(AND, 0),)
NEVER: Condition = (Gate(OR, 0),)


class Node(NamedTuple):
    """A condition under construction, as a tree."""

    kind: str
    children: Sequence["Tree"]
    threshold: int = 0


Tree: TypeAlias = Test | Node


def constant(value: bool) -> Node:
    return Node(AND if value else OR, ())


def negated(tree: Tree) -> Node:
    return Node(NOT, (tree,))


def exclusive_or(one: Tree, other: Tree) -> Node:
    return Node(EXACTLY, (one, other), 1)


def flatten(tree: Tree) -> Condition:
    """The postfix form, in which an `and` within an `and` is one gate, and likewise for `or`."""
    steps: list[Test | Gate] = []
    pending: list[Tree | Gate] = [tree]
    while pending:
        item = pending.pop()
        if not isinstance(item, Node):
            steps.append(item)
        elif item.kind in (AND, OR):
            operands = _last_to_first(item)
            if len(operands) != 1:
                pending.append(Gate(item.kind, len(operands)))
            pending += operands
        else:
            pending.append(Gate(item.kind, len(item.children), item.threshold))
            pending += reversed(item.children)
    return tuple(steps)


def _last_to_first(node: Node) -> list[Tree]:
    operands: list[Tree] = []
    unseen = list(node.children)
    while unseen:
        child = unseen.pop()
        if isinstance(child, Node) and child.kind == node.kind and child.children:
            unseen += child.children
        else:
            operands.append(child)
    return operands


def conjuncts(condition: Condition) -> list[Condition]:
    """The pieces between a condition's top-level `and`s."""
    last = condition[-1]
    if not isinstance(last, Gate) or last.kind != AND:
        return [condition]
    starts: list[int] = []
    for position, step in enumerate(condition[:-1]):
        if isinstance(step, Test) or step.arity == 0:
            starts.append(position)
        else:
            del starts[len(starts) - step.arity + 1 :]
    ends = [*starts[1:], len(condition) - 1]
    return [condition[start:end] for start, end in zip(starts, ends, strict=False)]


def tests_in(condition: Condition) -> Iterator[Test]:
    return (step for step in condition if isinstance(step, Test))


def signed_tests(condition: Condition) -> Iterator[tuple[Test, int]]:
    """Last to first, each test with 1 if its truth helps the condition, -1 if it hinders, 0 if either."""
    pending = [1]
    for step in reversed(condition):
        sign = pending.pop()
        if isinstance(step, Test):
            yield step, sign
        else:
            pending += [sign * _SIGN_THROUGH.get(step.kind, 1)] * step.arity


def sole_component(condition: Condition) -> str | None:
    names = {test.component for test in tests_in(condition)}
    return names.pop() if len(names) == 1 else None
