import json

import pytest

import biomodel
from tests.oracle import exact, random_case, random_condition


def test_scenarios_agree_with_brute_force(tmp_path):
    kinds = set()
    for seed in range(200):
        rng, case = random_case(seed, most_rules=3)
        expect, possible = (random_condition(rng, case.parts, 1) for _ in range(2))
        scenarios = {
            "other": {"knockout": "A"},
            "it": case.options | {"expect": expect.text, "possible": possible.text},
        }
        path = case.write(tmp_path)
        path.write_text(
            f"{path.read_text('utf-8')}scenarios: {json.dumps(scenarios, ensure_ascii=False)}", "utf-8"
        )
        outcome = biomodel.check(path).to_dict()["scenarios"][1]
        solutions = case.solutions()
        if not solutions:
            assert (outcome["status"], outcome["passed"]) == ("inconsistent", False)
            assert case.is_minimal_conflict(outcome["conflict"]), seed
            continue
        failures = {failure["kind"]: failure for failure in outcome["failures"]}
        kinds |= set(failures)
        assert outcome["passed"] == (not failures)
        assert ("expect" not in failures) == all(map(expect.holds, solutions)), seed
        assert ("possible" not in failures) == any(map(possible.holds, solutions)), seed
        if "expect" in failures:
            counterexample = failures["expect"]["counterexample"]
            assert case.accepts(counterexample) and not expect.holds(exact(counterexample))
        if "possible" in failures:
            assert case.is_minimal_conflict(failures["possible"]["reason"], possible.holds), seed
    assert kinds == {"expect", "possible"}


@pytest.mark.parametrize("name", ["egf-response", "lambda-phage", "p53-mdm2", "t-cell"])
def test_examples_pass_without_warnings(name):
    result = biomodel.check(f"example:{name}")
    assert (result.passed, result.warnings) == (True, [])
    assert len(result.scenarios) >= 3


def test_one_scenario_can_be_chosen():
    result = biomodel.check("example:egf-response", scenario="starved")
    assert [scenario.name for scenario in result.scenarios] == ["starved"]
    assert result.assignment["EGF"] == 0


def test_no_time_means_undecided_not_failed():
    result = biomodel.check("example:t-cell", time_limit=0).to_dict()
    assert (result["status"], result["passed"]) == ("undecided", False)
    assert {scenario["status"] for scenario in result["scenarios"]} == {"undecided"}
