"""Cuts rule text into statements, so that a fault in one does not hide those in the next."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_QUOTED_OR_COMMENT = re.compile(r'"[^"\n]*"|#.*')
_JOINER = "then|else|and|or|iff"
_IN_WORD = r"[\w+/'′⁺⁻.-]"
_LEADS = re.compile(rf"(?:{_JOINER})(?!{_IN_WORD})", re.IGNORECASE)
_TRAILS = re.compile(rf"(?:(?<!{_IN_WORD})({_JOINER})|(:))$", re.IGNORECASE)
_OPENS = re.compile(rf"(?:if|require)(?!{_IN_WORD})|[^:()]*:", re.IGNORECASE)


class _Line(NamedTuple):
    start: int  # of its code, without the space around it and the comment
    end: int
    depth: int  # brackets opened less brackets closed
    tied: bool  # to the line before, by a joining word
    opens: bool  # it cannot be the middle of a condition


def statement_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each statement starts and ends."""
    lines = list(_code_lines(text))
    first = 0
    hopeless_until = 0  # a bracket before this line is never closed
    while first < len(lines):
        last, depth = _extent(lines, first, count_brackets=first >= hopeless_until)
        if depth > 0 and first >= hopeless_until:
            hopeless_until = last + 1
            last, _ = _extent(lines, first, count_brackets=False)
        yield lines[first].start, lines[last].end
        first = last + 1


def without_comments(statement: str) -> str:
    """A statement on one line."""
    if "#" in statement:
        statement = _QUOTED_OR_COMMENT.sub(lambda match: match[0] if match[0][0] == '"' else "", statement)
    return " ".join(filter(None, map(str.strip, statement.split("\n"))))


def _extent(lines: list[_Line], first: int, count_brackets: bool) -> tuple[int, int]:
    last, depth = first, lines[first].depth
    while last + 1 < len(lines):
        line = lines[last + 1]
        if not (line.tied or (count_brackets and depth > 0 and not line.opens)):
            break
        last, depth = last + 1, depth + line.depth
    return last, depth


def _code_lines(text: str) -> Iterator[_Line]:
    offset, awaited = 0, ""
    for line in text.split("\n"):
        masked = line
        if "#" in line or '"' in line:
            masked = _QUOTED_OR_COMMENT.sub(
                lambda match: '"' * len(match[0]) if match[0][0] == '"' else "", line
            )
        if code := masked.strip():
            start = offset + len(masked) - len(masked.lstrip())
            depth = code.count("(") + code.count("[") - code.count(")") - code.count("]")
            opens = bool(_OPENS.match(code))
            tied = bool(_LEADS.match(code)) or awaited in ("else", ":") or (bool(awaited) and not opens)
            yield _Line(start, start + len(code), depth, tied, opens)
            trailing = _TRAILS.search(code, max(0, len(code) - 4))
            awaited = trailing[0].lower() if trailing else ""
        offset += len(line) + 1
