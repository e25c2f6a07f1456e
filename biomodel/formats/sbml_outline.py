"""Hands libsbml the species and transitions of a file, and leads from its objects back to the elements.

libsbml recurses over XML, and passes over what it does not know in silence. So it gets an outline of
bounded depth, with one element on each line, and whatever it leaves unread is reported.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import quoteattr

import libsbml

from biomodel.formats.xml_tree import Element
from biomodel.model.errors import Fault
from biomodel.model.text import Document

_QUAL = "http://www.sbml.org/sbml/level3/version1/qual/version1"
_OPENING = (
    '<?xml version="1.0" encoding="UTF-8"?><sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" '
    f'xmlns:qual="{_QUAL}" level="3" version="1" qual:required="true"><model>'
)
_LISTS = {
    "listOfQualitativeSpecies": "model",
    "listOfTransitions": "model",
    "listOfInputs": "transition",
    "listOfOutputs": "transition",
    "listOfFunctionTerms": "transition",
}
_DEPTH = 4  # of a function term below the model
_REMARKS = {"notes": "notes", "annotation": "annotations", "listOfLayouts": "layout"}


class Outline:
    def __init__(self, document: Document, root: Element) -> None:
        self._document = document
        self.model = _model_element(document, root)
        self.unread: dict[str, None] = {}  # in order
        self._elements: list[Element] = []
        self._unclaimed: set[Element] = set()
        self._note_remarks(root)
        text = "".join([_OPENING, *self._tags(), "</model></sbml>"])
        self._sbml = libsbml.readSBMLFromString(text)  # it owns every object that libsbml returns
        self.qual = self._sbml.getModel().getPlugin("qual")

    def claim(self, items: Iterable[Any]) -> list[tuple[Any, Element]]:
        """libsbml's objects, each with its element."""
        pairs = [(item, self._elements[item.getLine() - 2]) for item in items]
        self._unclaimed.difference_update(element for _, element in pairs)
        return pairs

    def strays(self) -> Iterator[Fault]:
        """A fault for each element that nothing has claimed."""
        for element in sorted(self._unclaimed, key=lambda element: element.offset):
            message = f"<{element.tag}> is repeated, misplaced or not part of SBML-qual Version 1"
            yield self._document.fault(element.offset, message)

    def _tags(self) -> Iterator[str]:
        pending: list[str | tuple[Element, int]] = [(self.model, 0)]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                yield item
                continue
            element, depth = item
            if depth:
                self._elements.append(element)
                values = "".join(
                    f" qual:{key}={quoteattr(value)}" for key, value in attributes(element).items()
                )
                yield f"\n<qual:{element.tag}{values}>"
                pending.append(f"</qual:{element.tag}>")
            pending += [(child, depth + 1) for child in reversed(self._children(element, depth))]

    def _children(self, parent: Element, depth: int) -> list[Element]:
        self._note_remarks(parent)
        children: list[Element] = []
        lists: set[str] = set()
        for child in parent.children:
            is_math = (parent.tag, child.tag) == ("functionTerm", "math")
            if child.tag in _REMARKS or is_math or (depth == 0 and child.namespace != _QUAL):
                continue
            if _LISTS.get(child.tag) == parent.tag and child.tag not in lists:
                lists.add(child.tag)
                children.append(child)
                continue
            self._unclaimed.add(child)
            if parent.tag in _LISTS and child.tag not in _LISTS and depth < _DEPTH:
                children.append(child)
        return children

    def _note_remarks(self, element: Element) -> None:
        self.unread |= {_REMARKS[child.tag]: None for child in element.children if child.tag in _REMARKS}


def attributes(element: Element) -> dict[str, str]:
    """Files differ in whether they give the prefix `qual:`."""
    split = ((name.rpartition(" "), value) for name, value in element.attributes.items())
    return {name: value.strip() for (namespace, _, name), value in split if namespace in ("", _QUAL)}


def _model_element(document: Document, root: Element) -> Element:
    if root.tag != "sbml":
        wrapped = re.search(r"<sbml\b", document.text) and root.tag.lower() == "html"
        cause = "it is wrapped in <html>" if wrapped else f"its root element is <{root.tag}>, not <sbml>"
        mend = (
            "Export the model again as SBML-qual, and do not pass it through an HTML tool." if wrapped else ""
        )
        raise document.error(root.offset, f"this is not SBML: {cause}", mend)
    models = [child for child in root.children if child.tag == "model"]
    if len(models) != 1:
        raise document.error(root.offset, f"<sbml> must hold one <model>, not {len(models)}")
    for child in models[0].children:
        if child.tag == "listOfReactions" and child.children:
            message = "this is reaction SBML (<listOfReactions>), not a logical model in SBML-qual"
            raise document.error(child.offset, message, "CaSQ can derive SBML-qual from a CellDesigner map.")
        if (
            child.tag in ("listOfRules", "listOfEvents", "listOfConstraints", "listOfSubmodels")
            and child.children
        ):
            raise document.error(child.offset, f"<{child.tag}> is not part of a logical model in SBML-qual")
        if child.tag in _LISTS and child.namespace != _QUAL:
            raise document.error(child.offset, f"<{child.tag}> must be in the namespace {_QUAL}")
    return models[0]
