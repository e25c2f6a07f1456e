"""Changes to the text of a model file that leave the rest of it as it was typed."""

import json
import re
from collections.abc import Mapping

from biomodel.formats.yaml_tree import Node, read_tree
from biomodel.language.editing import Splice
from biomodel.model.errors import Faults
from biomodel.model.text import Document

_PLAIN = re.compile(r"\w[\w+/.-]*(?: [\w+/.-]+)*")
_NULL = ("null", "Null", "NULL")


def tree_of(document: Document) -> Node:
    return read_tree(document, Faults())


def scalar(text: str) -> str:
    """Text as YAML that is safe as a key or a value, inside brackets or not."""
    if _PLAIN.fullmatch(text) and text not in _NULL:
        return text
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in json.dumps(text, ensure_ascii=False))


def rules_section(root: Node) -> tuple[int, int]:
    """From the end of the key `rules` to the end of its value."""
    key, value = root.mapping("a model")["rules"]
    return key.end, max(end_of(value), key.end)


def end_of(node: Node) -> int:
    """Where a value's text ends. YAML counts the comments and blank lines after a block as part of it."""
    while node.text is None and not node.flow:
        node = node.items[-1] if node.items else [*node.mapping("a value").values()][-1][1]
    return node.start + len(node.document.text[node.start : node.end].rstrip())


def indent_of(node: Node) -> str:
    return " " * (node.start - node.document.text.rfind("\n", 0, node.start) - 1)


def extend(node: Node, entries: Mapping[str, str]) -> Splice:
    """Adds keys, with values that are YAML already, to a mapping, a list of mappings or a blank."""
    pairs = [f"{scalar(key)}: {value}" for key, value in entries.items()]
    text = node.document.text
    if node.text is not None:
        return Splice(node.start, node.end, f" {{{', '.join(pairs)}}}")
    if node.flow:
        inside = re.compile(r"[\[{]").search(text, node.start)
        assert inside
        return Splice(
            inside.end(), inside.end(), ", ".join(pairs) + (", " if node.pairs or node.items else "")
        )
    if node.items:
        margin = text[text.rfind("\n", 0, node.items[0].start) + 1 : node.items[0].start]
    else:
        margin = indent_of(
            min((key for key, _ in node.mapping("a value").values()), key=lambda key: key.start)
        )
    end = (text + "\n").find("\n", end_of(node))
    return Splice(end, end, "".join(f"\n{margin}{pair}" for pair in pairs))


def extend_section(root: Node, name: str, entries: Mapping[str, str], before_rules: bool) -> Splice:
    """Adds entries to a section, which is made if it is not there."""
    sections = root.mapping("a model")
    if name in sections:
        return extend(sections[name][1], entries)
    pairs = [f"{scalar(key)}: {value}" for key, value in entries.items()]
    rules_key, text = sections["rules"][0], root.document.text
    if root.flow:
        return Splice(rules_key.start, rules_key.start, f"{name}: {{{', '.join(pairs)}}}, ")
    margin = indent_of(rules_key)
    section = f"{name}:" + "".join(f"\n{margin}  {pair}" for pair in pairs)
    if before_rules:
        return Splice(rules_key.start, rules_key.start, f"{section}\n\n{margin}")
    end = (text + "\n").find("\n", end_of(root))
    return Splice(end, end, f"\n\n{margin}{section}")
