"""The maximal cliques of each variable's intervals.

Any value can be moved into a maximal clique without falsifying a literal, so for satisfiability a
variable has just these few values, in order, and each literal is true on a run of them.
"""

from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Ints
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.primitives import sort_prefix
from isat_engine.kernels.runner import Runner, kernel


class Cliques(NamedTuple):
    """Every variable has at least one clique; they count from 0 within the variable."""

    start: Ints  # variable v owns point[start[v]:start[v + 1]]
    point: Floats  # a value inside the clique
    span: Ints  # occurrence i is true on the cliques span[2i] to span[2i + 1]


def find_cliques(occurrences: Occurrences, runner: Runner) -> Cliques:
    n, size = len(occurrences.start) - 1, len(occurrences.clause)
    cliques = Cliques(np.zeros(n + 1, np.int32), np.empty(size + n), np.empty(2 * size, np.int32))
    lows, highs = np.empty(occurrences.widest), np.empty(occurrences.widest)
    runner.run(size, _sweep_all, occurrences, cliques, lows, highs)
    return cliques


def values_at(cliques: Cliques, chosen: Ints) -> Floats:
    """The assignment in which each variable lies in its chosen clique."""
    return np.take(cliques.point, cliques.start[:-1] + chosen)


@kernel
def _sweep_all(occurrences: Occurrences, cliques: Cliques, lows: Floats, highs: Floats) -> None:
    ends, point = occurrences.ends, cliques.point
    for variable in range(len(occurrences.start) - 1):
        first = occurrences.start[variable]
        degree = occurrences.start[variable + 1] - first
        for index in range(degree):
            lows[index] = ends[2 * (first + index)]
            highs[index] = ends[2 * (first + index) + 1]
        base = cliques.start[variable]
        count = _sweep(lows, highs, degree, point, base)
        cliques.start[variable + 1] = base + count
        for place in range(first, first + degree):
            cliques.span[2 * place] = _points_below(point, base, count, ends[2 * place], False)
            cliques.span[2 * place + 1] = _points_below(point, base, count, ends[2 * place + 1], True) - 1


@kernel
def _sweep(lows: Floats, highs: Floats, degree: int, point: Floats, base: int) -> int:
    """Write the cliques' points from `base` on and count them: one wherever a high follows a low."""
    if degree == 0:
        point[base] = 0.5
        return 1
    sort_prefix(lows, degree)
    sort_prefix(highs, degree)
    count = closed = 0
    for opened in range(degree):
        while highs[closed] < lows[opened]:
            closed += 1
        point[base + count] = (lows[opened] + highs[closed]) / 2
        count += opened + 1 == degree or highs[closed] < lows[opened + 1]
    return count


@kernel
def _points_below(point: Floats, base: int, count: int, value: float, inclusive: bool) -> int:
    """A branch-free bisection."""
    below = 0
    while count > 0:
        half = (count + 1) >> 1
        probe = point[base + below + half - 1]
        below += half * (probe <= value if inclusive else probe < value)
        count >>= 1
    return below
