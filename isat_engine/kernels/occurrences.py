"""A formula's literals, regrouped by variable."""

from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Formula, Ints
from isat_engine.kernels.instructions import prefetch
from isat_engine.kernels.runner import Runner, kernel

_LOOK_AHEAD = 24


class Occurrences(NamedTuple):
    """Within a variable, occurrences keep the order of their clauses."""

    start: Ints  # variable v owns the occurrences start[v]:start[v + 1]
    slot: Ints  # for each literal of the formula, its occurrence
    clause: Ints  # for each occurrence, its clause
    ends: Floats  # occurrence i is the interval [ends[2i], ends[2i + 1]]
    widest: int  # the most occurrences that any variable has


def group_by_variable(formula: Formula, runner: Runner) -> Occurrences:
    size = len(formula.variables)
    found = Occurrences(
        start=np.zeros(formula.n + 1, np.int32),
        slot=np.empty(size, np.int32),
        clause=np.empty(size, np.int32),
        ends=np.empty(2 * size),
        widest=0,
    )
    runner.run(size, _number_slots, formula.variables, found.start, found.slot)
    runner.run_halves(size, _scatter, formula.m, formula.starts, formula.low, formula.high, found)
    return found._replace(widest=int(np.diff(found.start).max(initial=0)))


@kernel
def _number_slots(variables: Ints, start: Ints, slot: Ints) -> None:
    """A counting sort."""
    size = len(variables)
    for literal in range(size):
        start[variables[literal]] += 1
    for variable in range(1, len(start)):
        start[variable] += start[variable - 1]
    for literal in range(size - 1, -1, -1):
        variable = variables[literal]
        start[variable] -= 1
        slot[literal] = start[variable]


@kernel
def _scatter(starts: Ints, low: Floats, high: Floats, found: Occurrences, first: int, end: int) -> None:
    slot, size = found.slot, len(found.slot)
    for clause in range(first, end):
        for literal in range(starts[clause], starts[clause + 1]):
            ahead = slot[min(literal + _LOOK_AHEAD, size - 1)]
            prefetch(found.clause, ahead)
            prefetch(found.ends, 2 * ahead)
            place = slot[literal]
            found.clause[place] = clause
            found.ends[2 * place] = low[literal]
            found.ends[2 * place + 1] = high[literal]
