"""Seeded random formulas."""

from __future__ import annotations

import numpy as np

from isat_engine.errors import InputError, non_negative, whole_number
from isat_engine.formula import MAX_SIZE, Floats, Formula, Ints


def random_formula(n: int, ratio: float, k: int = 3, seed: int = 0) -> Formula:
    """`round(ratio * n)` clauses on k distinct variables each, in the paper's uniform model."""
    n, k = whole_number("n", n, 1), whole_number("k", k, 1)
    m = round(non_negative("ratio", ratio) * n)
    if k > n:
        raise InputError(f"a clause needs k = {k} distinct variables, but n is {n}")
    if max(n, m * k) > MAX_SIZE:
        raise InputError(f"a formula holds at most {MAX_SIZE:,} variables and literals")
    random = np.random.default_rng(whole_number("seed", seed, 0))
    variables = _distinct_variables(random, n, m, k)
    low, high = _uniform_intervals(random, (m, k))
    starts = np.arange(0, m * k + 1, k, dtype=np.int32)
    return Formula(n, starts, variables.ravel(), low.ravel(), high.ravel())


def _distinct_variables(random: np.random.Generator, n: int, m: int, k: int) -> Ints:
    """Each column draws a rank among the variables that its row has not taken, so nothing is redrawn."""
    chosen = np.empty((k, m), np.int32)
    for column in range(k):
        chosen[column] = random.integers(n - column, size=m, dtype=np.int32)
    for column in range(k - 2, -1, -1):
        chosen[column + 1 :] += chosen[column + 1 :] >= chosen[column]
    return np.ascontiguousarray(chosen.T)


def _uniform_intervals(random: np.random.Generator, shape: tuple[int, int]) -> tuple[Floats, Floats]:
    one, other = random.random(shape), random.random(shape)
    return np.minimum(one, other), np.maximum(one, other, out=other)
