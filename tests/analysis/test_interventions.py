import csv
import json
import multiprocessing
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations, islice, product

from openpyxl import load_workbook

import biomodel
from biomodel.analysis.interventions import prober
from tests.benchmarks.networks import random_network
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.oracle import inside, on_part, random_case, random_condition


def with_clamps(case, values):
    parts = {part.name: part for part in case.parts}
    held = {name: ("", on_part(parts[name], "", lambda x, v=value: x == v)) for name, value in values.items()}
    return replace(case, clamps=case.clamps | held)


def test_screen_agrees_with_brute_force(tmp_path):
    statuses = set()
    for seed in range(70):
        _, case = random_case(seed, whole=0.6)
        readout, parts = case.parts[0], {part.name: part for part in case.parts}
        candidates = list(parts) if seed % 2 else None
        result = biomodel.screen(
            case.write(tmp_path),
            [readout.name],
            candidates=candidates,
            pairs=True,
            overexpress=True,
            **case.options,
        )
        assert len(result.rows) == (19 if candidates else 9)
        for row in result.to_dict()["rows"]:
            values = {name: parts[name].low for name in row["knockout"]} | {
                name: parts[name].high for name in row["overexpress"]
            }
            possible = {x[readout.name] for x in with_clamps(case, values).solutions()}
            statuses.add(row["status"])
            assert row["status"] == ("consistent" if possible else "inconsistent"), seed
            assert {
                x
                for x in readout.points
                if any(inside(x, span) for span in row["ranges"].get(readout.name, ()))
            } == possible, seed
    assert statuses == {"consistent", "inconsistent"}


def test_control_agrees_with_brute_force(tmp_path):
    sizes = set()
    for seed in range(150):
        rng, case = random_case(seed, size=4, most_rules=5, whole=0.85, setting=seed % 3 == 0)
        goal = random_condition(rng, case.parts[:1], 0)
        wanted = []
        for size in range(4):
            for parts in combinations(
                [part for part in case.parts[1:] if part.name not in case.clamps], size
            ):
                for ends in product(*((part.low, part.high) for part in parts)):
                    values = {part.name: end for part, end in zip(parts, ends, strict=True)}
                    if not any(found.items() <= values.items() for found in wanted):
                        solutions = with_clamps(case, values).solutions()
                        wanted += [values] if solutions and all(map(goal.holds, solutions)) else []
        result = biomodel.control(case.write(tmp_path), goal.text, 3, **case.options).to_dict()
        assert result["complete"]
        assert sorted(sorted(each.items()) for each in result["interventions"]) == sorted(
            sorted(each.items()) for each in wanted
        ), seed
        assert [len(each) for each in result["interventions"]] == [len(each) for each in wanted]
        sizes.update(map(len, wanted))
    assert sizes >= {0, 1, 2}


def test_a_second_clamp_can_restore_a_state_that_the_first_takes_away(write):
    name = write("m.bnet", "Goal, A\nLoop, A & !Loop")
    assert biomodel.control(name, "Goal on", 2).interventions == [{"Loop": 0, "A": 1}, {"Loop": 1, "A": 1}]


def test_control_is_lazy_and_says_when_it_is_cut():
    options = {"goal": "NFAT on", "max_size": 6}
    assert len(list(islice(biomodel.control("example:t-cell", **options), 2))) == 2
    assert biomodel.control("example:t-cell", limit=2, **options).complete is False
    assert biomodel.control("example:t-cell", time_limit=0.2, **options).complete is False
    assert biomodel.control(
        "example:t-cell", "NFAT on", 1, candidates="IP3,Ca2+", exclude="IP3"
    ).interventions == [{"Ca2+": 1}]


def test_most_candidates_never_reach_the_solver(monkeypatch):
    calls, ask = [], prober.Prober._ask
    monkeypatch.setattr(prober.Prober, "_ask", lambda *arguments: calls.append(1) or ask(*arguments))
    rows = biomodel.screen("example:t-cell", "AP1,NFAT", pairs=True).rows
    assert len(calls) < len(rows) / 2


def test_the_terminal_shows_changes_and_pairs_that_act_together(run, write):
    done = run("screen", write("m.bnet", "Out, A | B\nA, 1\nB, 1\nC, 1"), "--readouts", "Out", "--pairs")
    assert done.returncode == 0
    assert (
        "0 of 3 single interventions" in done.stdout
        and "1 of 3 pairs" in done.stdout
        and "A off, B off  off" in done.stdout
    )


def test_names_stay_text_in_a_workbook(write):
    biomodel.screen(biomodel.parse('if "=1+1" off then B off'), "B", output="s.xlsx")
    cell = load_workbook("s.xlsx").active["A3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_rows_do_not_depend_on_where_they_ran():
    def rows(**way):
        return json.dumps(
            biomodel.screen("example:t-cell", "AP1,NFAT", knockout="PAG-Csk", pairs=True, **way).to_dict()
        )

    with (
        ThreadPoolExecutor(3) as threads,
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes,
    ):
        assert rows(jobs=1) == rows(jobs=2) == rows(executor=threads) == rows(executor=processes)


def test_a_killed_screen_resumes_unless_the_model_changed(run, write, environment, tmp_path):
    network = random_network(260, 1).replace("!", "")  # without inhibition there is always a state
    arguments = [
        "screen",
        write("m.bnet", network),
        "--readouts",
        "x100,x200",
        "--pairs",
        "--jobs",
        "1",
        "-o",
        "s.csv",
    ]
    journal = tmp_path / "s.csv.resume"
    with subprocess.Popen(
        [sys.executable, "-m", "biomodel", *arguments], env=environment, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None and not (journal.exists() and journal.read_text().count("\n") > 20):
            time.sleep(0.005)
        process.kill()
    assert not (tmp_path / "s.csv").exists()

    write("m.bnet", network + " & x1")
    assert "the model" in (refused := run(*arguments)).stderr and refused.returncode == 2
    write("m.bnet", "# only a comment is new\n" + network)
    header, _, *rest = journal.read_text().split("\n")
    journal.write_text(
        "\n".join([header, '[0, "0"]', *rest])
    )  # a wrong row shows whether it is worked out again
    assert run(*arguments).returncode == 0
    with (tmp_path / "s.csv").open() as stream:
        resumed = list(csv.reader(stream))[1:]
    fresh = biomodel.screen("m.bnet", "x100,x200", pairs=True)._table().rows
    assert (resumed[0][2], fresh[0][2]) == ("inconsistent", "consistent")
    assert resumed[1:] == fresh[1:] and not journal.exists()


@needs_corpus
@each_entry(listed("control.json"), "model")
def test_corpus(entry):
    found = biomodel.control(CORPUS / entry["model"], entry["goal"], entry["max_size"]).interventions
    assert sorted(sorted(each.items()) for each in found) == sorted(
        sorted(each.items()) for each in entry["interventions"]
    )
