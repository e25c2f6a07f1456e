"""The differential equations of the unit-clause algorithm (Ballerstein and Theis, section 7), for any k.

Let x be the share of variables still unset, and q the chance that a literal has been set false. A
clause's literals fare independently, so there are y_j = c C(k, j) x^j q^(k - j) clauses of size j for
each variable of the formula. That leaves one equation, dq/dx = -p, of the paper's system of k - 2.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from isat_engine.formula import Floats
from isat_engine.unit_clause.outer_loop import HAND_OFF_RATIO

FREE_MISS = 1 / 2  # the chance that a random interval misses the value of a free step
FORCED_MISS = 13 / 24  # and that of a forced one


class Flow:
    """The course of a run on infinitely many variables, as x falls from 1."""

    def __init__(self, k: int, ratio: float) -> None:
        self.k, self.ratio = k, ratio
        self._solution = solve_ivp(
            lambda x, q: [-self._miss(x, q[0])],
            (1.0, 0.0),
            [0.0],
            dense_output=True,
            max_step=min(0.05, 1 / k),  # the load's peak is about 1/k wide
            rtol=1e-10,
            atol=1e-12,
        ).sol
        self.peak = _root(self._growth, 0.0, 1.0)

    def clauses(self, size: int, x: Any) -> Floats:
        """y_size at x."""
        return np.asarray(self._clauses(size, x, self._solution(x)[0]))

    def load(self, x: Any) -> Floats:
        """13 y2 / 12 x: how many 1-clauses each forced step makes. At 1 the inner loop runs away."""
        return np.asarray(self._load(x, self._solution(x)[0]))

    def breakdown(self) -> float | None:
        """The x at which the load reaches 1, past which the equations mean nothing."""
        return _root(lambda x: self.load(x) - 1, self.peak, 1.0) if self.load(self.peak) >= 1 else None

    def handoff(self) -> float | None:
        """The x at which the rest goes to 2-iSAT, if the run gets that far."""

        def excess(x: Any) -> Any:
            return sum(self.clauses(size, x) for size in range(2, self.k + 1)) - HAND_OFF_RATIO * x

        grid = np.linspace(1.0, self.breakdown() or 1e-9, 2001)
        sparse = np.flatnonzero(excess(grid) <= 0)
        if not len(sparse):
            return None
        return _root(excess, grid[sparse[0]], grid[sparse[0] - 1]) if sparse[0] else 1.0

    def _clauses(self, size: int, x: Any, q: Any) -> Any:
        return self.ratio * (float(math.comb(self.k, size)) * x**size * q ** (self.k - size))

    def _load(self, x: Any, q: Any) -> Any:
        return 2 * FORCED_MISS * self.ratio * math.comb(self.k, 2) * x * q ** (self.k - 2)

    def _miss(self, x: float, q: float) -> float:
        load = min(float(self._load(x, q)), 1.0)
        free = (1 - load) / (1 - load / 13)  # the share of free steps, (12x - 13y2) / (12x - y2)
        return free * FREE_MISS + (1 - free) * FORCED_MISS

    def _growth(self, x: float) -> float:
        """Has the sign of the load's derivative."""
        q = float(self._solution(x)[0])
        return q - (self.k - 2) * x * self._miss(x, q)


def bound(k: int) -> float:
    """The ratio at which the load just touches 1."""

    def overload(log_ratio: float) -> float:
        flow = Flow(k, math.exp(log_ratio))
        return math.log(flow.load(flow.peak))

    def log_bound_if_constant(miss: float) -> float:
        return -math.log(FORCED_MISS * k) - (k - 2) * math.log(miss * (k - 2) / (k - 1))

    return math.exp(_root(overload, log_bound_if_constant(FORCED_MISS), log_bound_if_constant(FREE_MISS)))


def _root(function: Callable[[float], Any], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-10))
