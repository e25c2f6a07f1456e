import random

import pytest

from isat_engine import Formula, random_formula, solve
from isat_engine.kernels.occurrences import group_by_variable
from isat_engine.unit_clause import state as run_state
from isat_engine.unit_clause.inner_loop import inner_loop
from isat_engine.unit_clause.two_isat import refutes
from tests.engine.helpers import INTERPRETED, messy_clauses

LOW, HIGH, MIDDLE = (0, 0.2), (0.8, 1), (0.4, 0.6)


def one_run(n, clauses, seed=0, repair=True):
    """Run the inner loop once, from the free variable 0."""
    formula = Formula.from_clauses(n, [[(x, *ends) for x, ends in clause] for clause in clauses])
    state = run_state.new_state(formula, group_by_variable(formula, INTERPRETED), seed, repair, False)
    run_state.take_census(state)
    inner_loop(state, 0)
    counts = state.tally[run_state.FLAG_LONG_CLAUSE :]
    flags = {name for name, count in zip(run_state.FLAG_NAMES, counts, strict=True) if count}
    return formula, state, flags


# x0 = 1/2 forces x1 high, which forces x2 both low and high.
FATALITY = [[(0, LOW), (1, HIGH)], [(1, LOW), (2, LOW)], [(1, LOW), (2, HIGH)]]


@pytest.mark.parametrize("seed", range(4))
def test_repair_undoes_a_fatality(seed):
    formula, state, flags = one_run(3, FATALITY, seed)
    assert (state.tally[run_state.REPAIRS], flags) == (1, set())
    assert list(state.value[:2]) == [0.2, 0.2]
    assert formula.satisfied_by(state.value)


def test_without_repair_the_fatality_leaves_an_empty_clause():
    _, state, _ = one_run(3, FATALITY, repair=False)
    assert (state.tally[run_state.REPAIRS], state.census[0]) == (0, 1)


@pytest.mark.parametrize(
    ("extra", "flag"),
    [
        ([[(0, MIDDLE), (1, LOW), (3, LOW)]], "long_clause"),  # a blue 3-clause
        ([[(0, MIDDLE), (1, MIDDLE)]], "cycle"),  # a second edge between x0 and x1
        ([[(0, MIDDLE), (2, MIDDLE)]], "cycle"),  # the current variable is in a blue clause
        ([[(1, LOW), (2, MIDDLE)]], "three_red"),
        ([[(0, MIDDLE), (3, LOW)], [(0, MIDDLE), (3, HIGH)]], "phase_two"),
    ],
)
def test_each_flag(extra, flag):
    assert one_run(4, FATALITY + extra)[2] == {flag}


def test_a_flag_is_no_failure():
    formula, state, flags = one_run(2, [[(0, LOW), (1, (0.7, 1))]] * 3)
    assert flags == {"three_red"}
    assert formula.satisfied_by(state.value)


def test_an_empty_clause_needs_a_flag():
    """The paper's Lemma 1."""
    failures = 0
    for seed in range(400):
        stats = (result := solve(random_formula(40, 3.0, seed=seed), "unit-clause", seed)).stats
        assert result.status != "unsat"
        if stats["handoff_clauses"] is None:
            failures += 1
            assert stats["flags"] > 0
    assert failures > 50


def test_success_rates_match_the_published_bound():
    def solved(ratio, **options):
        formulas = (random_formula(10_000, ratio, seed=seed) for seed in range(100))
        return sum(solve(formula, "unit-clause", **options).status == "sat" for formula in formulas)

    assert solved(2.0) >= 90
    assert solved(2.0, repair=False) <= 80
    assert solved(2.7) == 0


def test_hand_off_comes_where_the_equations_put_it():
    stats = solve(random_formula(100_000, 2.0, seed=1), "unit-clause").stats
    assert stats["handoff_variables"] / 100_000 == pytest.approx(0.499, abs=0.01)
    assert stats["handoff_clauses"] / stats["handoff_variables"] == pytest.approx(50 / 39, abs=0.001)


def test_certificate_uses_clauses_that_are_unsatisfiable_alone():
    rng = random.Random(5)
    checked = 0
    for _ in range(60):
        clauses = messy_clauses(rng, 30, 120, [2])
        formula = Formula.from_clauses(30, clauses)
        result = solve(formula, "unit-clause")
        if result.status == "unsat":
            checked += 1
            cycle = result.stats["certificate"]
            used = Formula.from_clauses(30, [clauses[forced // 2] for _, forced in cycle])
            assert solve(used, "cdcl").status == "unsat"
            assert not refutes(formula, cycle[:1])
    assert checked > 10


def test_two_isat_at_a_hub_and_along_a_chain():
    size = 30_000
    hub = [[(0, i / size, (i + 0.5) / size), (i, 0, 0.1)] for i in range(1, size)]
    hub += [[(i, 0.9, 1)] for i in (7, 29_000)]
    assert solve(Formula.from_clauses(size, hub[:-1]), "unit-clause").status == "sat"
    assert solve(Formula.from_clauses(size, hub), "unit-clause").status == "unsat"
    chain = [[(0, *HIGH)], [(size, *LOW)]] + [[(i, *LOW), (i + 1, *HIGH)] for i in range(size)]
    assert solve(Formula.from_clauses(size + 1, chain), "unit-clause").status == "unsat"


def test_auto_takes_back_a_failed_run():
    formulas = [random_formula(10_000, 2.2, seed=seed) for seed in range(40)]
    alone, in_auto = (
        [solve(formula, engine).solved_by for formula in formulas].count("unit-clause")
        for engine in ("unit-clause", "auto")
    )
    assert in_auto >= alone + 5
