"""Quantities of random intervals, estimated from samples."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isat_engine.formula import Floats, Ints
from isat_engine.lab.generators import uniform_intervals
from isat_engine.lab.tables import Row

_BATCH = 1 << 18  # intervals
_QUEUE_RATE = Fraction(1, 2)


def constants(samples: int, seed: int) -> list[Row]:
    """The constants of the paper's analysis, each beside an estimate that does not use it."""
    random = np.random.default_rng(seed)
    (low, other_low), (high, other_high) = uniform_intervals(random, (2, samples))
    chosen = np.clip(0.5, low, high)
    miss = _miss(chosen)
    table: list[tuple[str, Fraction, NDArray[Any]]] = [
        ("P(1/2 in I)", Fraction(1, 2), chosen == 0.5),
        ("P(I and J are disjoint)", Fraction(1, 3), (high < other_low) | (other_high < low)),
        ("P(xbar(I) in J)", Fraction(11, 24), (other_low <= chosen) & (chosen <= other_high)),
        ("E P", Fraction(13, 24), miss),
        ("E P^2", Fraction(3, 10), miss**2),
        (
            f"busy period, a = 1, lambda = {_QUEUE_RATE}",
            1 / (1 - Fraction(13, 12) * _QUEUE_RATE),
            _busy_periods(random, samples),
        ),
    ]
    return [
        {"name": name, "exact": str(exact), "value": float(exact), **_mean(x)} for name, exact, x in table
    ]


def xi(rate: float, samples: int, seed: int) -> Row:
    """ξ(λ): the most of Poisson(λ) random intervals that one point of another random interval lies in."""
    random = np.random.default_rng(seed)
    batch = max(1, int(_BATCH / (1 + rate)))
    depths = []
    for done in range(0, samples, batch):
        count = min(batch, samples - done)
        own_low, own_high = uniform_intervals(random, (count,))
        owner = np.repeat(np.arange(count), random.poisson(rate, count))
        low, high = uniform_intervals(random, owner.shape)
        # Intervals that meet pairwise share a point, so those that meet I0 need not be cut down to it.
        meets = (low <= own_high[owner]) & (own_low[owner] <= high)
        depths.append(deepest_overlaps(count, owner[meets], low[meets], high[meets]))
    return {"lambda": rate, **_mean(np.concatenate(depths)), "nearest_half": 11 / 24 * rate}


def deepest_overlaps(count: int, owner: Ints, low: Floats, high: Floats) -> Ints:
    """For each owner, the most of its intervals that share a point. `owner` is sorted."""
    opens, closes = np.sort(2 * owner + low), np.sort(2 * owner + high)
    deepest = np.zeros(count, np.int64)
    np.maximum.at(deepest, owner, np.arange(1, len(opens) + 1) - np.searchsorted(closes, opens))
    return deepest


def _miss(value: Floats) -> Floats:
    """The paper's P: the chance that a random interval misses the value."""
    return 1 - 2 * value * (1 - value)


def _busy_periods(random: np.random.Generator, samples: int) -> Ints:
    """The paper's queue of 1-clauses: serving one brings Poisson(2 λ P) more."""
    served, waiting = np.zeros(samples, np.int64), np.arange(samples)
    while len(waiting):
        served += np.bincount(waiting, minlength=samples)
        chosen = np.clip(0.5, *uniform_intervals(random, waiting.shape))
        waiting = np.repeat(waiting, random.poisson(2 * float(_QUEUE_RATE) * _miss(chosen)))
    return served


def _mean(sample: NDArray[Any]) -> Row:
    error = sample.std(ddof=1) / math.sqrt(len(sample))
    return {"estimate": float(sample.mean()), "standard_error": float(error)}
