import random

import pytest
from pysat.solvers import Minisat22

from isat_engine import Formula, random_formula, solve
from isat_engine.kernels.cliques import find_cliques
from isat_engine.kernels.occurrences import group_by_variable
from isat_engine.walk.surveys import decimate
from tests.engine.helpers import COMPILED, INTERPRETED


def independent_verdict(formula):
    """MiniSat on a direct encoding: a Boolean for each literal, and no two disjoint ones both true."""
    with Minisat22() as solver:
        by_variable, count = {}, 0
        for clause in formula.clauses():
            solver.add_clause(range(count + 1, count + len(clause) + 1))
            for count, (variable, low, high) in enumerate(clause, count + 1):  # noqa: B020
                for other, other_low, other_high in by_variable.setdefault(variable, []):
                    if high < other_low or other_high < low:
                        solver.add_clause([-count, -other])
                by_variable[variable].append((count, low, high))
        return "sat" if solver.solve() else "unsat"


@pytest.mark.parametrize(
    ("k", "n", "ratios"), [(2, 200, (1.2, 2.0, 2.8)), (3, 25, (5.5, 7.0, 9.0)), (4, 8, (13, 20, 28))]
)
def test_verdicts_on_both_sides_of_the_threshold(k, n, ratios):
    formulas = [random_formula(n, ratio, k, seed) for ratio in ratios for seed in range(5)]
    expected = [independent_verdict(formula) for formula in formulas]
    assert set(expected) == {"sat", "unsat"}
    assert [solve(formula).status for formula in formulas] == expected


def test_a_dense_formula_goes_to_the_walk():
    result = solve(random_formula(5_000, 6.4, seed=1))
    assert (result.status, result.solved_by) == ("sat", "walk")


def test_a_large_unsatisfiable_formula_reaches_the_complete_solver():
    core = list(random_formula(30, 12, seed=1).clauses())
    result = solve(Formula.from_clauses(5_000, [*random_formula(5_000, 2.0, seed=1).clauses(), *core]))
    assert (result.status, result.solved_by) == ("unsat", "cdcl")


def test_the_walk_gives_up_by_itself():
    assert solve(random_formula(20, 15, seed=1), "walk").status == "unknown"


def test_hubs_and_long_clauses():
    rng = random.Random(1)
    hub = [
        [(0, *sorted((rng.random(), rng.random()))), *clause]
        for clause in random_formula(300, 2.6, 2, 1).clauses()
    ]
    assert solve(Formula.from_clauses(300, hub), "walk").status == "sat"
    assert solve(random_formula(200, 25, k=5, seed=1), "walk").status == "sat"


def test_surveys_solve_what_the_plain_walk_does_not():
    stats = (result := solve(random_formula(10_000, 6.9, seed=1), "walk")).stats
    assert result.status == "sat"
    assert 0 < stats["guided_moves"] < stats["moves"]


def test_surveys_are_the_same_interpreted_and_compiled():
    formula = random_formula(60, 6.2, seed=1)
    occurrences = group_by_variable(formula, INTERPRETED)
    cliques = find_cliques(occurrences, INTERPRETED)
    one, other = (
        decimate(formula, occurrences, cliques, runner, 0.01)[0] for runner in (INTERPRETED, COMPILED)
    )
    assert list(one.formula.clauses()) == list(other.formula.clauses())
    assert one.formula.m < formula.m
