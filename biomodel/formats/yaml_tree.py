"""YAML as a tree of text with places.

No value is given a type here, so `NO`, `on` and `1e-3` stay as written. The tree is built from
PyYAML's events, without recursion, and with limits on nesting and on aliases.
"""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from biomodel.model import limits
from biomodel.model.errors import Fault, Faults, InputError, suggest
from biomodel.model.text import Document, Passage

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MASK = "\u2060"  # stands in for a value whose fault has been reported; the decoder removes real ones

# What YAML cannot take bare: a half-open interval, a comparison, or text that begins with a quoted name.
_NEEDS_QUOTES = re.compile(
    r"""(?:(?<=: )|(?<=- )|(?<=, )) *(
        \[[^][()\n"']*,[^][()\n"']*\)
      | (?:>=?|!=)[ ]*[\w.][\w.+-]*
    )""",
    re.VERBOSE,
)
_ROUND_INTERVAL = re.compile(r"""\([^][()\n"']*,[^][()\n"']*[])]""")


@dataclass(eq=False)
class Node:
    """A scalar (`text`), a list (`items`) or a mapping (`pairs`)."""

    document: Document
    start: int
    end: int = 0
    text: str | None = None
    style: str = ""
    items: list["Node"] | None = None
    pairs: dict[str, tuple["Node", "Node"]] | None = None
    flow: bool = False
    weight: tuple[int, int] = (1, 0)  # its nodes and characters, with aliases expanded
    waiting: list["Node"] = field(default_factory=list)  # children, until it is closed

    @property
    def blank(self) -> bool:
        return not self.style and self.text in ("", "~", "null", "Null", "NULL")

    def error(self, message: str, mend: str = "") -> InputError:
        return self.document.error(self.start, message, mend)

    def passage(self, what: str) -> Passage:
        """A scalar's text, able to point back into the file."""
        if self.text is None:
            raise self.error(f"expected {what}, not a {'mapping' if self.items is None else 'list'}")
        if _MASK in self.text and not self.style:
            raise InputError
        if not self.text.strip():
            raise needs_quotes(self.document, self.start) or self.error(f"{what} is missing here")
        raw = self.document.text
        cut_at_comma = self.text.startswith("(") and not re.search(r"[])]", self.text)
        if cut_at_comma and (error := needs_quotes(self.document, self.start)):
            raise error
        position = raw.find("\n", self.start) if self.style in ("|", ">") else self.start
        anchors = []
        for piece in re.finditer(r"\S[^\n]*" if self.style == "|" else r"\S+", self.text):
            found = raw.find(piece[0], position, self.end)
            anchors.append((piece.start(), found if found >= 0 else position))
            position = found + len(piece[0]) if found >= 0 else position
        return Passage(self.text, self.document, tuple(anchors))

    def entries(self) -> list["Node"]:
        """One entry or a list of them."""
        return self.items if self.items is not None else [] if self.blank else [self]

    def mapping(self, what: str) -> dict[str, tuple["Node", "Node"]]:
        if self.blank:
            return {}
        if self.pairs is None:
            raise self.error(f'expected {what}, as lines of "key: value"')
        return self.pairs

    def fields(self, what: str, known: tuple[str, ...], faults: Faults) -> dict[str, "Node"]:
        """A mapping with a fixed set of keys."""
        pairs = self.mapping(what)
        for name, (key, _) in pairs.items():
            if name not in known:
                faults.add(
                    self.document.fault(key.start, f'unknown key "{name}"', suggest(name, known, "keys"))
                )
        return {name: value for name, (_, value) in pairs.items() if name in known}


def needs_quotes(document: Document, start: int) -> InputError | None:
    """The error for a bare interval or comparison at `start`, if one is there."""
    found = _NEEDS_QUOTES.match(document.text, start) or _ROUND_INTERVAL.match(document.text, start)
    return InputError(_quote_it(document, start, found[0].strip())) if found else None


def _quote_it(document: Document, start: int, value: str) -> Fault:
    return document.fault(start, f"YAML cannot read {value} without quotes", f'Quote it: "{value}"')


def read_tree(document: Document, faults: Faults) -> Node:
    text = document.text
    while True:
        try:
            return _build(document, text, faults)
        except yaml.reader.ReaderError as error:
            offset = max(text.find(chr(error.character) if isinstance(error.character, int) else "\0"), 0)
            raise document.error(offset, "this control character is not allowed in YAML") from None
        except yaml.MarkedYAMLError as error:
            marks = [mark.index for mark in (error.context_mark, error.problem_mark) if mark] or [0]
            bare = _bare_value(text, marks)
            if bare is None:
                raise InputError(_syntax_fault(document, error, marks[-1])) from None
            # Report it and read on, since a file that has one such value tends to have several.
            faults.add(_quote_it(document, bare[0], text[slice(*bare)]))
            text = text[: bare[0]] + _MASK * (bare[1] - bare[0]) + text[bare[1] :]


