"""Algorithm 2: service red clauses until there are none."""

from isat_engine.kernels.primitives import random_below
from isat_engine.kernels.runner import kernel
from isat_engine.unit_clause.repair import NO_FLAG, flag_to_raise, repair_path
from isat_engine.unit_clause.state import (
    FLAG_PHASE_TWO,
    FLAG_THREE_RED,
    RED,
    USED,
    State,
    assign,
    choose_value,
    prefetch_clauses,
    value_to_satisfy,
)

NONE = -1


@kernel
def inner_loop(state: State, free_variable: int) -> None:
    """Phase I from a free variable, or Phase II straight away if that is NONE.

    After: no clause is red, or some clause is empty.
    """
    root = state.tally[USED]  # the tree G is the trail from here on
    phase_one = free_variable != NONE
    flag = NO_FLAG
    if phase_one:
        assign(state, free_variable, choose_value(state, free_variable, 0.0, 1.0), NONE)  # (i-3)
    while state.census[1] > 0 and state.census[0] == 0:  # (i-6)
        clause = _take_red_clause(state)  # (i-7)
        variable = state.unset[clause]
        prefetch_clauses(state, variable)
        others, rival = _other_red_clauses(state, variable, clause)  # (i-8)
        if others > 0:  # (i-9): a fatality
            if not phase_one:
                state.tally[FLAG_PHASE_TWO] += 1
            else:
                # A cycle or a long clause stays in G, so one that was found need not be found again.
                if flag in (NO_FLAG, FLAG_THREE_RED):
                    flag = flag_to_raise(state, root, variable, others)
                if flag != NO_FLAG:
                    state.tally[flag] += 1
                if state.repair and others == 1:  # (i-9.4)
                    repair_path(state, root, variable, clause, rival)
                    phase_one = False
                    continue
        assign(state, variable, value_to_satisfy(state, variable, clause), clause)
    state.tally[RED] = 0


@kernel
def _take_red_clause(state: State) -> int:
    while True:
        pick = random_below(state.random, state.tally[RED])
        clause: int = state.red[pick]
        state.tally[RED] -= 1
        state.red[pick] = state.red[state.tally[RED]]
        if state.size[clause] == 1:
            return clause


@kernel
def _other_red_clauses(state: State, variable: int, serviced: int) -> tuple[int, int]:
    """How many other red clauses hold the variable, and one of them."""
    occurrences = state.occurrences
    count, rival = 0, NONE
    for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
        clause = occurrences.clause[place]
        if state.size[clause] == 1 and clause != serviced and clause != rival:
            count, rival = count + 1, clause
    return count, rival
