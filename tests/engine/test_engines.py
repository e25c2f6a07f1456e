import random
import time

import numpy as np
import pytest

from isat_engine import Formula, random_formula, solve
from isat_engine.portfolio import ENGINES
from tests.engine.helpers import COMPILED, INTERPRETED, holds, messy_clauses, run, satisfiable, small_case

BOTH_WAYS = pytest.mark.parametrize("runner", [INTERPRETED, COMPILED], ids=["interpreted", "compiled"])


@BOTH_WAYS
@pytest.mark.parametrize("engine", ENGINES)
def test_agrees_with_brute_force(engine, runner):
    rng = random.Random(1)
    seen = set()
    for seed in range(250):
        n, clauses, formula = small_case(rng, [1, 2, 2, 3, 3, 3, 3, 4, 6])
        result = run(formula, engine, runner, seed=seed, greedy=seed % 2 == 1)
        seen.add(result.status)
        if result.status == "sat":
            assert holds(clauses, result.values)
        elif result.status == "unsat":
            assert not satisfiable(n, clauses)
    assert "sat" in seen
    if engine in ("auto", "cdcl"):
        assert seen == {"sat", "unsat"}


@BOTH_WAYS
def test_short_clauses_are_decided_exactly(runner):
    rng = random.Random(2)
    for _ in range(400):
        n, clauses, formula = small_case(rng, [1, 2, 2, 2, 2, 2])
        assert run(formula, "unit-clause", runner).status == ("sat" if satisfiable(n, clauses) else "unsat")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("greedy", [False, True])
def test_interpreted_and_compiled_runs_are_identical(engine, greedy):
    rng = random.Random(3)
    formulas = [random_formula(150, 2.4, seed=seed) for seed in range(8)]
    formulas += [Formula.from_clauses(60, messy_clauses(rng, 60, 110, [2, 3, 3, 5])) for _ in range(8)]
    formulas.append(Formula.from_clauses(3, messy_clauses(rng, 3, 200, [9])))  # hubs
    for seed, formula in enumerate(formulas):
        one, other = (run(formula, engine, way, seed=seed, greedy=greedy) for way in (INTERPRETED, COMPILED))
        assert one.to_dict() == other.to_dict()


@pytest.mark.parametrize("engine", ENGINES)
def test_degenerate_formulas(engine):
    assert solve(Formula.from_clauses(0, []), engine).status == "sat"
    assert len(solve(Formula.from_clauses(3, []), engine).values) == 3
    assert solve(Formula.from_clauses(1, [[(0, 0, 1)] * 3, []]), engine).status != "sat"


def test_an_empty_clause_is_unsatisfiable():
    assert solve(Formula.from_clauses(1, [[(0, 0, 1)] * 3, []])).status == "unsat"


@pytest.mark.parametrize("engine", ["auto", "cdcl"])
def test_neighbouring_floats_are_told_apart(engine):
    above = np.nextafter(0.3, 1)
    assert solve(Formula.from_clauses(1, [[(0, 0, 0.3)], [(0, 0.3, 1)]]), engine).values[0] == 0.3
    assert solve(Formula.from_clauses(1, [[(0, 0, 0.3)], [(0, above, 1)]]), engine).status == "unsat"


@pytest.mark.parametrize("engine", ["auto", "cdcl"])
def test_time_limit_ends_a_hopeless_search(engine):
    started = time.monotonic()
    result = solve(random_formula(1500, 7.6, seed=1), engine, time_limit=0.5)
    assert (result.status, result.values, result.solved_by) == ("unknown", None, None)
    assert time.monotonic() - started < 60  # guards against a hang; the benchmark measures the delay
