"""Algorithm 3, path repair, and the conditions under which Phase I raises a flag.

`root` is where Phase I began on the trail: variables from there on are tentative.
"""

from isat_engine.kernels.runner import kernel
from isat_engine.unit_clause.state import (
    FLAG_CYCLE,
    FLAG_LONG_CLAUSE,
    FLAG_THREE_RED,
    REPAIRS,
    SATISFIED,
    UNSET,
    USED,
    State,
    holds,
    push,
    resize,
    value_to_satisfy,
)

NO_FLAG = -1


@kernel
def flag_to_raise(state: State, root: int, current: int, other_red: int) -> int:
    """(i-9.1) to (i-9.3): why a repair of this fatality might leave an empty clause, if it might."""
    occurrences = state.occurrences
    cycle = False
    for position in range(root, state.tally[USED]):
        variable = state.trail[position]
        for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
            clause = occurrences.clause[place]
            gone, tentative, unset, other_unset = _colour(state, clause, root, variable)
            if gone or other_unset:  # deleted, pink or turquoise
                continue
            if tentative > 1 or (tentative == 1 and unset != UNSET):
                return FLAG_LONG_CLAUSE
            if unset == UNSET:
                cycle = cycle or not _is_tree_edge(state, clause, root)
            elif unset == current and state.size[clause] == SATISFIED:  # blue
                cycle = True
    if cycle:
        return FLAG_CYCLE
    return FLAG_THREE_RED if other_red > 1 else NO_FLAG


@kernel
def _colour(state: State, clause: int, root: int, seen_from: int) -> tuple[bool, int, int, bool]:
    """Whether a permanent value satisfies the clause; its other tentative variables (0, 1 or more);
    one of its unset variables; and whether it has a second.
    """
    tentative, last_tentative, unset, other_unset = 0, seen_from, UNSET, False
    for literal in range(state.starts[clause], state.starts[clause + 1]):
        variable = state.variables[literal]
        if state.when[variable] == UNSET:
            if unset != UNSET and unset != variable:
                return False, tentative, unset, True
            unset = variable
        elif state.when[variable] < root:
            if holds(state.occurrences, state.occurrences.slot[literal], state.value[variable]):
                return True, tentative, unset, other_unset
        elif variable != seen_from and variable != last_tentative:
            tentative, last_tentative = tentative + 1, variable
    return False, tentative, unset, other_unset


@kernel
def _is_tree_edge(state: State, clause: int, root: int) -> bool:
    for literal in range(state.starts[clause], state.starts[clause + 1]):
        position = state.when[state.variables[literal]]
        if position >= root and state.serviced[position] == clause:
            return True
    return False


@kernel
def repair_path(state: State, root: int, current: int, serviced: int, rival: int) -> None:
    """Satisfy each clause from `serviced` up to the root by its upper variable, which leaves
    `current` free to satisfy the rival red clause. If no flag was raised, no clause is empty after.
    """
    state.tally[REPAIRS] += 1
    push(state, current, value_to_satisfy(state, current, rival), serviced)  # (r-3)
    variable = current
    while state.when[variable] != root:  # (r-2)
        edge = state.serviced[state.when[variable]]
        variable = _parent(state, root, variable)
        state.value[variable] = value_to_satisfy(state, variable, edge)
    variable = current
    while True:  # (r-4)
        _recolour(state, variable)
        if state.when[variable] == root:
            return
        variable = _parent(state, root, variable)


@kernel
def undo_run(state: State, root: int) -> None:
    """Unset a run's variables. After: the clauses are as they were before it, so none is red."""
    for position in range(root, state.tally[USED]):
        state.when[state.trail[position]] = UNSET
    for position in range(root, state.tally[USED]):
        _recolour(state, state.trail[position])
    state.tally[USED] = root


@kernel
def _parent(state: State, root: int, child: int) -> int:
    """The variable whose value turned red the clause that the child serviced."""
    edge = state.serviced[state.when[child]]
    latest = root
    for literal in range(state.starts[edge], state.starts[edge + 1]):
        if state.variables[literal] != child:
            latest = max(latest, state.when[state.variables[literal]])
    parent: int = state.trail[latest]
    return parent


@kernel
def _recolour(state: State, variable: int) -> None:
    """Work out afresh the size of each clause of a variable whose value changed."""
    occurrences = state.occurrences
    for place in range(occurrences.start[variable], occurrences.start[variable + 1]):
        clause = occurrences.clause[place]
        size = unset = 0
        for literal in range(state.starts[clause], state.starts[clause + 1]):
            other, slot = state.variables[literal], occurrences.slot[literal]
            if state.when[other] == UNSET:
                if slot == occurrences.start[other] or occurrences.clause[slot - 1] != clause:
                    size, unset = size + 1, unset ^ other
            elif holds(occurrences, slot, state.value[other]):
                size = SATISFIED
                break
        state.unset[clause] = unset
        if size != state.size[clause]:
            resize(state, clause, size)
