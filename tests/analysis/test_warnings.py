import pytest

import biomodel
from tests.oracle import random_case


def warnings(text):
    return biomodel.check(biomodel.parse(text)).to_dict()["warnings"]


def test_rules_that_never_fire_agree_with_brute_force(tmp_path):
    warned = 0
    for seed in range(250):
        _, case = random_case(seed, setting=False)
        if not (solutions := case.solutions()):
            continue
        dead = {
            label: rule
            for label, rule in case.rules.items()
            if rule.form == "if"
            and not any(when is None or when.holds(x) for when, _ in rule.branches for x in solutions)
        }
        found = biomodel.check(case.write(tmp_path)).to_dict()["warnings"]
        found = [warning for warning in found if warning["message"].startswith("the rule")]
        assert [warning["message"].split('"')[1].split(":")[0] for warning in found] == list(dead), seed
        for warning, rule in zip(found, dead.values(), strict=True):
            warned += 1
            assert case.is_minimal_conflict(
                warning["reason"], lambda x, r=rule: any(when.holds(x) for when, _ in r.branches)
            )
    assert warned > 20


def test_opposite_conclusions(run, write):
    name = write("m.rules", "if A high then C high\nif A high then C low")
    done = run("check", name)
    assert done.returncode == 0
    assert 'm.rules:1: warning: the rule "if A high then C high" can never fire' in done.stderr
    assert "m.rules:2  if A high then C low" in done.stderr
    assert run("check", name, "--strict").returncode == 1


def test_a_rule_that_fires_only_in_a_scenario_is_fine(write):
    text = "rules: |\n  A on iff false\n  if A high then B high\nscenarios: {pushed: {clamp: {A: high}}}"
    assert biomodel.check(write("m.yaml", text), strict=True).passed


def test_a_dead_rule_is_found_even_when_the_search_is_cut_short(monkeypatch):
    monkeypatch.setattr("biomodel.analysis.firing._EFFORT", 0)
    rules = [f"if A = 0.{i:02} then B{i} high" for i in range(1, 60)]
    result = biomodel.check(biomodel.parse("\n".join([*rules, "require B7 low"])))
    assert [warning.line for warning in result.warnings] == [7]
    assert result.unchecked_rules > 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("if A >= 0 then B low", '"A >= 0" is always true'),
        ("require A not in [low, high] or B low", '"A not in [low, high]" is always false'),
        ("require A > 1 or B low", '"A > 1" is always false'),
        ("if NF-kB high then NFkB high", "NF-kB and NFkB"),
        ("if A > 0.3 then B low else if A > 0.7 then B high", "branch 2"),
    ],
)
def test_other_warnings(text, words):
    (warning,) = warnings(text)
    assert words in warning["message"] and warning["line"] == 1


def test_an_unused_component(write):
    (warning,) = biomodel.check(write("m.yaml", "components:\n  A:\n  B:\nrules: require A on")).warnings
    assert (warning.kind, warning.line) == ("unused component", 3)


def test_punctuation_that_means_something_is_no_slip():
    assert warnings("if CD4+ high and p1_10 high then CD4- low and p11_0 low") == []
