import csv
import json
import subprocess
import sys

import pytest
from scipy.stats import binomtest

from isat_engine import sweep
from isat_engine.lab.sweep import wilson
from tests.lab.workers import wait_until


@pytest.mark.parametrize("successes", [0, 1, 13, 40])
def test_wilson_agrees_with_scipy(successes):
    assert wilson(successes, 40) == pytest.approx(binomtest(successes, 40).proportion_ci(method="wilson"))


def test_two_levels_show_the_threshold_of_2_sat():
    below, above = sweep(200, [0.5, 2], k=2, levels=2, trials=10, jobs=1).rows
    assert (below["sat"], above["unsat"]) == (10, 10)


def test_a_point_depends_neither_on_the_grid_nor_on_the_workers():
    options = {"k": 2, "trials": 30, "engine": "unit-clause"}
    alone = sweep(20, 2.5, **options, jobs=1).rows[0]
    assert 0 < alone["sat"] < 30
    assert sweep([20, 10], [2.5, 1], **options, jobs=2).rows[-1] == alone


def test_a_time_limit_gives_unknown():
    assert sweep(50, 7, trials=3, time_limit=0, jobs=1).rows[0]["unknown"] == 3


def test_a_killed_sweep_resumes(run, environment, tmp_path):
    line = "sweep --n 30 --ratio 2,3 --trials 400 --engine unit-clause -o out.csv --jobs 2 --json"
    resume = tmp_path / "out.csv.resume"
    with subprocess.Popen([sys.executable, "-m", "isat_engine", *line.split()], env=environment) as first:
        wait_until(lambda: resume.exists() and resume.read_bytes().count(b"\n") > 3)
        first.kill()
    assert not (tmp_path / "out.csv").exists()
    refused = run(*line.split(), "--seed", 1, package="isat_engine")
    assert refused.returncode == 2
    assert "changed: seed" in refused.stderr
    resumed = json.loads(run(*line.split(), package="isat_engine").stdout)
    assert resumed["resumed"] >= 3
    assert resumed["rows"] == sweep(30, [2, 3], trials=400, engine="unit-clause", jobs=1).rows
    table = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert [{name: float(cell) for name, cell in row.items()} for row in table] == resumed["rows"]
    assert not resume.exists()
