import csv
import pickle
from decimal import Decimal
from itertools import islice

import pytest

import biomodel
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.oracle import exact, inside, random_case, random_condition


def test_count_states_and_ranges_agree_with_brute_force(tmp_path, monkeypatch):
    counters = set()
    for seed in range(200):
        monkeypatch.setattr("biomodel.analysis.count._FEW", 2 if seed % 3 else 64)
        rng, case = random_case(seed, most_rules=3)
        model, solutions = biomodel.load(case.write(tmp_path)), case.solutions()
        parts = rng.sample(case.parts, rng.choice([1, 2, 3, 3]))
        options = case.options | {"only": [part.name for part in parts]}
        numbers = {part.name: case.cell_numbers(part) for part in parts}
        wanted = {tuple(own[x[name]] for name, own in numbers.items()) for x in solutions}

        counted = biomodel.count(model, **options).to_dict()
        counters.add(counted["counted_by"])
        assert counted["count"] == str(len(wanted)), seed

        result = biomodel.states(model, **options).to_dict()
        cells = [
            [{n for point, n in numbers[name].items() if inside(point, cell)} for name, cell in state.items()]
            for state in result["states"]
        ]
        assert result["complete"] and len(cells) == len(wanted)
        assert {tuple(cell for (cell,) in state) for state in cells} == wanted, seed

        result = biomodel.ranges(model, **options).to_dict()
        assert result["status"] == ("consistent" if solutions else "inconsistent")
        for part in parts if solutions else []:
            spans, possible = result["ranges"][part.name], {x[part.name] for x in solutions}
            flags = [point in possible for point in part.points]
            assert [any(inside(point, span) for span in spans) for point in part.points] == flags, seed
            assert len(spans) == sum(
                now and not before for now, before in zip(flags, [False, *flags], strict=False)
            )
    assert counters == {"ganak", "listing"} or not pytest.importorskip("pyganak")


def test_why_agrees_with_brute_force(tmp_path):
    answers = set()
    for seed in range(300):
        rng, case = random_case(seed)
        condition, solutions = random_condition(rng, case.parts, 1), case.solutions()
        result = biomodel.why(case.write(tmp_path), condition.text, **case.options).to_dict()
        answers.add(result["holds"])
        assert result["holds"] == (all(map(condition.holds, solutions)) if solutions else None), seed
        if result["holds"]:
            assert case.is_minimal_conflict(result["reason"], lambda x, c=condition: not c.holds(x)), seed
        elif solutions:
            assert case.accepts(result["counterexample"]) and not condition.holds(
                exact(result["counterexample"])
            )
            assert result["possible"] == any(map(condition.holds, solutions))
    assert answers == {True, False, None}


@pytest.mark.parametrize(
    ("rules", "options", "goal", "lines"),
    [
        (
            "if C high and A on then D high\nif A high then B high\nif B high then C high",
            {"clamp": {"A": 1}},
            "D on",
            [None, 2, 3, 1],
        ),
        ("if A high then B high\nif B high then C high", {"given": "C low"}, "A not high", [None, 2, 1]),
        ("if C on then D on\nif B on then C on\nif A on then B on else B on", {}, "D on", [3, 2, 1]),
    ],
)
def test_reasons_run_from_causes_to_effect(rules, options, goal, lines):
    assert [source.line for source in biomodel.why(biomodel.parse(rules), goal, **options).reason] == lines


@pytest.mark.parametrize(("name", "states"), [("lambda-phage", 1), ("p53-mdm2", 1), ("t-cell", 7)])
def test_published_counts_of_the_examples(name, states):
    assert biomodel.count(f"example:{name}").count == states


def free(size):
    return biomodel.parse("\n".join(f"require X{i} not medium" for i in range(size)))


def test_states_are_lazy_and_say_when_they_are_cut():
    assert len(list(islice(biomodel.states(free(80), limit=None), 30))) == 30
    assert [(len(r.states), r.complete) for r in (biomodel.states(free(3), limit=n) for n in (0, 7, 8, 9))] == [
        (0, False), (7, False), (8, True), (8, True),
    ]  # fmt: skip
    assert biomodel.states(free(80), limit=None, time_limit=0.3).complete is False


def test_a_count_may_have_any_size():
    pytest.importorskip("pyganak")
    model = biomodel.parse(
        "require "
        + " and ".join(
            f"X{i} not in [0.1, 0.2] and X{i} not in [0.3, 0.4] and X{i} not in [0.5, 0.6]"
            for i in range(200)
        )
    )
    assert biomodel.count(model).to_dict()["count"] == f"{Decimal(4**200):f}"


def test_without_the_counter_it_lists_and_says_so(monkeypatch):
    monkeypatch.setattr("biomodel.analysis.count.can_count", lambda: False)
    result = biomodel.count(free(8))
    assert (result.count, result.counted_by) == (256, "listing")
    assert "pyganak" in result.warnings[0].message
    assert biomodel.count(free(80), time_limit=0.3).to_dict()["count"] is None


def test_a_function_spelled_out_in_full_counts_the_same(write):
    terms = [
        " & ".join(f"{'' if bits >> i & 1 else '!'}x{i}" for i in range(9))
        for bits in range(512)
        if bits.bit_count() > 5
    ]
    assert biomodel.count(write("m.bnet", "y, " + " | ".join(terms)), given="y on").count == len(terms)


def test_tables(write, tmp_path):
    model = biomodel.parse('require "=1+1" not medium and B = 0.5')
    biomodel.ranges(model, output="r.csv")
    with (tmp_path / "r.csv").open() as stream:
        assert [row[:4] for row in csv.reader(stream)][1:] == [
            ["'=1+1", "0", "0.3", "left"], ["'=1+1", "0.7", "1", "both"], ["B", "0.5", "0.5", "both"],
        ]  # fmt: skip
    with pytest.raises(biomodel.InputError, match="csv"):
        biomodel.ranges(model, output="r.rules")
    pytest.importorskip("pandas")
    assert biomodel.states("example:t-cell").to_frame().shape == (7, 40)


def test_bars_show_gaps_and_fixed_components(run, write):
    lines = run("ranges", write("m.rules", "require A not medium and B = 0.5")).stdout.splitlines()
    assert "██████········██████" in lines[1] and "low or high" in lines[1] and "fixed" not in lines[1]
    assert lines[2].endswith("fixed")


@needs_corpus
@each_entry([entry for entry in listed("manifest.json") if "states" in entry and "may_refuse" not in entry])
def test_corpus(entry):
    model = biomodel.load(CORPUS / entry["file"])
    result = biomodel.ranges(model)
    assert (len(result.fixed) if result.ranges else None) == entry["fixed"]
    pytest.importorskip("pyganak")
    assert biomodel.count(model).to_dict()["count"] == entry["states"]


def test_a_lazy_result_can_be_pickled():
    copy = pickle.loads(pickle.dumps(biomodel.states("example:t-cell", limit=3)))
    assert (len(copy.states), copy.complete) == (3, False)
