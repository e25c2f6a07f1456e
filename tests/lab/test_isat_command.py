import json
import subprocess
import sys

import pytest

from isat_engine import cli, load, random_formula


@pytest.fixture
def isat(write, monkeypatch, capsys):
    """The exit status and both streams of a command line, run in this process."""

    def isat(line):
        monkeypatch.setattr(sys, "argv", ["isat", *line.split()])
        monkeypatch.setattr("threading.enumerate", list)  # other tests' threads would make it exit hard
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capsys.readouterr()

    return isat


def test_generate_then_solve(isat):
    assert isat("generate --n 40 --ratio 2.3 --seed 5 -o f.isat.gz")[:2] == (0, "")
    formula = random_formula(40, 2.3, seed=5)
    assert list(load("f.isat.gz").clauses()) == list(formula.clauses())
    status, out, _ = isat("solve f.isat.gz --json --greedy --no-repair")
    assert status == 0
    assert formula.satisfied_by(json.loads(out)["values"])
    assert formula.satisfied_by(
        [float(line.split()[1]) for line in isat("solve f.isat.gz")[1].splitlines()[1:]]
    )


def test_a_formula_names_the_command_that_makes_it(isat):
    text = isat("generate -n 9 --ratio 1.5 -k 2 --planted --levels 3 --seed 1")[1]
    assert isat(text.splitlines()[0].removeprefix("c isat "))[1] == text


def test_exit_statuses(isat, write):
    write("sat.cnf", "p cnf 3 2\n1 0\n-1 -2 0\n")
    write("unsat.cnf", "p cnf 1 2\n1 0\n-1 0\n")
    assert json.loads(isat("solve sat.cnf --json")[1])["values"] in ([1, 0, 0], [1, 0, 1])
    assert isat("solve unsat.cnf")[0] == 1
    assert isat("solve sat.cnf --time-limit 0")[:2] == (3, "unknown\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.isat", "missing.isat: cannot read"),
        ("solve x --time-limit nan", "time_limit must be"),
        ("generate --n 5 --ratio 1 -o f.cnf", "cannot hold intervals"),
        ("sweep --n 10,000 --ratio 2", "without grouping digits"),
        ("sweep --n 10 --ratio 3:2:1", "must rise"),
        ("sweep --n 10 --ratio 1:2", "FIRST:LAST:STEP"),
        ("sweep --n 10.5 --ratio 2", "n must be a whole number"),
        ("sweep --n 10 --ratio 2 -o no/f.csv", "no folder"),
        ("theory --plot f.jpg", ".png, .svg or .pdf"),
    ],
)
def test_bad_input(isat, line, cause):
    status, out, err = isat(line)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("line", "name", "opening"),
    [
        ("sweep --n 10,20 --ratio 1:1.3:0.1 --trials 2 --jobs 1", "p.png", b"\x89PNG"),
        ("theory --ratio 2 --n 300", "p.svg", b"<?xml"),
        ("theory --k 3 --samples 10", "p.pdf", b"%PDF"),
        ("theory --xi 0:2:1 --samples 10", "p.PNG", b"\x89PNG"),
    ],
)
def test_tables_and_pictures(isat, tmp_path, line, name, opening):
    assert isat(f"{line} --plot {name} -o t.csv")[0] == 0
    assert (tmp_path / name).read_bytes().startswith(opening)
    assert {path.name for path in tmp_path.iterdir()} == {name, "t.csv"}
    assert json.loads(isat(f"{line} --json")[1])


def test_importing_loads_nothing_heavy(environment):
    code = "import sys, numpy; before = set(sys.modules); import isat_engine.support.spread; print(*set(sys.modules) - before)"
    loaded = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split()
    heavy = "scipy matplotlib tqdm distributed multiprocessing concurrent.futures gzip csv numpy.random"
    assert not set(loaded) & set(heavy.split())
