"""Walks over conditions of any depth, for the modules that write them."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from biomodel.model.condition import Condition, Gate, Node, Test, Tree

T = TypeVar("T")
Spelling = Sequence[str | Tree]


def fold(condition: Condition, leaf: Callable[[Test], T], combine: Callable[[Gate, list[T]], T]) -> T:
    """A value for the whole, made from its tests upwards. Tests are met in the order of the text."""
    stack: list[T] = []
    for step in condition:
        if isinstance(step, Test):
            stack.append(leaf(step))
        else:
            first = len(stack) - step.arity
            stack[first:] = [combine(step, stack[first:])]
    return stack[0]


def as_tree(condition: Condition) -> Tree:
    def leaf(test: Test) -> Tree:
        return test

    return fold(condition, leaf, lambda gate, operands: Node(gate.kind, operands, gate.threshold))


def spell(tree: Tree, spelling: Callable[[Tree], Spelling]) -> Iterator[str]:
    """The pieces of a tree's text. `spelling` gives one node as text mixed with its operands."""
    pending: list[str | Tree] = [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        else:
            pending += reversed(spelling(item))


def operands_of(node: Node, separator: str, looser: Sequence[str] = ()) -> Spelling:
    """A node's operands with a separator between them, and parentheses around those of a `looser` kind."""
    parts: list[str | Tree] = []
    for child in node.children:
        bracketed = isinstance(child, Node) and child.kind in looser and child.children
        parts += (separator, "(", child, ")") if bracketed else (separator, child)
    return parts[1:]
