"""The focused walk: pick a false clause, and move one of its variables just far enough to satisfy it."""

from isat_engine.formula import Floats, Formula
from isat_engine.kernels.cliques import Cliques, values_at
from isat_engine.kernels.instructions import lowest_bit, prefetch
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.primitives import random_below, random_word
from isat_engine.kernels.runner import Runner, kernel
from isat_engine.walk.tables import (
    CLIQUE,
    DEGREE,
    FIRST,
    MOST_BROKEN,
    RECORD,
    WORD,
    Tables,
    broken_by,
    mark_false,
    mark_if_sole,
    new_tables,
    true_at,
)

_WORK_PER_MOVE = 10  # in literals visited
_WORK_PER_CALL = 20_000_000  # bounds what a time limit leaves running


class Walk:
    """A search that can be resumed. The formula must have no empty clause."""

    def __init__(
        self, formula: Formula, occurrences: Occurrences, cliques: Cliques, runner: Runner, seed: int
    ) -> None:
        self._tables = new_tables(formula, occurrences, cliques, runner, seed)
        self._cliques, self._runner = cliques, runner
        self._work_per_move = _WORK_PER_MOVE + occurrences.widest // 16
        self.moves = 0

    @property
    def fewest_false(self) -> int:
        return int(self._tables.tally[1])

    def search(self, moves: int) -> Floats | None:
        goal = self.moves + moves
        while self._tables.tally[0] and self.moves < goal:
            now = min(goal - self.moves, _WORK_PER_CALL // self._work_per_move + 1)
            self.moves += self._runner.run(now * _WORK_PER_MOVE, _walk, self._tables, now)
        if self._tables.tally[0]:
            return None
        return values_at(self._cliques, self._tables.record[CLIQUE::RECORD])


@kernel
def _walk(tables: Tables, moves: int) -> int:
    """Returns the number of moves made."""
    for made in range(moves):
        if tables.tally[0] == 0:
            return made
        literal = _choose(tables, tables.false[random_below(tables.random, tables.tally[0])])
        record = RECORD * tables.variables[literal]
        _move(tables, record, _target(tables, record, literal))
        tables.tally[1] = min(tables.tally[1], tables.tally[0])
    return moves


@kernel
def _target(tables: Tables, record: int, literal: int) -> int:
    """The nearest clique that makes a literal true. No farther one breaks fewer clauses."""
    place = tables.slot[literal]
    target: int = min(max(tables.record[record + CLIQUE], tables.span[2 * place]), tables.span[2 * place + 1])
    return target


@kernel
def _choose(tables: Tables, clause: int) -> int:
    first: int = tables.starts[clause]
    length = tables.starts[clause + 1] - first
    total = 0.0
    for index in range(length):
        record = RECORD * tables.variables[first + index]
        prefetch(tables.clause, tables.record[record + FIRST])
        broken = broken_by(tables, record, _target(tables, record, first + index))
        total += tables.weight[min(broken, MOST_BROKEN)]
        tables.chance[index] = total
    drawn = total * random_word(tables.random) / 2.0**32
    chosen = first
    for index in range(length - 1):
        chosen += tables.chance[index] <= drawn
    return chosen


@kernel
def _move(tables: Tables, record: int, target: int) -> None:
    for word in range((tables.record[record + DEGREE] + 31) >> 5):
        before = true_at(tables, record, tables.record[record + CLIQUE], word)
        after = true_at(tables, record, target, word)
        first_place = tables.record[record + FIRST] + 32 * word
        first_bit = 32 * (tables.record[record + WORD] + word)
        changed = before ^ after
        while changed:
            index = lowest_bit(changed)
            changed &= changed - 1
            _recount(
                tables, tables.clause[first_place + index], first_bit + index, 2 * (after >> index & 1) - 1
            )
    tables.record[record + CLIQUE] = target


@kernel
def _recount(tables: Tables, clause: int, bit: int, change: int) -> None:
    """One literal of a clause turned true (+1) or false (-1)."""
    cover = tables.cover
    mark_if_sole(tables, clause)
    if cover[2 * clause] == 0:
        tables.tally[0] -= 1
        last = tables.false[tables.tally[0]]
        tables.false[cover[2 * clause + 1]] = last
        cover[2 * last + 1] = cover[2 * clause + 1]
        cover[2 * clause + 1] = 0
    cover[2 * clause] += change
    cover[2 * clause + 1] ^= bit
    mark_if_sole(tables, clause)
    if cover[2 * clause] == 0:
        mark_false(tables, clause)
        prefetch(tables.starts, clause)
