import pickle
import random

import pytest
from lark import UnexpectedInput

import biomodel
from biomodel.language.editing import _tests
from biomodel.language.shapes import ShapeCache
from biomodel.language.syntax import parser
from biomodel.model import limits


def equivalent(one, other):
    """Whether two conditions hold on the same assignments."""
    return biomodel.solve(biomodel.parse(f"({one}) iff not ({other})")).status == "inconsistent"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("A high", "A >= 0.7"),
        ("A IS High", "A in [0.7, 1]"),
        ("A in high", "A at least .7"),
        ("A is not high", "A below 7e-1"),
        ("A not high", "A ≤ medium"),
        ("A in [low, medium]", "A < 0.7"),
        ("A in (low, high)", "A medium"),
        ("A >= medium", "A ≥ 0.3"),
        ("A > medium", "A high"),
        ("A < medium", "A low"),
        ("A = medium", "A in [0.3,0.7)"),
        ("A != 0.5", "A < 0.5 or A above 0.5"),
        ("A not in (0.2, 0.4]", "A at most 0.2 or A > 0.4"),
        ("A off", "A == 0"),
        ("A on", "A > 0"),
        ("not A on and B on or C on", "((not A on) and B on) or C on"),
        ("exactly 1 of (A on, B on)", "(A on or B on) and not (A on and B on)"),
        ("AT   MOST 0 of (A on)", "A off and TRUE or false"),
    ],
)
def test_spellings(one, other):
    assert equivalent(one, other)
    assert not equivalent(one, f"not ({other})")


@pytest.mark.parametrize(
    "name",
    [
        "NF-kB",
        "ERK1/2",
        "4EBP1",
        "14-3-3",
        "Ca2+",
        "TGFβ",
        "Notch",
        "IFN",
        "ORC1",
        "and-1",
        "IN",
        "AT",
        "low",
        "4E1",
        "Nav1.5",
    ],
)
def test_names_need_no_quotes(name):
    assert list(biomodel.parse(f"if {name} high then {name}>=0.5\n{name} on iff true").components) == [name]


def test_quoted_names_and_labels():
    model = biomodel.parse(
        '"my #1 rule": if "cyclin (D" high then "or" low # (\nrule 2: require "a ""b""" on'
    )
    assert list(model.components) == ["cyclin (D", "or", 'a "b"']
    assert [rule.source.label for rule in model.rules] == ["my #1 rule", "rule 2"]


def test_statements_go_on_over_line_breaks():
    model = biomodel.parse(
        """if A high
        then B in (0.2, 0.4]  # (
        # a remark

          else
          if A low and
          C low then
          B low
        require (A on
           or at least 1 of (B on,
           C in [0, 1)))
        last:
        D on iff
        A on
        or B on
        """
    )
    assert [rule.source.line for rule in model.rules] == [1, 9, 12]
    assert model.rules[0].source.text == "if A high then B in (0.2, 0.4] else if A low and C low then B low"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("if A hihg then B low", "1:6", "Did you mean high?"),
        ("if A high B low", "1:11", 'expected "then"'),
        ("if A high than B low", "1:11", 'Did you mean "then"?'),
        ("if A then B low", "1:6", "A high, A on"),
        ("if A high then B", "1:17", "A high, A on"),
        ("if A high & B low then C low", "1:11", 'Write "and"'),
        ("if !A high then C low", "1:4", 'Write "not"'),
        ("if A > 0,5 then C low", "1:9", "with a point"),
        ("if A => 0.5 then C low", "1:7", '">="'),
        ("if 0.2 < A then C low", "1:4", "component first"),
        ("if A between 0.1 and 0.2 then C low", "1:14", "interval"),
        ("if A > 1.5 then C low", "1:8", "outside the range of A, [0, 1]"),
        ("if A > -0.1 then C low", "1:8", "outside the range"),
        ("if A in [0.7, 0.3] then C low", "1:9", "reversed"),
        ("if A in [medium, low] then C low", "1:9", "reversed"),
        ("if A > 1e999999999 then C low", "1:8", "digits"),
        ("require A = true", "1:13", "Did you mean on?"),
        ("require A > 0.5 nM", "1:17", "Leave out the unit"),
        ("A high", "1:1", '"require"'),
        ("requier A high", "1:1", 'Did you mean "require"?'),
        ("A high then B low", "1:8", "if P then Q"),
        ("if A high then B low if C low then D low", "1:22", "own line"),
        ("require (A high", "1:16", '")"'),
        ("require A high)", "1:15", "end of the line"),
        ('require "A high', "1:9", "closing quote"),
        ("require OR high", "1:9", "double quotes"),
        ("require at least 1.5 of (A on)", "1:18", "whole number"),
        ("# nothing\n", "1:1", "no rules"),
    ],
)
def test_mistakes(faults, text, place, words):
    message = faults("m.rules", text)
    assert message.startswith(f"m.rules:{place}: ")
    assert words in message


def test_all_faults_come_in_one_run_with_carets(faults):
    message = faults(
        "m.rules", "if (A high then B low\nC on iff A hgih\nif A high and\nif A > 2 then B lwo\nrequire A on"
    )
    assert [line.split(": ")[0] for line in message.splitlines() if line.startswith("m.")] == [
        "m.rules:1:12", "m.rules:2:12", "m.rules:3:14", "m.rules:4:8", "m.rules:4:17",
    ]  # fmt: skip
    assert message.splitlines()[1:3] == ["  if (A high then B low", "             ^"]


def test_deep_nesting_needs_no_recursion():
    depth = 5_000
    model = biomodel.parse(
        "require " + "".join(f"not (X{i} on or " for i in range(depth)) + "Y on" + ")" * depth
    )
    assert biomodel.solve(pickle.loads(pickle.dumps(model))).status == "consistent"


def test_nesting_has_a_limit(faults):
    assert "nest more than" in faults("m.rules", "require " + "(" * (limits.NESTING + 1))


def test_remembered_shapes_parse_as_the_grammar_does(monkeypatch):
    monkeypatch.setattr("biomodel.language.shapes._FROM_STATEMENT", 0)
    rng, cache, reused = random.Random(1), ShapeCache(), 0
    words = [
        "A",
        "b2",
        "IN",
        "at",
        "least",
        "Of",
        "exactly",
        "not",
        "TRUE",
        "below",
        "high",
        "0.5",
        "4E1",
        "1e-3",
        "14-3-3",
        "2.",
        "-1",
        "is",
        "if",
        "iff",
        "ıf",
        "else",
    ]
    forms = [
        "if {} {} then {} {}",
        "{}: require {} {} {}",
        "{} {}: A on iff {} in [0, {})",
        "require {} {} {} (A {})",
        "require A>{} or {} {}",
    ]

    def outcome(parse, text):
        try:
            return repr(syntax := parse(text)), [
                test.span for _, then in syntax.last_to_first for test in _tests(then)
            ]
        except UnexpectedInput as error:
            return error.pos_in_stream

    for _ in range(6_000):
        text = rng.choice(forms).format(
            *(rng.choice(rng.choice([words, ["A", "b2", "high", "0.5"]])) for _ in range(4))
        )
        reused += isinstance(
            expected := outcome(lambda text: parser().parse(text, start="statement"), text), tuple
        )
        assert outcome(cache.statement, text) == expected, text
    assert reused > 2 * len(cache._builders) > 30