def _bare_value(text: str, marks: list[int]) -> tuple[int, int] | None:
    for mark in marks:
        start, end = text.rfind("\n", 0, mark) + 1, (text + "\n").find("\n", mark)
        line = re.sub(r""""[^"]*"|'[^']*'|#.*""", lambda quoted: '"' * len(quoted[0]), text[start:end])
        if found := _NEEDS_QUOTES.search(line):
            return start + found.start(1), start + found.end(1)
        if "{" in line and (found := _ROUND_INTERVAL.search(line)):
            return start + found.start(), start + found.end()
    return None


def _syntax_fault(document: Document, error: yaml.MarkedYAMLError, offset: int) -> Fault:
    fault = document.fault(
        min(offset, len(document.text.rstrip())), f"this is not valid YAML: {error.problem}"
    )
    if "\t" in fault.excerpt[: fault.column]:
        mend = "Indent with spaces, not tabs."
    elif re.match(r"""\s*(- |\w+: )"[^"]*"\s*[^\s:]""", fault.excerpt):
        mend = "A value that begins with a quoted name needs single quotes around all of it."
    elif "flow" in (error.context or ""):
        mend = "Inside [...] or {...}, put quotes around each value that has brackets or commas."
    else:
        mend = 'Check the indentation, and quote any value that holds ": " or begins with a sign.'
    return Fault(fault.message, fault.file, fault.line, fault.column, fault.excerpt, mend)


def _build(document: Document, text: str, faults: Faults) -> Node:
    stack = [Node(document, 0)]
    anchors: dict[str, Node] = {}
    aliased = (0, 0)
    for event in yaml.parse(text, Loader=_LOADER):
        start = _index(event.start_mark)
        if isinstance(event, yaml.AliasEvent):
            node = anchors.get(str(event.anchor))
            if node is None or node in stack:
                raise document.error(start, f"the alias *{event.anchor} has no finished anchor before it")
            aliased = (aliased[0] + node.weight[0], aliased[1] + node.weight[1])
            if aliased[0] > limits.YAML_ALIAS_NODES or aliased[1] > limits.FILE_BYTES:
                limit = f"{limits.YAML_ALIAS_NODES:,} entries or {limits.FILE_BYTES // 10**6} MB"
                raise document.error(start, f"aliases expand the file past the limit of {limit}")
            stack[-1].waiting.append(node)
        elif isinstance(event, yaml.NodeEvent):
            node = _open(document, event)
            stack[-1].waiting.append(node)
            if event.anchor:
                anchors[event.anchor] = node
            if node.text is None:
                stack.append(node)
                if len(stack) - 1 > limits.YAML_NESTING:
                    raise node.error(f"the file nests more than {limits.YAML_NESTING} deep")
        elif isinstance(event, yaml.CollectionEndEvent):
            _close(stack.pop(), _index(event.end_mark), faults)
    roots = [root for root in stack[0].waiting if not root.blank]
    if len(roots) > 1:
        raise roots[1].error("a second YAML document starts here, but a file holds one model")
    return roots[0] if roots else Node(document, 0, text="")


def _index(mark: Any) -> int:
    return int(mark.index)


def _open(document: Document, event: Any) -> Node:
    node = Node(document, event.start_mark.index, event.end_mark.index)
    if event.tag and not event.tag.endswith((":str", ":int", ":float", ":seq", ":map")):
        raise needs_quotes(document, node.start) or node.error(
            'a value that begins with "!" is a YAML tag, which model files do not use',
            'Write "not" for negation, or quote the value.',
        )
    if isinstance(event, yaml.ScalarEvent):
        node.text, node.style, node.weight = event.value, event.style or "", (1, len(event.value))
    else:
        node.flow = bool(event.flow_style)
        node.items = [] if isinstance(event, yaml.SequenceStartEvent) else None
    return node


def _close(node: Node, end: int, faults: Faults) -> None:
    children, node.waiting, node.end = node.waiting, [], end
    node.weight = (1 + sum(child.weight[0] for child in children), sum(child.weight[1] for child in children))
    if node.items is not None:
        node.items = children
        return
    node.pairs = {}
    inherited: dict[str, tuple[Node, Node]] = {}
    for key, value in zip(children[::2], children[1::2], strict=True):
        with faults.collecting():
            if key.text is None or not key.text.strip():
                raise key.error("expected a name before the colon")
            name = key.text.strip()
            if name == "<<" and not key.style:
                for parent in value.entries():
                    inherited = parent.mapping("a mapping to merge") | inherited
            elif name in node.pairs:
                first = node.document.line_of(node.pairs[name][0].start)
                raise key.error(f'the key "{name}" is repeated; it first stands on line {first}')
            else:
                node.pairs[name] = (key, value)
    node.pairs = inherited | node.pairs
