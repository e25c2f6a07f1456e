"""Survey propagation (Braunstein, Mézard and Zecchina) for intervals, to guide the walk near the threshold.

A clause warns a variable when its other literals are all ruled out. The warnings that a variable
gets leave it a stretch of cliques, and a survey is the chance of a warning over clusters of solutions.
Decimation cuts off the cliques that the surveys find least needed. It may cut off every solution,
so failure on the narrowed formula proves nothing.
"""

from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Formula, Ints
from isat_engine.kernels.cliques import Cliques, values_at
from isat_engine.kernels.instructions import prefetch
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.runner import Runner, kernel

_SETTLED, _FINEST = 0.2, 1e-3  # a message's mean change in a sweep, as a multiple of the share; its least
_FIRST_SWEEPS, _SWEEPS = 40, 4  # the most in a round
_MOST_UNSETTLED_ROUNDS = 15
_NO_BIAS = 0.01
_NEVER_QUITE = 1e-7  # keeps a certain warning from dividing by zero


class Narrowed(NamedTuple):
    formula: Formula
    floor: Floats  # a solution of `formula`, clipped to these bounds, solves the original
    ceiling: Floats


class _Surveys(NamedTuple):
    starts: Ints  # as in Formula
    occurrences: Occurrences
    cliques: Cliques
    literal: Ints  # for each occurrence, its literal
    first: Ints  # for each variable, the window of cliques that remain
    last: Ints
    ruled_out: Floats  # for each literal, the chance that other clauses' warnings exclude it
    bias: Floats  # for the gap after each clique: the chance of lying above it less that of lying below
    quiet: Floats  # scratch, by occurrence: the chance of no warning
    opening: Floats  # scratch, by clique: the chance of no warning that starts there
    closing: Floats  # the same for warnings that end there
    below: Floats  # scratch, by clique: the weight of stretches wholly below it
    above: Floats


def decimate(
    formula: Formula, occurrences: Occurrences, cliques: Cliques, runner: Runner, share: float
) -> tuple[Narrowed | None, bool]:
    """Cut that share of the gaps between cliques in each round, until the surveys have no more advice.

    Returns a smaller and usually much easier formula, or None if the advice was wrong or there was
    none; and whether the surveys kept settling.
    """
    size, counts = len(formula.variables), np.diff(cliques.start)
    literal = np.empty(size, np.int32)
    literal[occurrences.slot] = np.arange(size)
    surveys = _Surveys(
        formula.starts,
        occurrences,
        cliques,
        literal,
        np.zeros_like(counts),
        counts - 1,
        np.full(size, 0.45),
        np.zeros(cliques.start[-1]),
        *np.empty((5, occurrences.widest + 1)),
    )
    owner = np.repeat(np.arange(formula.n), counts)
    rounds = unsettled = 0
    tolerance = max(_SETTLED * share, _FINEST)
    while unsettled < _MOST_UNSETTLED_ROUNDS:
        sweeps = range(_SWEEPS if rounds else _FIRST_SWEEPS)
        unsettled += not any(runner.run(size, _sweep, surveys) < tolerance for _ in sweeps)
        biased = np.flatnonzero(np.abs(surveys.bias) > _NO_BIAS)
        if not len(biased):
            break
        wanted = min(int(share * (surveys.last - surveys.first).sum()), len(biased) - 1)
        gaps = biased[np.argpartition(-np.abs(surveys.bias[biased]), wanted)[: wanted + 1]]
        variables, up = owner[gaps], surveys.bias[gaps] > 0
        clique = gaps - cliques.start[variables]
        np.maximum.at(surveys.first, variables[up], clique[up] + 1)
        np.minimum.at(surveys.last, variables[~up], clique[~up])
        rounds += 1
    settled = rounds > 0 and unsettled < _MOST_UNSETTLED_ROUNDS
    return _narrowed(formula, surveys) if rounds else None, settled


