"""The state of a run, and the one step that changes it: giving a variable a value.

A clause's size is its number of distinct unset variables. The paper's colours (its Table 1) are not
stored: a red clause has size 1, and the rest matter only at a fatality, where they are read off
the trail.
"""

from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Formula, Ints
from isat_engine.kernels.instructions import prefetch
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.primitives import random_state, sort_prefix
from isat_engine.kernels.runner import kernel

UNSET = -1
SATISFIED = -1

# Places in State.tally.
USED, RED, REPAIRS, FREE_STEPS, TRACED = range(5)
FLAG_NAMES = ("long_clause", "cycle", "three_red", "phase_two")
FLAG_LONG_CLAUSE, FLAG_CYCLE, FLAG_THREE_RED, FLAG_PHASE_TWO = range(5, 9)

LONG = 4  # State.census lumps together the clauses of this size and more


class State(NamedTuple):
    starts: Ints  # as in Formula
    variables: Ints  # as in Formula
    occurrences: Occurrences
    value: Floats  # for each set variable, its value
    when: Ints  # for each variable, its place on the trail, or UNSET
    trail: Ints  # the tally[USED] set variables, oldest first
    serviced: Ints  # for each place on the trail, its red clause: the edge to its parent in G
    size: Ints  # for each clause, its size, or SATISFIED
    unset: Ints  # for each unsatisfied clause, the xor of its unset variables; beside `size` in memory
    census: Ints  # how many unsatisfied clauses have each size: the paper's Y0, Y1, Y2, Y3
    red: Ints  # tally[RED] clauses that turned red; some have been satisfied since
    tally: Ints
    random: Ints
    lows: Floats  # scratch for choose_value
    highs: Floats
    repair: bool
    greedy: bool


def new_state(formula: Formula, occurrences: Occurrences, seed: int, repair: bool, greedy: bool) -> State:
    # Two spare rows keep the columns strided even for a tiny formula, so that numba sees one type.
    size, unset = np.zeros((formula.m + 2, 2), np.int32).T
    return State(
        formula.starts,
        formula.variables,
        occurrences,
        value=np.full(formula.n, 0.5),
        when=np.full(formula.n, UNSET, np.int32),
        trail=np.empty(formula.n, np.int32),
        serviced=np.empty(formula.n, np.int32),
        size=size,
        unset=unset,
        census=np.zeros(LONG + 1, np.int64),
        # A clause turns red once, and at most once more after a repair.
        red=np.empty(2 * formula.m, np.int32),
        tally=np.zeros(FLAG_PHASE_TWO + 1, np.int64),
        random=random_state(seed),
        lows=np.empty(occurrences.widest),
        highs=np.empty(occurrences.widest),
        repair=repair,
        greedy=greedy,
    )


@kernel
def take_census(state: State) -> None:
    """After: every clause has its size, and the 1-clauses are red."""
    for clause in range(len(state.starts) - 1):
        for literal in range(state.starts[clause], state.starts[clause + 1]):
            state.size[clause] += 1
            state.unset[clause] ^= state.variables[literal]
    occurrences = state.occurrences
    for variable in range(len(state.value)):
        for place in range(occurrences.start[variable] + 1, occurrences.start[variable + 1]):
            if occurrences.clause[place] == occurrences.clause[place - 1]:  # a repeated variable counts once
                state.size[occurrences.clause[place]] -= 1
                state.unset[occurrences.clause[place]] ^= variable
    for clause in range(len(state.starts) - 1):
        _enrol(state, clause, state.size[clause])


@kernel
def prefetch_occurrences(occurrences: Occurrences, variable: int) -> None:
    first = occurrences.start[variable]
    prefetch(occurrences.clause, first)
    prefetch(occurrences.clause, first + 8)
    for line in range(3):
        prefetch(occurrences.ends, 2 * first + 8 * line)


@kernel
def prefetch_clauses(state: State, variable: int) -> None:
    for place in range(state.occurrences.start[variable], state.occurrences.start[variable + 1]):
        prefetch(state.size, state.occurrences.clause[place])


@kernel
def resize(state: State, clause: int, size: int) -> None:
    if state.size[clause] != SATISFIED:
        state.census[min(state.size[clause], LONG)] -= 1
    state.size[clause] = size
    if size != SATISFIED:
        _enrol(state, clause, size)


@kernel
def _enrol(state: State, clause: int, size: int) -> None:
    state.census[min(size, LONG)] += 1
    if size == 1:
        state.red[state.tally[RED]] = clause
        state.tally[RED] += 1
        prefetch_occurrences(state.occurrences, state.unset[clause])


@kernel
def holds(occurrences: Occurrences, place: int, value: float) -> bool:
    true: bool = (occurrences.ends[2 * place] <= value) & (value <= occurrences.ends[2 * place + 1])
    return true


@kernel
def push(state: State, variable: int, value: float, serviced: int) -> None:
    """Put a variable on the trail without touching its clauses."""
    position = state.tally[USED]
    state.tally[USED] += 1
    state.trail[position] = variable
    state.serviced[position] = serviced
    state.when[variable] = position
    state.value[variable] = value


@kernel
def assign(state: State, variable: int, value: float, serviced: int) -> None:
    """(i-10) to (i-13): set a variable, add it to G, and recolour its clauses."""
    push(state, variable, value, serviced)
    occurrences = state.occurrences
    end = occurrences.start[variable + 1]
    for place in range(occurrences.start[variable], end):
        clause = occurrences.clause[place]
        if state.size[clause] == SATISFIED:
            continue
        if holds(occurrences, place, value):
            resize(state, clause, SATISFIED)
        elif place + 1 == end or occurrences.clause[place + 1] != clause:
            state.unset[clause] ^= variable
            resize(state, clause, state.size[clause] - 1)


@kernel
def nearest_half(low: float, high: float) -> float:
    """The paper's x̄(I)."""
    return min(max(0.5, low), high)


@kernel
def value_to_satisfy(state: State, variable: int, clause: int) -> float:
    """The value with which a variable makes a clause true, by its most central literal there."""
    ends = state.occurrences.ends
    best, best_distance = 0, 1.0
    for place in range(state.occurrences.start[variable], state.occurrences.start[variable + 1]):
        if state.occurrences.clause[place] == clause:
            distance = abs(nearest_half(ends[2 * place], ends[2 * place + 1]) - 0.5)
            if distance < best_distance:
                best, best_distance = place, distance
    return choose_value(state, variable, ends[2 * best], ends[2 * best + 1])


@kernel
def choose_value(state: State, variable: int, low: float, high: float) -> float:
    """x̄([low, high]); or, if greedy, the point there that satisfies most open literals."""
    best = nearest_half(low, high)
    if not state.greedy:
        return best
    occurrences, lows, highs = state.occurrences, state.lows, state.highs
    count = 0
    for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
        lows[count] = max(low, occurrences.ends[2 * place])
        highs[count] = min(high, occurrences.ends[2 * place + 1])
        if state.size[occurrences.clause[place]] != SATISFIED and lows[count] <= highs[count]:
            count += 1
    sort_prefix(lows, count)
    sort_prefix(highs, count)
    most = closed = 0
    for opened in range(count):
        while highs[closed] < lows[opened]:
            closed += 1
        depth = opened + 1 - closed
        value = nearest_half(lows[opened], highs[closed])
        if depth > most or (depth == most and abs(value - 0.5) < abs(best - 0.5)):
            most, best = depth, value
    return best
