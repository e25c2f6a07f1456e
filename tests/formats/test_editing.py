from decimal import Decimal
from pathlib import Path

import pytest

import biomodel
from biomodel.formats.rule_text import edited_rule_text
from biomodel.formats.saving import edited_text
from biomodel.model.edit import DROP
from biomodel.model.interval import Interval
from tests.formats.helpers import count_of
from tests.formats.sbml_samples import sbml, species, transition

LOWER, UPPER = Interval.between(0, Decimal("0.1")), Interval.between(Decimal("0.5"), 1)
LAYOUTS = [
    "# top\nrules: |  # sign\n  a: if A high then B high  # one\n  b: require C low\n# end\n",
    "# top\nrules:  # sign\n  - a: if A high then B high  # one\n  - b: require C low\n# end\n",
    "# top\nrules:  # sign\n  a: if A high\n    then B high  # one\n  b: require C low\n# end",
    "# top\nrules: [  # sign\n  'a: if A high then B high',  # one\n  b: require C low]\n# end\n",
    '# top\nrules:\n- >  # sign\n  a: if A high\n  then B high\n# one\n- "b: require\\x20C low"  # end\n',
    '{"rules": [  # top\n"a: if A high then B high",  # sign # one\n"b: require C low"]}  # end',
    "# top\n  components: [A, B, C]\n  rules:  # sign\n    - a.rules\n    - b: require C low\n# end\n",
]


def reloaded(model, suffix, edits):
    Path(f"edited{suffix}").write_text(edited_text(model, suffix, edits).text, encoding="utf-8")
    return biomodel.load(f"edited{suffix}")


@pytest.mark.parametrize("suffix", [".yaml", ".rules"])
@pytest.mark.parametrize("layout", LAYOUTS, ids=range(len(LAYOUTS)))
def test_any_layout_keeps_comments_and_components(layout, suffix, write):
    write("a.rules", "  a: if A high then B high  # one\n\n")
    model = biomodel.load(write("m.yaml", layout))
    a, b = model.rules
    for edits, labels in [
        ({}, "ab"),
        ({a: DROP}, "b"),
        ({b: DROP, a: {(0, 0): UPPER}}, "a"),
        ({a: DROP, b: DROP}, ""),
    ]:
        again = reloaded(model, suffix, edits)
        assert "".join(rule.source.label or "" for rule in again.rules) == labels
        assert set(again.components) == set("ABC")
        text = Path(again.file).read_text()
        if labels or layout[0] != "{":
            assert all(f"# {word}" in text for word in ("top", "sign", "one", "end"))
        assert ("B >= 0.5" in text) == (labels == "a")


def test_only_the_edited_tests_change(write):
    text = "x: if A  high then B is HIGH and   # why\n    not (C != 0.2 or D not low)\n  else B low\nrequire A on\n"
    model = biomodel.parse(text)
    first, second = model.rules
    changes = {(0, 1): UPPER, (0, 2): Interval(UPPER.start, UPPER.start), (1, 0): LOWER}
    expected = "x: if A  high then B is HIGH and   # why\n    not (C not in [0.5, 1] or D in [0, 1])\n  else B <= 0.1\n"
    assert (
        edited_text(model, ".rules", {first: changes, second: DROP}).text
        == expected + "# dropped: require A on\n"
    )
    assert edited_rule_text(model, first, {(1, 0): LOWER}).endswith("D not low) else B <= 0.1")
    assert edited_text(model, ".rules", {}).text == text
    assert "# why" in edited_text(model, ".yaml", {}).text
    for name in biomodel.examples().examples:
        example = biomodel.load(f"example:{name}")
        assert edited_text(example, ".yaml", {}).text == example.origin.model_file.text


def test_imported_rules(write):
    model = biomodel.load(write("m.bnet", "A, !B\nB, A"))
    for suffix in (".yaml", ".bnet", ".sbml"):
        assert count_of(reloaded(model, suffix, {model.rules[0]: DROP})) == 2
        assert count_of(reloaded(model, suffix, dict.fromkeys(model.rules, DROP))) == 4
    changes = {(0, 0): Interval.between(0, 1)}
    assert edited_rule_text(model, model.rules[0], changes) == "A in [0, 1] iff B off"
    assert count_of(reloaded(model, ".yaml", {model.rules[0]: changes})) == 1


@pytest.mark.parametrize(
    "components",
    ["", "components:\n", "components:\n  Up: boolean  # kept\n  X:\n", "components: [X, Up: {max: 1, unit: u}]\n", "components:\n- X\n- Up:\n    max: 1\n    aliases: U\n"],
)  # fmt: skip
def test_networks_are_inlined(components, write):
    write(
        "n.sbml",
        sbml([species("s1", name="Up", initialLevel=1), species("B")], transition("B", [(1, "<ci>s1</ci>")])),
    )
    model = biomodel.load(
        write(
            "m.yaml",
            components + "rules:\n  - n.sbml\n  - X high iff s1 on\nscenarios:\n  mine: {given: s1 off}\n",
        )
    )
    again = reloaded(model, ".yaml", {})
    assert len(again.origin.paths) == 1
    assert [count_of(again, scenario=name) for name in (None, "initial", "mine")] == [2, 1, 1]


def test_aliases_give_way_in_a_rule_file(write):
    model = biomodel.load(write("m.yaml", "components: {A: {aliases: a}}\nrules: if a high then a on"))
    assert edited_text(model, ".rules", {}).text == "if A high then A on\n"
