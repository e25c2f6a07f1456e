from collections import Counter
from itertools import combinations_with_replacement

import numpy as np
import pytest
from scipy.stats import binom, chisquare

from isat_engine import InputError, generate, random_formula


def test_uniform_intervals_hold_a_point_as_often_as_the_paper_says():
    formula = random_formula(1000, 40, seed=1)
    for x in (0.1, 0.5, 0.8):
        assert np.mean((formula.low <= x) & (x <= formula.high)) == pytest.approx(2 * x * (1 - x), abs=0.006)


def test_regular_intervals_reach_one_end():
    formula = random_formula(1000, 20, regular=True)
    assert ((formula.low == 0) != (formula.high == 1)).all()
    assert np.mean(formula.low == 0) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("regular", [False, True])
@pytest.mark.parametrize("levels", [2, 5])
def test_every_proper_interval_of_levels_is_equally_likely(levels, regular):
    formula = random_formula(100, 50, levels=levels, regular=regular)
    seen = Counter(zip(formula.low.tolist(), formula.high.tolist(), strict=True))
    proper = set(combinations_with_replacement(np.linspace(0, 1, levels).tolist(), 2)) - {(0, 1)}
    assert set(seen) == {(low, high) for low, high in proper if not regular or low == 0 or high == 1}
    assert chisquare(list(seen.values())).pvalue > 0.001


@pytest.mark.parametrize("kind", [{}, {"regular": True}, {"levels": 4}, {"levels": 7, "regular": True}])
@pytest.mark.parametrize("k", [1, 3, 6])
def test_a_planted_assignment_satisfies_its_formula(kind, k):
    made = generate(6, 100, k, 3, planted=True, **kind)
    assert made.formula.satisfied_by(made.assignment)
    assert all(len({literal[0] for literal in clause}) == k for clause in made.formula.clauses())
    assert list(made.formula.clauses()) == list(random_formula(6, 100, k, 3, planted=True, **kind).clauses())


def test_planting_only_conditions_on_the_clause_being_true():
    made = generate(1000, 30, levels=2, planted=True)
    true = (made.assignment[made.formula.variables] == made.formula.low).reshape(-1, 3).sum(axis=1)
    assert chisquare(np.bincount(true)[1:], binom.pmf([1, 2, 3], 3, 0.5) * 8 / 7 * len(true)).pvalue > 0.001


@pytest.mark.parametrize(
    "change", [{"levels": 1}, {"levels": 2**40}, {"ratio": 1e308}, {"n": 10**400}, {"k": 11}]
)
def test_bad_settings(change):
    with pytest.raises(InputError):
        random_formula(**{"n": 10, "ratio": 2} | change)
