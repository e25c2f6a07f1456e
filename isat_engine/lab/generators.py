"""Seeded random formulas."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from isat_engine.errors import InputError, non_negative, whole_number
from isat_engine.formula import MAX_SIZE, Floats, Formula, Ints


def random_formula(
    n: int,
    ratio: float,
    k: int = 3,
    seed: int = 0,
    *,
    regular: bool = False,
    levels: int | None = None,
    planted: bool = False,
) -> Formula:
    """`round(ratio * n)` clauses on k distinct variables each; by default in the paper's uniform model.

    `regular` intervals reach 0 or 1. With `levels`, their ends lie on that many evenly spaced values,
    and none is the whole range. `planted` draws only clauses that a hidden assignment satisfies, which
    `generate` returns.
    """
    return ensemble(n, ratio, k, regular, levels, planted).draw(seed)[0]


class Ensemble(NamedTuple):
    """A distribution of formulas. Build one with `ensemble`, which checks its input."""

    n: int
    ratio: float
    k: int
    regular: bool
    levels: int | None
    planted: bool

    @property
    def m(self) -> int:
        return round(self.ratio * self.n)

    def draw(self, seed: int) -> tuple[Formula, Floats | None]:
        """A formula, and the assignment planted in it."""
        random = np.random.default_rng(whole_number("seed", seed, 0))
        variables, low, high = self._clauses(random, self.m)
        hidden = self._plant(random, variables, low, high) if self.planted else None
        starts = np.arange(0, self.m * self.k + 1, self.k, dtype=np.int32)
        return Formula(self.n, starts, variables.ravel(), low.ravel(), high.ravel()), hidden

    def _clauses(self, random: np.random.Generator, m: int) -> tuple[Ints, Floats, Floats]:
        variables = _distinct(random, self.n, m, self.k)
        if self.regular:
            return variables, *_regular_intervals(random, variables.shape, self.levels)
        if self.levels:
            return variables, *_level_intervals(random, variables.shape, self.levels)
        return variables, *uniform_intervals(random, variables.shape)

    def _plant(self, random: np.random.Generator, variables: Ints, low: Floats, high: Floats) -> Floats:
        """Redraw false clauses whole. Mending one literal would favour clauses with a single true one."""
        levels = self.levels
        hidden = random.integers(levels, size=self.n) / (levels - 1) if levels else random.random(self.n)
        rows = np.arange(self.m)
        while True:
            values = hidden[variables[rows]]
            rows = rows[~((low[rows] <= values) & (values <= high[rows])).any(axis=1)]
            if not len(rows):
                return hidden
            variables[rows], low[rows], high[rows] = self._clauses(random, len(rows))


def ensemble(n: int, ratio: float, k: int, regular: bool, levels: int | None, planted: bool) -> Ensemble:
    n, k, ratio = whole_number("n", n, 1), whole_number("k", k, 1), non_negative("ratio", ratio)
    if k > n:
        raise InputError(f"a clause needs k = {k} distinct variables, but n is {n}")
    if n > MAX_SIZE or ratio > MAX_SIZE or round(ratio * n) * k > MAX_SIZE:
        raise InputError(f"a formula holds at most {MAX_SIZE:,} variables and literals")
    if levels is not None and (levels := whole_number("levels", levels, 2)) > MAX_SIZE:
        raise InputError(f"levels must be at most {MAX_SIZE:,}, not {levels}")
    return Ensemble(n, ratio, k, bool(regular), levels, bool(planted))


def _distinct(random: np.random.Generator, n: int, m: int, k: int) -> Ints:
    """Each column draws a rank among the n numbers that its row has not taken, so nothing is redrawn."""
    chosen = np.empty((k, m), np.int32)
    for column in range(k):
        chosen[column] = random.integers(n - column, size=m, dtype=np.int32)
    for column in range(k - 2, -1, -1):
        chosen[column + 1 :] += chosen[column + 1 :] >= chosen[column]
    return np.ascontiguousarray(chosen.T)


def uniform_intervals(random: np.random.Generator, shape: tuple[int, ...]) -> tuple[Floats, Floats]:
    one, other = random.random(shape), random.random(shape)
    return np.minimum(one, other), np.maximum(one, other, out=other)


def _regular_intervals(
    random: np.random.Generator, shape: tuple[int, ...], levels: int | None
) -> tuple[Floats, Floats]:
    """One side of a random cut, which falls between two levels if there are any."""
    if levels:
        cut = random.integers(1, levels, size=shape)
        below, above = (cut - 1) / (levels - 1), cut / (levels - 1)
    else:
        below = above = random.random(shape)
    upward = random.integers(2, size=shape, dtype=np.bool_)
    return np.where(upward, above, 0.0), np.where(upward, 1.0, below)


def _level_intervals(
    random: np.random.Generator, shape: tuple[int, ...], levels: int
) -> tuple[Floats, Floats]:
    """An interval lies between two of the levels + 1 gaps, so all intervals are equally likely."""
    first, last = np.zeros(shape, np.int32), np.full(shape, levels - 1, np.int32)
    whole = np.arange(first.size)
    while len(whole):
        one, other = _distinct(random, levels + 1, len(whole), 2).T
        first.flat[whole], last.flat[whole] = np.minimum(one, other), np.maximum(one, other) - 1
        whole = whole[np.abs(one - other) == levels]
    return first / (levels - 1), last / (levels - 1)
