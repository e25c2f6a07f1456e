from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest

import biomodel
from isat_engine.support.deadline import TimeUp
from tests.oracle import random_case


@pytest.mark.parametrize("small_model", [0, 60])
def test_dropping_agrees_with_brute_force(tmp_path, monkeypatch, small_model):
    monkeypatch.setattr("biomodel.analysis.repair.search._SMALL_MODEL", small_model)
    sizes = set()
    for seed in range(120):
        _, case = random_case(seed, size=2, most_rules=6)
        wanted = []
        for size in range(len(case.rules) + 1):
            drops = combinations(case.rules, size)
            if wanted := [
                d
                for d in drops
                if replace(case, rules={k: r for k, r in case.rules.items() if k not in d}).solutions()
            ]:
                break
        output = tmp_path / f"mended{seed}.yaml"
        result = biomodel.repair(case.write(tmp_path), output=output, **case.options).to_dict()
        assert result["complete"]
        assert (
            sorted(tuple(source["label"] for source in repair["drop"]) for repair in result["repairs"])
            == wanted
        ), seed
        assert output.exists() == bool(wanted)
        if wanted:
            sizes.add(len(wanted[0]))
            assert biomodel.solve(output, **case.options).status == "consistent"
    assert sizes >= {0, 1, 2}


@pytest.mark.parametrize("small_model", [0, 60])
def test_widening_agrees_with_brute_force(tmp_path, monkeypatch, small_model):
    """At a given point, the least widening is the sum of the distances to the conclusions that apply there."""
    monkeypatch.setattr("biomodel.analysis.repair.search._SMALL_MODEL", small_model)
    points = [Fraction(tenth, 10) + Fraction(side, 10**6) for tenth in range(11) for side in (-1, 0, 1)][1:-1]
    widened = 0
    for seed in range(60):
        rng = random_case(seed)[0]

        def band(rng=rng):
            return (rng.choice("AB"), *sorted(Fraction(rng.randint(0, 10), 10) for _ in range(2)))

        def text(name, low, high):
            return f"{name} in [{float(low)}, {float(high)}]"

        rules = [(band() if rng.random() < 0.5 else None, band()) for _ in range(6)]
        lines = [
            f"if {text(*when)} then {text(*then)}" if when else f"require {text(*then)}"
            for when, then in rules
        ]
        least = min(
            sum(
                max(low - x[name], x[name] - high, 0)
                for when, (name, low, high) in rules
                if not when or when[1] <= x[when[0]] <= when[2]
            )
            for x in ({"A": a, "B": b} for a, b in product(points, points))
        )
        output = tmp_path / f"mended{seed}.rules"
        result = biomodel.repair(biomodel.parse("\n".join(lines)), widen=True, limit=3, output=output)
        assert biomodel.solve(output).status == "consistent"
        for repair in result.repairs:
            widened += bool(repair.widen)
            assert sum(each.amount for each in repair.widen) == pytest.approx(float(least), abs=0.004), seed
            mended = {each.source.line - 1: each.after for each in repair.widen}
            for spared in mended:
                partly = [mended.get(i, line) if i != spared else line for i, line in enumerate(lines)]
                assert biomodel.solve(biomodel.parse("\n".join(partly))).status == "inconsistent"
    assert widened > 30


def test_widening_any_kind_of_rule_only_adds_solutions(tmp_path):
    mended = 0
    for seed in range(150):
        _, case = random_case(seed, size=2, most_rules=5)
        output = tmp_path / f"mended{seed}.yaml"
        result = biomodel.repair(case.write(tmp_path), widen=True, limit=1, output=output, **case.options)
        if result.repairs:
            assert biomodel.solve(output, **case.options).status == "consistent", seed
            for each in result.repairs[0].widen:
                mended += 1
                before, after = (tmp_path / "before.yaml", tmp_path / "after.yaml")
                replace(case, rules={each.source.label: case.rules[each.source.label]}).write(
                    tmp_path
                ).rename(before)
                after.write_text(before.read_text("utf-8").replace(each.source.text, each.after), "utf-8")
                for x in replace(
                    case, rules={"r": case.rules[each.source.label]}, clamps={}, givens=[]
                ).solutions()[::7]:
                    assert (
                        biomodel.solve(after, given=[f"{name} = {float(v)}" for name, v in x.items()]).status
                        == "consistent"
                    )
    assert mended > 15


@pytest.mark.parametrize(
    ("rules", "given", "after"),
    [
        ("require A in [0.2, 0.4]", "A = 0.55", "require A in [0.2, 0.55]"),
        ("require A in [0.2, 0.4]", "A > 0.4", "require A in [0.2, 0.401]"),
        ("require A not in [0.2, 0.6]", "A = 0.5", "require A not in [0.2, 0.5)"),
    ],
)
def test_how_far_an_end_moves(rules, given, after):
    assert biomodel.repair(biomodel.parse(rules), given=given, widen=True).repairs[0].widen[0].after == after


def test_when_nothing_helps(run, write):
    name = write("m.rules", "A high iff B high")
    done = run("repair", name, "--widen", "--given", "A high and B low", "-o", "out.rules")
    assert done.returncode == 1 and "No widening helps" in done.stdout
    assert "outside them" in run("repair", name, "--given", "A high", "--given", "A low").stdout


def test_limit_says_that_it_cuts():
    assert [
        (len(r.repairs), r.complete)
        for r in (biomodel.repair("example:inconsistent", limit=n) for n in (3, 4))
    ] == [(3, False), (4, True)]


@pytest.mark.parametrize("widen", [False, True])
def test_the_mended_example_fits_its_data_and_keeps_its_comments(write, tmp_path, widen):
    model, data = biomodel.examples("egf-response").files
    assert biomodel.compare(model, data).status == "inconsistent"
    biomodel.repair(model, data=data, widen=widen, output="mended.yaml")
    assert biomodel.compare("mended.yaml", data).status == "consistent"
    comments = [line.split("#")[1] for line in (tmp_path / model).read_text().splitlines() if "#" in line]
    assert all(comment in (tmp_path / "mended.yaml").read_text() for comment in comments)
    with pytest.raises(biomodel.InputError, match="not written over"):
        biomodel.repair(model, data=data, widen=widen, output=model)


def test_a_mended_bnet_file_keeps_its_text(write, tmp_path):
    biomodel.repair(write("m.bnet", "# mine\nA, !A | (B & !B)  # loop\nC, A"), output="out.bnet")
    assert (
        tmp_path / "out.bnet"
    ).read_text() == "# mine\n# dropped: A, !A | (B & !B)  # loop\nA, A\nC, A\nB, B\n"


def test_a_limit_of_zero_hides_repairs_but_keeps_the_verdict():
    for name, status in (("egf-response", "consistent"), ("inconsistent", "inconsistent")):
        result = biomodel.repair(f"example:{name}", limit=0)
        assert (result.status, result.repairs, result.complete) == (status, [], False)


def test_running_out_of_time_is_undecided_even_with_a_limit_of_zero(monkeypatch):
    def out_of_time(*_):
        raise TimeUp
        yield

    monkeypatch.setattr("biomodel.analysis.repair.search.RepairSearch.repairs", out_of_time)
    assert (
        biomodel.repair("example:egf-response", limit=0).status
        == biomodel.repair("example:egf-response").status
        == "undecided"
    )
    assert not biomodel.repair("example:egf-response", limit=0).complete
