"""Algorithm 1: set free variables until the rest is sparse enough for 2-iSAT."""

from typing import Any

import numpy as np

from isat_engine.formula import Formula, Ints
from isat_engine.kernels.instructions import prefetch
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.primitives import random_below
from isat_engine.kernels.runner import Runner, kernel
from isat_engine.result import Result
from isat_engine.unit_clause.inner_loop import NONE, inner_loop
from isat_engine.unit_clause.repair import undo_run
from isat_engine.unit_clause.state import (
    FLAG_LONG_CLAUSE,
    FLAG_NAMES,
    FREE_STEPS,
    LONG,
    REPAIRS,
    SATISFIED,
    TRACED,
    UNSET,
    USED,
    State,
    new_state,
    prefetch_clauses,
    prefetch_occurrences,
    take_census,
)
from isat_engine.unit_clause.two_isat import solve_two_isat

NAME = "unit-clause"
HAND_OFF_RATIO = 50 / 39  # the paper's c'
TRACE_POINTS = 500


def solve_unit_clause(
    formula: Formula,
    occurrences: Occurrences,
    runner: Runner,
    seed: int,
    *,
    repair: bool = True,
    greedy: bool = False,
    trace: bool = False,
    undos: int = 0,
) -> Result:
    """The paper's algorithm. It says "unsat" only where it made no choice and dropped no literal.

    `undos` goes beyond the paper: that many runs which end in an empty clause are taken back.
    """
    state = new_state(formula, occurrences, seed, repair, greedy)
    work = len(formula.variables)
    if not formula.lengths.all():
        return Result("unsat", None, NAME, _stats(state, None))
    if formula.lengths.max(initial=0) <= 2:
        values, cycle = solve_two_isat(formula, runner)
        stats = _stats(state, formula)
        if values is None:
            return Result("unsat", None, NAME, stats | {"certificate": cycle})
        return Result("sat", values, NAME, stats)

    points = np.empty(3 * (TRACE_POINTS + 2), np.int64)
    runner.run(work, _outer_loop, state, np.arange(formula.n, dtype=np.int32), points, undos)
    traced = {"trace": points[: 3 * state.tally[TRACED]].reshape(-1, 3).tolist()} if trace else {}
    if state.census[0] > 0:
        return Result("unknown", stats=_stats(state, None) | traced)

    kept = np.empty(2 * state.census.sum(), np.int32)
    runner.run(work, _keep_two_literals, state, kept)  # (o-4)
    starts = np.arange(0, len(kept) + 1, 2, dtype=np.int32)
    rest = Formula(formula.n, starts, formula.variables[kept], formula.low[kept], formula.high[kept])
    values, _ = solve_two_isat(rest, runner)  # (o-5)
    stats = _stats(state, rest) | traced
    if values is None:
        return Result("unknown", stats=stats)
    return Result("sat", np.where(state.when == UNSET, values, state.value), NAME, stats)


def _stats(state: State, handed_off: Formula | None) -> dict[str, Any]:
    flags = state.tally[FLAG_LONG_CLAUSE:].tolist()
    unused = len(state.value) - int(state.tally[USED])
    return {
        "free_steps": int(state.tally[FREE_STEPS]),
        "repairs": int(state.tally[REPAIRS]),
        "flags": sum(flags),
        "flags_by_kind": dict(zip(FLAG_NAMES, flags, strict=True)),
        "handoff_variables": None if handed_off is None else unused,
        "handoff_clauses": None if handed_off is None else handed_off.m,
    }


@kernel
def _outer_loop(state: State, order: Ints, points: Ints, undos: int) -> None:
    """After: some clause is empty, or none is red and the rest are ready to hand off."""
    n = len(order)
    for position in range(n - 1, 0, -1):  # (o-3.1), drawn in advance so that memory can be prefetched
        other = random_below(state.random, position + 1)
        order[position], order[other] = order[other], order[position]
    take_census(state)
    position, variable = 0, NONE  # the first pass services the 1-clauses of the input
    while True:
        root = state.tally[USED]
        inner_loop(state, variable)
        if state.census[0] > 0 and variable != NONE and undos > 0:
            undos -= 1
            undo_run(state, root)
        unused = n - state.tally[USED]
        remaining = state.census[2] + state.census[3] + state.census[LONG]
        done = state.census[0] > 0 or remaining <= HAND_OFF_RATIO * unused  # (o-3)
        if done or state.tally[USED] * TRACE_POINTS >= state.tally[TRACED] * n:
            row = 3 * state.tally[TRACED]
            points[row], points[row + 1], points[row + 2] = unused, state.census[2], state.census[3]
            state.tally[TRACED] += 1
        if done:
            return
        while True:
            if position == n:  # only variables whose runs were undone are left
                return
            _look_ahead(state, order, position)
            variable = order[position]
            position += 1
            if state.when[variable] == UNSET:
                break
        state.tally[FREE_STEPS] += 1


@kernel
def _look_ahead(state: State, order: Ints, position: int) -> None:
    """Fetch what the next free variables need, one link of the pointer chain at a time."""
    if position + 6 >= len(order):
        return
    occurrences = state.occurrences
    prefetch(occurrences.start, order[position + 6])
    prefetch(state.when, order[position + 6])
    prefetch_occurrences(occurrences, order[position + 4])
    if state.when[order[position + 2]] == UNSET:
        prefetch_clauses(state, order[position + 2])


@kernel
def _keep_two_literals(state: State, kept: Ints) -> None:
    """Draw two of the open literals of each remaining clause, by reservoir sampling."""
    pair = 0
    for clause in range(len(state.starts) - 1):
        if state.size[clause] == SATISFIED:
            continue
        seen = 0
        for literal in range(state.starts[clause], state.starts[clause + 1]):
            if state.when[state.variables[literal]] == UNSET:
                place = seen if seen < 2 else random_below(state.random, seen + 1)
                if place < 2:
                    kept[pair + place] = literal
                seen += 1
        pair += 2