def _narrowed(formula: Formula, surveys: _Surveys) -> Narrowed | None:
    floor, ceiling = values_at(surveys.cliques, surveys.first), values_at(surveys.cliques, surveys.last)
    bottom, top = floor[formula.variables], ceiling[formula.variables]
    low, high = np.maximum(formula.low, bottom), np.minimum(formula.high, top)
    clause = np.repeat(np.arange(formula.m), formula.lengths)
    satisfied = np.bincount(clause[(low == bottom) & (high == top)], minlength=formula.m) > 0
    kept = (low <= high) & ~satisfied[clause]
    lengths = np.bincount(clause[kept], minlength=formula.m)[~satisfied]
    if not lengths.all():
        return None
    starts = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    return Narrowed(
        Formula(formula.n, starts, formula.variables[kept], low[kept], high[kept]), floor, ceiling
    )


@kernel
def _sweep(surveys: _Surveys) -> float:
    """Update every message once, and return their mean change."""
    change = 0.0
    for variable in range(len(surveys.first)):
        _gather_warnings(surveys, variable)
        change += _answer(surveys, variable, _weigh_stretches(surveys, variable))
    return change / len(surveys.literal)


@kernel
def _gather_warnings(surveys: _Surveys, variable: int) -> None:
    occurrences, span = surveys.occurrences, surveys.cliques.span
    first, last = surveys.first[variable], surveys.last[variable]
    for clique in range(first, last + 1):
        surveys.opening[clique] = surveys.closing[clique] = 1.0
    for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
        ahead = min(place + 16, len(surveys.literal) - 1)
        prefetch(surveys.ruled_out, surveys.literal[ahead])
        prefetch(surveys.starts, occurrences.clause[ahead])
        if span[2 * place] > last or span[2 * place + 1] < first:
            continue
        clause, warning = occurrences.clause[place], 1.0 - _NEVER_QUITE
        for other in range(surveys.starts[clause], surveys.starts[clause + 1]):
            warning *= 1.0 if other == surveys.literal[place] else surveys.ruled_out[other]
        surveys.quiet[place - occurrences.start[variable]] = 1.0 - warning
        surveys.opening[max(span[2 * place], first)] *= 1.0 - warning
        surveys.closing[min(span[2 * place + 1], last)] *= 1.0 - warning


@kernel
def _weigh_stretches(surveys: _Surveys, variable: int) -> float:
    """Fill `below` and `above`, and return the chance that the warnings agree.

    A stretch is counted at its last clique for `below`, and at its first for `above`.
    """
    first, last = surveys.first[variable], surveys.last[variable]
    none_later = 1.0
    for clique in range(last, first - 1, -1):
        surveys.above[clique] = none_later
        none_later *= surveys.opening[clique]
    none_earlier, total = 1.0, 0.0
    for clique in range(first, last + 1):
        allowed = none_earlier * surveys.above[clique]
        surveys.above[clique] = allowed * (1.0 - surveys.opening[clique])
        surveys.below[clique] = total
        total += allowed * (1.0 - surveys.closing[clique] if clique < last else 1.0)
        none_earlier *= surveys.closing[clique]
    beyond = 0.0
    for clique in range(last, first - 1, -1):
        surveys.above[clique], beyond = beyond, beyond + surveys.above[clique]
    return total + 1e-300  # the products can underflow


@kernel
def _answer(surveys: _Surveys, variable: int, total: float) -> float:
    occurrences, span = surveys.occurrences, surveys.cliques.span
    first, last = surveys.first[variable], surveys.last[variable]
    change = 0.0
    for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
        ruled_out = 1.0
        if span[2 * place] <= last and span[2 * place + 1] >= first:
            outside = (
                surveys.below[max(span[2 * place], first)] + surveys.above[min(span[2 * place + 1], last)]
            )
            # Only the stretches outside carry this clause's own factor, which a message must leave out.
            inside = max(total - outside, 0.0) * surveys.quiet[place - occurrences.start[variable]]
            ruled_out = outside / (outside + inside + 1e-300)
        change += abs(ruled_out - surveys.ruled_out[surveys.literal[place]])
        surveys.ruled_out[surveys.literal[place]] = ruled_out
    base = surveys.cliques.start[variable]
    for gap in range(surveys.cliques.start[variable + 1] - base):
        inside_window = first <= gap < last
        surveys.bias[base + gap] = (
            (surveys.above[gap] - surveys.below[gap + 1]) / total if inside_window else 0.0
        )
    return change
