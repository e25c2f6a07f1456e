"""The MathML of SBML-qual's function terms, as conditions.

libsbml's own MathML reader recurses, and crashes the process at depths that published models reach.
"""

import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import pairwise

from biomodel.formats.xml_tree import Element
from biomodel.model.component import Component
from biomodel.model.condition import AND, OR, Node, Test, Tree, constant, exclusive_or, negated
from biomodel.model.errors import InputError, shorten, suggest
from biomodel.model.interval import AFTER, BEFORE, Interval
from biomodel.model.numbers import ZERO, read_number
from biomodel.model.text import Document

Quantity = Component | Decimal
Thresholds = Mapping[str, int | None]  # the ids of inputs and outputs, with the levels that they stand for

_RELATIONS: dict[str, Callable[[Decimal, Decimal], bool]] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}
_MIRRORED = {"lt": "gt", "leq": "geq", "gt": "lt", "geq": "leq"}
_CONNECTIVES = ("and", "or", "xor", "not", "implies")
_ARITY = {"not": 1, "implies": 2, "neq": 2}
_KNOWN = f"A function term may use: {', '.join([*_CONNECTIVES, *_RELATIONS])}."


class MathReader:
    def __init__(self, document: Document, species: Mapping[str, Component]) -> None:
        self._document, self._species = document, species
        self._tests: dict[tuple[str, str, Decimal], Tree] = {}

    def condition(self, math: Element, thresholds: Thresholds) -> Tree:
        """Raises InputError."""
        if len(math.children) != 1 or math.text:
            cause = "must hold exactly one MathML expression" if math.children or math.text else "is empty"
            raise self._error(math, f"<math> {cause}, so the function is undefined")
        values: list[Tree | Quantity] = []
        pending = [(math.children[0], False)]
        while pending:
            element, operands_read = pending.pop()
            if operands_read:
                first = len(values) - len(element.children) + 1
                values[first:] = [self._applied(element.children[0], values[first:])]
            elif element.tag == "apply":
                self._check_apply(element)
                pending.append((element, True))
                pending += [(operand, False) for operand in element.children[:0:-1]]
            else:
                values.append(self._leaf(element, thresholds))
        return self._truth(values[0])

    def _check_apply(self, element: Element) -> None:
        if not element.children or element.children[0].tag in ("apply", "ci", "cn", "true", "false"):
            raise self._error(element, "<apply> has no operator, so the function is undefined", _KNOWN)
        head, count = element.children[0], len(element.children) - 1
        if head.tag not in _RELATIONS and head.tag not in _CONNECTIVES:
            raise self._error(head, f"the operator <{head.tag}> cannot be read", _KNOWN)
        if head.children or head.text or element.text:
            raise self._error(head, f"<{head.tag}/> must be empty, with its arguments as elements after it")
        if count == 0:
            raise self._error(head, f"<{head.tag}> has no arguments, so the function is undefined")
        if count != _ARITY.get(head.tag, count) or (count == 1 and head.tag in _RELATIONS):
            wanted = "one argument" if head.tag == "not" else "two arguments"
            raise self._error(head, f"<{head.tag}> takes {wanted}, not {count}")

    def _leaf(self, element: Element, thresholds: Thresholds) -> Tree | Quantity:
        tag, text = element.tag, element.text.strip()
        if tag not in ("ci", "cn", "true", "false"):
            raise self._error(element, f"<{tag}> cannot be read here", _KNOWN)
        if element.children or element.attributes.get("base", "10") != "10":
            raise self._error(element, f"<{tag}> must hold plain text: a name, or a decimal number")
        if tag == "cn":
            try:
                return read_number(text)
            except ValueError as error:
                raise self._error(element, f"in <cn>, {error}") from None
        if tag != "ci":
            return constant(tag == "true")
        if text in self._species:
            return self._species[text]
        if text not in thresholds:
            message = f'<ci> names "{shorten(text, 60)}", which is no species or input'
            raise self._error(element, message, suggest(text, self._species, "species"))
        if (threshold := thresholds[text]) is None:
            raise self._error(element, f'<ci> names the input or output "{text}", which gives no level')
        return Decimal(threshold)

    def _applied(self, head: Element, operands: list[Tree | Quantity]) -> Tree:
        if head.tag in _RELATIONS:
            quantities = [operand for operand in operands if isinstance(operand, Component | Decimal)]
            if len(quantities) < len(operands):
                raise self._error(head, f"<{head.tag}> compares species and numbers, not conditions")
            return Node(AND, [self._compared(head.tag, *pair) for pair in pairwise(quantities)])
        trees = [self._truth(operand) for operand in operands]
        if head.tag == "not":
            return negated(trees[0])
        if head.tag == "implies":
            return Node(OR, (negated(trees[0]), trees[1]))
        if head.tag != "xor":
            return Node(AND if head.tag == "and" else OR, trees)
        while len(trees) > 1:  # balanced, since a format without xor doubles each operand at every depth
            odd = trees[-1:] if len(trees) % 2 else []
            trees = [*map(exclusive_or, trees[::2], trees[1::2]), *odd]
        return trees[0]

    def _truth(self, value: Tree | Quantity) -> Tree:
        """As in SBML Level 3 Version 2, a number counts as true unless it is zero."""
        return self._compared("neq", value, ZERO) if isinstance(value, Component | Decimal) else value

    def _compared(self, relation: str, left: Quantity, right: Quantity) -> Tree:
        if isinstance(left, Decimal):
            if isinstance(right, Decimal):
                return constant(_RELATIONS[relation](left, right))
            return self._test(right, _MIRRORED.get(relation, relation), left)
        if isinstance(right, Decimal):
            return self._test(left, relation, right)
        levels = map(Decimal, range(int(right.range.high) + 1))
        return Node(
            OR, [Node(AND, (self._test(right, "eq", at), self._test(left, relation, at))) for at in levels]
        )

    def _test(self, component: Component, relation: str, bound: Decimal) -> Tree:
        key = (component.name, relation, bound)
        if key not in self._tests:
            bottom, top = component.range
            start = {"gt": (bound, AFTER), "lt": bottom, "leq": bottom}.get(relation, (bound, BEFORE))
            end = {"lt": (bound, BEFORE), "gt": top, "geq": top}.get(relation, (bound, AFTER))
            test = Test(component.name, component.fit(Interval(start, end)))
            self._tests[key] = negated(test) if relation == "neq" else test
        return self._tests[key]

    def _error(self, element: Element, message: str, mend: str = "") -> InputError:
        return self._document.error(element.offset, message, mend)
