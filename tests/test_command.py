import json
import signal
import subprocess
import sys
import time
from functools import partial
from itertools import combinations

import pytest

import biomodel


def pigeonhole(holes):
    """Inconsistent, and far beyond any resolution-based solver."""
    rules = [f"require {' or '.join(f'P{p}_{h} on' for h in range(holes))}" for p in range(holes + 1)]
    pairs = combinations(range(holes + 1), 2)
    return "\n".join(rules + [f"if P{p}_{h} on then P{q}_{h} off" for p, q in pairs for h in range(holes)])


def interrupted(command, after, **options):
    """Press Ctrl-C on a command: its exit status, its message, and the seconds that it took to stop."""
    hear_it = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits SIG_IGN
    process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=hear_it, **options)
    try:
        time.sleep(after)
        sent = time.perf_counter()
        process.send_signal(signal.SIGINT)
        message = process.communicate(timeout=60)[1].strip()
        return process.returncode, message, time.perf_counter() - sent
    finally:
        process.kill()


def test_solve_shows_a_table(run):
    done = run("solve", "example:egf-response", "--clamp", "EGF=high", "--knockout", "PTEN")
    assert done.returncode == 0
    assert ["Component", "Level", "Range", "Value"] in [line.split() for line in done.stdout.splitlines()]
    assert "EGF high [0.7, 1] 0.8" in " ".join(done.stdout.split())
    assert "\x1b" not in done.stdout


def test_a_conflict_is_the_users_own_lines(run, write):
    name = write("m.rules", "if A high then B low\nif C low then D low\nboth: require A high and B high")
    done = run("check", name)
    assert done.returncode == 1
    assert "m.rules:1  if A high then B low" in done.stdout
    assert "m.rules:3  both: require A high and B high" in done.stdout
    assert "m.rules:2" not in done.stdout


def test_a_failed_expectation_comes_with_a_state(run, write):
    done = run(
        "check",
        write("m.yaml", "rules: if A high then B high\nscenarios:\n  s: {knockout: A, expect: B low}"),
    )
    assert done.returncode == 1
    assert 'm.yaml:3: "B low" was expected' in done.stdout


def test_json_is_the_librarys_dict(run):
    done = run("check", "example:inconsistent", "--json", "--seed", "3")
    assert json.loads(done.stdout) == biomodel.check("example:inconsistent", seed=3).to_dict()


@pytest.mark.parametrize(
    "arguments", [["check", "gone.yaml"], ["check"], ["solve", "example:t-cell", "--clamp", "X=1"], ["fly"]]
)
def test_bad_input_exits_with_two(run, arguments):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr


def test_examples_are_listed_and_copied_but_never_overwritten(run, tmp_path):
    assert "t-cell" in run("examples").stdout
    assert run("examples", "t-cell").returncode == 0
    assert run("check", "t-cell.yaml").returncode == 0
    (tmp_path / "t-cell.yaml").write_text("mine")
    assert run("examples", "t-cell").returncode == 2
    assert (tmp_path / "t-cell.yaml").read_text() == "mine"


def test_time_limit_gives_undecided(run, write):
    done = run("solve", write("hard.rules", pigeonhole(14)), "--time-limit", "1", "--json")
    assert (done.returncode, json.loads(done.stdout)["status"]) == (3, "undecided")


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_stops_the_complete_solver(write, environment):
    command = [
        sys.executable,
        "-m",
        "biomodel",
        "solve",
        write("hard.rules", pigeonhole(14)),
        "--engine",
        "cdcl",
    ]
    assert interrupted(command, 4, env=environment)[:2] == (130, "Interrupted.")


def test_a_small_model_imports_nothing_heavy(environment):
    code = "import sys, biomodel; biomodel.check('example:t-cell'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    ).stdout.split()
    assert "lark" in loaded
    assert not {"numba", "scipy", "matplotlib", "pandas", "libsbml", "networkx"} & set(loaded)


def test_an_undecided_answer_leaves_the_output_file_alone(run, write, tmp_path):
    done = run("ranges", "example:t-cell", "--time-limit", "0", "-o", write("kept.csv", "mine"))
    assert (done.returncode, (tmp_path / "kept.csv").read_text()) == (3, "mine")
    assert "not written" in done.stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ["check"], ["solve"], ["states"], ["count"], ["why", "ERK active"], ["compare", "example:egf-response"], ["repair"],
        ["screen", "--readouts", "ERK"], ["control", "--goal", "ERK active"], ["report", "-o", "r.html"],
    ],
    ids=lambda arguments: arguments[0],
)  # fmt: skip
def test_every_command_is_undecided_without_time(run, arguments):
    for form in ([], ["--json"]):
        done = run(arguments[0], "example:egf-response", *arguments[1:], "--time-limit", "0", *form)
        assert done.returncode == 3
        assert "would fit" not in done.stdout
    assert isinstance(json.loads(done.stdout), dict)
