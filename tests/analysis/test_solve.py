import json
import pickle
from fractions import Fraction

import pytest

import biomodel
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.oracle import random_case


@pytest.mark.parametrize("engine", ["auto", "cdcl", "unit-clause"])
def test_agrees_with_brute_force(tmp_path, engine):
    seen = set()
    for seed in range(250):
        _, case = random_case(seed)
        result = biomodel.solve(case.write(tmp_path), engine=engine, seed=seed, **case.options).to_dict()
        seen.add(result["status"])
        if result["status"] == "consistent":
            assert case.accepts(result["assignment"]), seed
        elif result["status"] == "inconsistent":
            assert case.is_minimal_conflict(result["conflict"]), seed
    assert seen == {"consistent", "inconsistent"} | ({"undecided"} if engine == "unit-clause" else set())


def test_conflicts_stay_minimal_with_model_rotation(tmp_path, monkeypatch):
    monkeypatch.setattr("biomodel.analysis.conflict._ROTATE_ABOVE", 0)
    results = [(case, biomodel.solve(case.write(tmp_path), **case.options)) for _, case in
               (random_case(seed, most_rules=8) for seed in range(120))]  # fmt: skip
    conflicts = [(case, result.to_dict()["conflict"]) for case, result in results if result.conflict]
    assert len(conflicts) > 30
    assert all(case.is_minimal_conflict(conflict) for case, conflict in conflicts)


def test_a_long_chain_is_one_conflict():
    links = [f"if X{i} high then X{i + 1} high" for i in range(3000)]
    model = biomodel.parse(
        "\n".join([*links, "if X5 high then Y low", "require X0 high", "require X3000 low"])
    )
    assert [source.line for source in biomodel.solve(model).conflict] == [*range(1, 3001), 3002, 3003]


@pytest.mark.parametrize(
    ("rules", "status"),
    [
        ("require A < 0.3 and A >= 0.3", "inconsistent"),
        ("require A <= 0.3 and A >= 0.3", "consistent"),
        ("require A > 0.3 and A < 0.300000000000000000001", "consistent"),
        ("require A > 0.3 and A <= 3e-1", "inconsistent"),
        ("require A in [0.2, 0.4] and A != 0.3 and A not in [0.2, 0.3) and A <= 0.3", "inconsistent"),
    ],
)
def test_ends_are_exact(rules, status):
    assert biomodel.solve(biomodel.parse(rules)).status == status


def test_a_value_between_neighbouring_floats_prints_exactly(run, write):
    name = write("fine.rules", "require A > 0.3 and A < 0.300000000000000000001")
    value = json.loads(run("solve", name, "--json").stdout, parse_float=Fraction)["assignment"]["A"]
    assert Fraction("0.3") < value < Fraction("0.300000000000000000001")


def test_values_are_short_decimals():
    assert biomodel.solve(biomodel.parse("require A in (0.123, 0.29) and B = 0.125")).assignment == {
        "A": 0.2,
        "B": 0.125,
    }


def test_a_clamp_suspends_only_what_governs():
    model = biomodel.parse("if A high then B low and C low and (B low or D high)\nrequire A high")
    found = biomodel.solve(model, clamp={"B": "high"}).assignment
    assert found["B"] >= 0.7 > 0.3 > found["C"] and found["D"] >= 0.7
    assert biomodel.solve(model, given="B high").status == "inconsistent"
    assert [source.kind for source in biomodel.solve(model, knockout="A").conflict] == ["clamp", "rule"]


@pytest.mark.parametrize(
    "value",
    [
        0.5,
        "0.5",
        (0.45, 0.55),
        [0.45, 0.55],
        "[0.45, 0.55)",
        "medium",
        {"low": 0.4, "high": 0.6, "closed": "left"},
    ],
)
def test_clamp_values(value):
    assert biomodel.solve(biomodel.parse("require A on"), clamp={"A": value}).assignment == {"A": 0.5}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"clamp": {"EGFF": "high"}}, "Did you mean EGF?"),
        ({"clamp": {"EGF": "hihg"}}, "Did you mean high?"),
        ({"clamp": {"EGF": 2}}, "outside the range"),
        ({"clamp": {"PTEN": 0.5}}, "none of the whole levels"),
        ({"clamp": "EGF"}, "EGF=high"),
        ({"knockout": ["mek"]}, "Did you mean MEK?"),
        ({"given": "ERK"}, "<given>:1:4"),
        ({"given": 3}, "must be text"),
        ({"scenario": "starve"}, "Did you mean starved?"),
        ({"engine": "fast"}, "must be one of"),
        ({"seed": -1}, "seed"),
        ({"time_limit": "soon"}, "time limit"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(biomodel.InputError) as caught:
        biomodel.solve("example:egf-response", **options)
    assert message in str(caught.value)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_options_win_over_the_scenario():
    found = biomodel.solve("example:egf-response", scenario="stimulated", clamp={"EGF": "off"}).assignment
    assert (found["EGF"], found["PTEN"]) == (0, 1)


@needs_corpus
@each_entry([entry for entry in listed("manifest.json") if entry["file"].startswith("bnet/")])
def test_corpus_verdicts(entry):
    model = biomodel.load(CORPUS / entry["file"])
    assert len(model.components) == entry["components"]
    assert biomodel.solve(model).status == ("inconsistent" if entry["states"] == "0" else "consistent")
