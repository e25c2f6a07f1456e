"""Parses each shape of statement only once.

A large model is a few shapes filled with many names and numbers, and lark is most of the time that it
takes to read. The grammar still decides everything: two words are alike only if the same terminals
match them, and the first statement of each shape goes through the parser.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from lark import Token

from biomodel.language.syntax import RuleSyntax, parser

# Anything else, such as a quote, a sign or a comment, sends a statement to the parser.
_PIECE = re.compile(r"\w(?:[\w+/-]|\.(?=\w))*|[<>=!]=?|[][(),:]|(?P<other>[^ ])")
_OPEN_TERMINALS = ("COMPONENT", "LEVEL", "NUMBER")
_LONGEST = 400  # characters, which bounds the recursion here
_FROM_STATEMENT = 100  # a small model gains nothing

Builder = Callable[[list[re.Match[str]]], Any]


class ShapeCache:
    def __init__(self) -> None:
        self._statements = 0
        self._kinds: dict[str, object] = {}
        self._builders: dict[tuple[object, ...], Builder | None] = {}

    def statement(self, text: str) -> RuleSyntax:
        """What the parser would return or raise."""
        self._statements += 1
        pieces = (
            list(_PIECE.finditer(text)) if self._statements > _FROM_STATEMENT and len(text) < _LONGEST else []
        )
        shape = tuple(self._kinds.get(piece[0]) or self._kind(piece) for piece in pieces)
        if builder := self._builders.get(shape):
            return builder(pieces)  # type: ignore[no-any-return]
        syntax: Any = parser().parse(text, start="statement")
        if pieces and None not in shape and shape not in self._builders:
            self._builders[shape] = _builder(syntax, pieces)
        return syntax  # type: ignore[no-any-return]

    def _kind(self, piece: re.Match[str]) -> object:
        if piece["other"]:
            return None
        word, (keywords, patterns) = piece[0], _vocabulary()
        matches = tuple(bool(pattern.fullmatch(word)) for pattern in patterns)
        self._kinds[word] = word.lower() if keywords.fullmatch(word) or not any(matches) else matches
        return self._kinds[word]


@cache
def _vocabulary() -> tuple[re.Pattern[str], list[re.Pattern[str]]]:
    """Every word that some terminal spells out, and the terminals that take any word."""
    patterns = {terminal.name: terminal.pattern.to_regexp() for terminal in parser().terminals}
    words = set(re.findall("[a-z]{2,}", " ".join(patterns.values())))
    return re.compile("|".join(words), re.IGNORECASE), [
        re.compile(patterns[name]) for name in _OPEN_TERMINALS
    ]


def _builder(syntax: RuleSyntax, pieces: list[re.Match[str]]) -> Builder | None:
    """A function that makes the same syntax from other pieces; None if some token is not one piece."""
    places = {piece.span(): index for index, piece in enumerate(pieces)}

    def copier(part: Any) -> Builder:
        if isinstance(part, Token):
            kind, index = part.type, places[part.start_pos or 0, part.end_pos or 0]
            return lambda new: Token(kind, new[index][0], new[index].start(), end_pos=new[index].end())
        if not isinstance(part, tuple | list):
            return lambda _: part
        inner, make = list(map(copier, part)), getattr(type(part), "_make", type(part))
        return lambda new: make([each(new) for each in inner])

    try:
        return copier(syntax)
    except KeyError:
        return None
