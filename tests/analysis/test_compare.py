import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations

import pytest

import biomodel
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.oracle import inside, number, random_case

NUDGE = Fraction(1, 10**9)


def test_agrees_with_brute_force(tmp_path):
    statuses = set()
    for seed in range(200):
        rng, case = random_case(seed, most_rules=3, whole=0.25)
        values = {part.name: part.at(Fraction(rng.randint(0, 20), 2)) for part in case.parts}
        clamps = case.options["clamp"]
        table = [
            [*(f"clamp:{name}" for name in clamps), *values],
            [*clamps.values(), *map(number, values.values())],
        ]
        (tmp_path / "d.tsv").write_text("\n".join("\t".join(row) for row in table), "utf-8")
        (fit,) = biomodel.compare(
            case.write(tmp_path), tmp_path / "d.tsv", given=case.options["given"]
        ).to_dict()["conditions"]
        if not (solutions := case.solutions()):
            assert (fit["status"], fit["misfit"]) == ("inconsistent", None)
            continue

        def distance(part, point, values=values):
            """From the measurement to the stretch of the range that a grid point stands for."""
            low, high = (
                (point, point)
                if point in part.marks
                else (
                    max(m for m in part.marks if m < point) + NUDGE,
                    min(m for m in part.marks if m > point) - NUDGE,
                )
            )
            return max(low - values[part.name], values[part.name] - high, 0) / (part.high - part.low)

        def off(x, case=case):
            return {
                p.name
                for p in case.parts
                if distance(p, x[p.name]) > (Fraction(1, 2 * p.high) if p.whole else Fraction(1, 10))
            }

        misses = [off(x) for x in solutions]
        statuses.add(fit["status"])
        assert fit["status"] == ("consistent" if set() in misses else "inconsistent"), seed
        assert set(fit["outliers"]) in misses and len(fit["outliers"]) == min(map(len, misses)), seed
        assert fit["misfit"] == pytest.approx(
            min(max(distance(p, x[p.name]) for p in case.parts) for x in solutions), abs=1e-6
        )
        for part, readout in zip(case.parts, fit["measurements"], strict=True):
            assert {x for x in part.points if any(inside(x, span) for span in readout["predicted"])} == {
                x[part.name] for x in solutions
            }
        if fit["conflict"]:
            measured = {
                source["text"].split()[0] for source in fit["conflict"] if source["kind"] == "measurement"
            }
            others = [source for source in fit["conflict"] if source["kind"] != "measurement"]
            assert case.is_minimal_conflict(others, lambda x, names=measured: not off(x) & names), seed
            for fewer in combinations(measured, len(measured) - 1):
                assert not case.is_minimal_conflict(others, lambda x, names=fewer: not off(x) & set(names))
    assert statuses == {"consistent", "inconsistent"}


@pytest.mark.parametrize(
    ("cell", "tolerance", "status", "misfit"),
    [
        ("0.4", 0.1, "inconsistent", 0.1),
        ("0.39", 0.1, "consistent", 0.09),
        ("medium", 0, "inconsistent", 0),
        ("<0.05", 0, "consistent", 0),
        ("[0.5, 0.6]", 0.25, "consistent", 0.2),
    ],
)
def test_tolerance_at_an_open_end(write, cell, tolerance, status, misfit):
    (fit,) = biomodel.compare(
        biomodel.parse("require A low"), write("d.csv", f"A\n{cell}"), tolerance=tolerance
    ).conditions
    assert (fit.status, fit.misfit) == (status, misfit)


def test_a_model_that_predicts_nothing_is_told_so(run, write):
    done = run(
        "compare", write("m.rules", "if A high then B high"), write("d.csv", "clamp:A,B\n0,0.1\n1,0.9")
    )
    assert done.returncode == 0
    assert "could have contradicted 1 of 2 measurements" in done.stdout


def test_the_example_and_its_summary():
    result = biomodel.compare("example:egf-response", "example:egf-response").to_dict()
    assert [fit["outliers"] for fit in result["conditions"]] == [[], [], ["AKT"], [], []]
    assert result["summary"]["readouts"][0] == {"name": "AKT", "conflicts": 1, "outliers": 1}
    assert "akt" in [rule["label"] for rule in result["summary"]["rules"]]


def test_results_do_not_depend_on_where_they_ran(write):
    data = write(
        "d.csv",
        "clamp:EGF,RAS,ERK,AKT\n"
        + "\n".join(f"{i / 80},{i % 7 / 7:.2f},{i * 37 % 400},{i % 3 / 3:.2f}" for i in range(80)),
    )
    with ThreadPoolExecutor(3) as executor:
        results = [
            biomodel.compare("example:egf-response", data, **way)
            for way in ({"jobs": 1}, {"jobs": 2}, {"executor": executor})
        ]
    assert len({json.dumps(result.to_dict()) for result in results}) == 1


def test_the_data_are_never_overwritten(write):
    with pytest.raises(biomodel.InputError, match="overwrite"):
        biomodel.compare("example:egf-response", write("d.csv", "ERK\n1"), output="d.csv")


@needs_corpus
@each_entry(listed("compare.json"), "data")
def test_corpus(entry):
    fits = biomodel.compare(CORPUS / entry["model"], CORPUS / entry["data"]).to_dict()["conditions"]
    for fit, wanted in zip(fits, entry["conditions"], strict=True):
        assert (fit["clamp"], fit["status"]) == (wanted["clamp"], wanted["status"])
        assert fit["misfit"] == pytest.approx(wanted["misfit"], abs=1e-5)
        assert len(fit["outliers"]) == (wanted["outlier_count"] or 0)


@needs_corpus
@pytest.mark.parametrize(
    ("network", "data"),
    [
        ("PKN-EGFR-ErbB_PCB2009.sif", "BoolData-Exp1.csv"),
        ("PKN-EGFR-ErbB_PCB2009.sif", "MD-EGFR-ErbB_PCB2009.csv"),
        ("ExtLiver.sbml", "MD-ExtLiverPCB.csv"),
        ("PKN-HepG2CancerRes2011.sif", "MD-HepG2CancerRes2011.csv"),
        ("PKN-ToyMSB2009.sif", "MD-ToyMSB2009.csv"),
        ("PKN_3008.sif", "MD_JMD_NORM.csv"),
        ("PKN_3008.sif", "RAW_JMD_MD.csv"),
    ],
)
def test_following_the_messages_gets_every_corpus_table_read(network, data):
    mends = {
        "--cell-line": {"cell_line": "HepG2"},
        "--ignore-unknown": {"ignore_unknown": True},
        "--normalize": {"normalize": True},
    }
    options = {}
    while True:
        try:
            result = biomodel.compare(
                CORPUS / "experiments" / network, CORPUS / "experiments" / data, **options
            )
            break
        except biomodel.InputError as error:
            options |= mends.pop(next(flag for flag in mends if flag in str(error)))
    assert all(fit.measurements for fit in result.conditions)
