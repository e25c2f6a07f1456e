"""Turns a syntax error into words, and matches it against the mistakes that people make."""

import re

from lark import UnexpectedInput, UnexpectedToken

from biomodel.model.errors import nearest, shorten

_KEYWORDS = ("if", "then", "else", "iff", "require", "and", "or", "not")
_QUOTE_NAMES = 'A name with spaces or other signs goes in double quotes: "my name".'

# What was wanted, the most telling first.
_WANTED = (
    ({"COMPONENT"}, "a component's name"),
    ({"LEVEL", "RELATION"}, 'a level, a comparison or "in"'),
    ({"LEVEL", "NUMBER"}, "a number or a level"),
    ({"LEVEL", "OPEN_SQUARE"}, "a level or an interval"),
    ({"_THEN"}, '"then"'),
    ({"CLOSE_SQUARE"}, '"]" or ")"'),
    ({"CLOSE_ROUND"}, '")"'),
    ({"COMMA"}, '","'),
    ({"NUMBER"}, "a number"),
    ({"_OF"}, '"of"'),
    ({"OPEN_ROUND"}, '"("'),
    ({"_IFF"}, '"iff"'),
    ({"$END"}, '"and", "or" or the end of the line'),
)

# (what stands before the error, what stands at it, the mend)
_KNOWN = (
    (r"", r"&", 'Write "and".'),
    (r"", r"\|", 'Write "or".'),
    (r"", r"[!~¬](?!=)", 'Write "not".'),
    (r"=", r">", 'Write ">=" to compare, or "if ... then ..." for a rule.'),
    (r"=", r"<", 'Write "<=".'),
    (r"<", r">", 'Write "!=".'),
    (r"", r"-?>|=>|→", 'Write "if ... then ...".'),
    (r"\d", r",\d", "Write decimals with a point, as in 0.5."),
    (
        r"\d\s*",
        r"%|[pnuµμm]?(M|mol|g/m?l)\b",
        "Leave out the unit: numbers are in the component's own units.",
    ),
    (r"[\w)\]]\s*", r"[<>≤≥]", "Write a band as an interval: A in [0.2, 0.5]."),
    (r"", r"[\d.]+\s*[<>≤≥=]", "Put the component first: A > 0.2, or A in [0.2, 0.5]."),
    (r"\bbetween\s*", r"", "Write a band as an interval: A in [0.2, 0.5]."),
    (r"\bin\s*", r"[\d.]", "Write an interval with brackets and a comma: A in [0.2, 0.5]."),
    (r"\bthen\s*", r"if\b", 'Join the conditions instead: "if P and Q then R".'),
    (r"", r"(elif|elseif|otherwise)\b", 'Write "else if" or "else".'),
    (
        r"[\w)\]]\s+",
        r"(if|require)\b",
        'Start each statement on its own line, and a rule with its "if". In YAML, put them under "rules: |".',
    ),
    (r"", r";|\.\s*$", "Leave it out, and start each statement on its own line."),
    (r"", r"//", 'A comment starts with "#".'),
    (r"", r"'", _QUOTE_NAMES),
    (r"", r'"[^"\n]*$', "The closing quote is missing."),
    (r"\bnot\s+(high|medium|low|on|off)\s*", r"", 'If NOT is a name, put it in double quotes: "NOT".'),
    (r"\w", r"[:*@$^({\[]", _QUOTE_NAMES),
)


def explain(error: UnexpectedInput, text: str, start: str) -> tuple[int, str, str]:
    """The offset of a syntax error, what is wrong there, and a mend if one is known."""
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    offset = len(text) if at_end else error.pos_in_stream or 0
    accepted: set[str] = error.interactive_parser.accepts()  # type: ignore[no-untyped-call]
    wanted = next((words for needed, words in _WANTED if needed <= accepted), "something else")
    before, after = text[max(0, offset - 200) : offset], text[offset : offset + 200]
    word = found[0] if (found := re.match(r"[\w.+/-]+|\S", after)) else ""
    if start == "statement" and wanted == '"iff"':
        return _no_rule(text, offset, word)
    known = (
        mend
        for left, right, mend in _KNOWN
        if re.search(f"(?:{left})$", before, re.IGNORECASE) and re.match(right, after, re.IGNORECASE)
    )
    if start == "value":
        message = f'expected a number, a level, an interval or a bound, not "{shorten(text.strip(), 40)}"'
        return offset, message, next(known, "For example: 0.5, high, [0.2, 0.4) or <0.05.")
    if not word:
        return offset, f"the line ends where {wanted} should come", next(known, "") or _mend_at_end(wanted)
    return offset, f'expected {wanted}, not "{shorten(word, 40)}"', next(known, "") or _mend(word, accepted)


def _no_rule(text: str, offset: int, word: str) -> tuple[int, str, str]:
    """The statement began as a condition, and no `iff` came."""
    first = found[0] if (found := re.match(r"\w+", text)) else ""
    if word and (guess := nearest(first, ("if", "require"))) and len(first) >= len(guess) - 1:
        return 0, f'a statement cannot start with "{first}" here', f'Did you mean "{guess}"?'
    if word:
        return (
            offset,
            f'expected "iff", not "{shorten(word, 40)}"',
            'A rule reads "if P then Q" or "Q iff P".',
        )
    return 0, "a condition alone is not a statement", 'To demand it, put "require" before it.'


def _mend_at_end(wanted: str) -> str:
    if wanted.startswith("a level"):
        return "Say how active it is: A high, A on, A > 0.5."
    return 'A rule reads "if P then Q".' if wanted == '"then"' else ""


def _mend(word: str, accepted: set[str]) -> str:
    if word.lower() in _KEYWORDS:
        if "LEVEL" in accepted and "RELATION" in accepted:
            return "Say how active it is: A high, A on, A > 0.5."
        return f'If {word} is a name, put it in double quotes: "{word}".' if "COMPONENT" in accepted else ""
    if "RELATION" in accepted and re.fullmatch(r"[\d.]+", word):
        return f'Write "= {word}".'
    if word == "[" and "RELATION" in accepted:
        return 'Put "in" before the interval.'
    guess = nearest(word, [keyword for keyword in _KEYWORDS if f"_{keyword.upper()}" in accepted])
    return f'Did you mean "{guess}"?' if guess else ""
