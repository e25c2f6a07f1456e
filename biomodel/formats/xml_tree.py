"""XML as a tree of elements with places, built from expat's events without recursion."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from xml.parsers import expat

from biomodel.model import limits
from biomodel.model.errors import InputError
from biomodel.model.text import Document

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*>")
_CHUNK = 1 << 20


@dataclass(slots=True, eq=False, repr=False)
class Element:
    namespace: str
    tag: str
    attributes: dict[str, str]  # a name in a namespace reads "namespace name"
    offset: int
    children: list["Element"]
    text: str = ""


def read_xml(document: Document, tick: Callable[[], None]) -> Element:
    parser = expat.ParserCreate("utf-8", " ")
    parser.buffer_text = True
    line_starts = [0, 0, *(match.end() for match in re.finditer("\n", document.text))]
    stack = [Element("", "", {}, 0, [])]

    def here() -> int:
        return line_starts[parser.CurrentLineNumber] + parser.CurrentColumnNumber

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > limits.NESTING:
            raise document.error(here(), f"elements nest more than {limits.NESTING:,} deep")
        namespace, _, tag = name.rpartition(" ")
        element = Element(namespace, tag, attributes, here(), [])
        stack[-1].children.append(element)
        stack.append(element)

    def characters(text: str) -> None:
        if not text.isspace():
            stack[-1].text += text

    def doctype(*_: object) -> None:
        offset = max(document.text.find("<!DOCTYPE"), 0)
        mend = "SBML has none. If this is a web page, download the raw file instead."
        raise document.error(offset, "a DOCTYPE, with the entities that it may define, is not allowed", mend)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: stack.pop()
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    text = document.text
    if declaration := _DECLARATION.match(text):  # it has served, and expat allows no blank line before it
        text = re.sub(r"[^\n]", " ", declaration[0]) + text[declaration.end() :]
    data = text.encode(errors="surrogatepass")
    try:
        for first in range(0, len(data), _CHUNK):
            tick()
            parser.Parse(data[first : first + _CHUNK])
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        offset = min(line_starts[error.lineno] + error.offset, len(text))
        raise _malformed(document, offset, expat.ErrorString(error.code), stack[-1]) from None
    return stack[0].children[0]


def _malformed(document: Document, offset: int, cause: str, open_element: Element) -> InputError:
    if not document.text.strip():
        return document.error(0, "the file is empty")
    mend = ""
    if open_element.tag and cause in ("no element found", "unclosed token", "mismatched tag"):
        mend = f"The <{open_element.tag}> of line {document.line_of(open_element.offset)} is still open."
    return document.error(offset, f"this is not well-formed XML: {cause}", mend)
