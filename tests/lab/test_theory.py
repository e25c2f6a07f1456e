import math
from itertools import combinations

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from isat_engine import InputError, theory
from isat_engine.lab.equations import Flow, bound
from isat_engine.lab.sampling import deepest_overlaps

TABLE_2 = [2.3, 3.75, 6.25, 10.5, 18.5, 32.5]  # Ballerstein and Theis, rounded down
BOUNDS = [2.3355, 3.8414, 6.3776, 10.8387, 18.8036, 33.1703]  # from the full system of k - 2 equations


def test_bounds_and_constants():
    result = theory()
    bounds = [row["bound"] for row in result.bounds]
    assert bounds == pytest.approx(BOUNDS, abs=2e-4)
    assert all(published < ours < 1.04 * published for published, ours in zip(TABLE_2, bounds, strict=True))
    for row in result.constants:
        assert abs(row["estimate"] - row["value"]) < 4 * row["standard_error"]


def test_the_curve_solves_the_papers_equation():
    def slope(x, y):
        return (-18 * 2.3 * x**4 + 2 * y * (12 * x - y)) / (x * (12 * x - y))

    x = np.array([0.9, 0.7, 0.5])
    flow = Flow(3, 2.3)
    assert flow.clauses(2, x) == pytest.approx(
        solve_ivp(slope, (1, 0.5), [0], t_eval=x, rtol=1e-9).y[0], abs=1e-5
    )
    assert flow.clauses(3, x) == pytest.approx(2.3 * x**3)
    assert (flow.handoff(), Flow(3, 2.0).handoff()) == pytest.approx((0.415, 0.499), abs=1e-3)


def test_either_side_of_the_bound():
    assert theory(ratio=1.0, n=50).prediction["handoff"] == 1
    above = theory(ratio=2.4).prediction
    assert above["handoff"] is None
    assert 13 * above["curve"][-1]["y2"] == pytest.approx(12 * above["breakdown"])
    assert Flow(60, 0.999 * bound(60)).breakdown() is None
    assert Flow(60, 1.001 * bound(60)).breakdown()


@pytest.mark.parametrize(("k", "ratio"), [(3, 2.0), (5, 5.5)])
def test_a_real_run_stays_on_the_curve(k, ratio):
    result = theory(k, ratio, n=100_000, seed=1)
    assert len(result.run["trace"]) > 200
    assert result.run["deviation"] < 0.01
    assert result.run["handoff"] == pytest.approx(result.prediction["handoff"], abs=0.01)


def test_deepest_overlaps_agree_with_brute_force():
    rng = np.random.default_rng(0)
    owner = np.sort(rng.integers(50, size=200))
    low, high = np.sort(rng.integers(5, size=(2, 200)) / 4, axis=0)
    expected = [max(np.sum((owner == o) & (low <= x) & (x <= high)) for x in low) for o in range(50)]
    assert deepest_overlaps(50, owner, low, high).tolist() == expected


def test_xi_agrees_with_its_definition():
    rng = np.random.default_rng(0)

    def largest_subset():
        own, *others = np.sort(rng.random((1 + rng.poisson(2), 2))).tolist()
        subsets = ([own, *subset] for size in range(len(others) + 1) for subset in combinations(others, size))
        return max(
            len(chosen) - 1 for chosen in subsets if max(i[0] for i in chosen) <= min(i[1] for i in chosen)
        )

    sample = [largest_subset() for _ in range(5000)]
    zero, two = theory(xi=[0, 2]).xi
    assert zero["estimate"] == 0
    assert two["estimate"] == pytest.approx(np.mean(sample), abs=4 * np.std(sample) / math.sqrt(len(sample)))


@pytest.mark.parametrize(
    "options", [{"k": 2}, {"k": 10**6}, {"n": 10}, {"k": [3, 4], "ratio": 2}, {"xi": 1, "k": 3}, {"xi": []}]
)
def test_bad_questions(options):
    with pytest.raises(InputError):
        theory(**options)
