"""What the walk keeps, laid out so that a move touches little memory.

Each variable has a bit for each of its occurrences, in words of 32. The clauses that a move would
break are then `critical & ~true_at(target)`, and their number is a population count.
"""

from typing import NamedTuple

import numpy as np

from isat_engine.formula import Floats, Formula, Ints
from isat_engine.kernels.cliques import Cliques
from isat_engine.kernels.instructions import count_bits, prefetch
from isat_engine.kernels.occurrences import Occurrences
from isat_engine.kernels.primitives import random_state
from isat_engine.kernels.runner import Runner, kernel

# A variable's record in Tables.record.
CLIQUE, FIRST, DEGREE, WORD, TABLE = range(5)
RECORD = 5
# A hub's masks would take quadratic space, so past this degree they are worked out when needed.
TABULATED_DEGREE = 256
# The chance of a move falls as (0.9 + clauses broken) ** -3.7, after Balint and Schöning's probSAT.
_SOFTENING, _STEEPNESS = 0.9, 3.7
MOST_BROKEN = 63


class Tables(NamedTuple):
    starts: Ints  # as in Formula
    variables: Ints  # as in Formula
    slot: Ints  # as in Occurrences
    clause: Ints  # as in Occurrences
    span: Ints  # as in Cliques
    record: Ints  # for each variable: its clique, first occurrence, degree, first word and first mask
    masks: Ints  # for each clique and word, the occurrences that are true there
    critical: Ints  # for each word, the occurrences that are their clause's only true literal
    cover: Ints  # for each clause: its true literals, then the xor of their bits, or its place in `false`
    false: Ints  # tally[0] clauses with no true literal
    tally: Ints  # false clauses now, and the fewest so far
    weight: Floats  # by the number of clauses broken
    chance: Floats  # scratch: the running sum of weights along a clause
    random: Ints


def new_tables(
    formula: Formula, occurrences: Occurrences, cliques: Cliques, runner: Runner, seed: int
) -> Tables:
    """Each variable starts in its largest clique."""
    degree = np.diff(occurrences.start)
    words = (degree + 31) >> 5
    masks = np.where(degree <= TABULATED_DEGREE, words * np.diff(cliques.start), 0)
    tables = Tables(
        formula.starts,
        formula.variables,
        occurrences.slot,
        occurrences.clause,
        cliques.span,
        record=np.empty(RECORD * formula.n, np.int32),
        masks=np.zeros(masks.sum(), np.uint32),
        critical=np.zeros(words.sum(), np.uint32),
        cover=np.zeros(2 * formula.m, np.uint32),
        false=np.empty(formula.m, np.int32),
        tally=np.array([0, formula.m], np.int64),
        weight=(_SOFTENING + np.arange(MOST_BROKEN + 1)) ** -_STEEPNESS,
        chance=np.empty(formula.lengths.max(initial=0)),
        random=random_state(seed),
    )
    depth = np.empty(occurrences.widest + 2, np.int32)
    runner.run(len(formula.variables), _fill, tables, occurrences.start, cliques.start, depth)
    return tables


@kernel
def true_at(tables: Tables, record: int, clique: int, word: int) -> int:
    degree = tables.record[record + DEGREE]
    if degree <= TABULATED_DEGREE:
        mask: int = tables.masks[tables.record[record + TABLE] + clique * ((degree + 31) >> 5) + word] + 0
        return mask
    mask, first = 0, tables.record[record + FIRST] + 32 * word
    for bit in range(min(32, degree - 32 * word)):
        mask |= (tables.span[2 * (first + bit)] <= clique <= tables.span[2 * (first + bit) + 1]) << bit
    return mask


@kernel
def _fill(tables: Tables, start: Ints, clique_start: Ints, depth: Ints) -> None:
    span, cover = tables.span, tables.cover
    word = table = 0
    for variable in range(len(start) - 1):
        first, degree = start[variable], start[variable + 1] - start[variable]
        words, count = (degree + 31) >> 5, clique_start[variable + 1] - clique_start[variable]
        best = _largest_clique(span, first, degree, count, depth)
        record = RECORD * variable
        tables.record[record + CLIQUE], tables.record[record + FIRST] = best, first
        tables.record[record + DEGREE], tables.record[record + WORD] = degree, word
        tables.record[record + TABLE] = table
        if degree <= TABULATED_DEGREE:
            _tabulate(tables, first, degree, count, table)
            table += words * count
        for index in range(degree):
            place = first + index
            prefetch(cover, 2 * tables.clause[min(place + 24, len(tables.clause) - 1)])
            true = (span[2 * place] <= best) & (best <= span[2 * place + 1])
            cover[2 * tables.clause[place]] += true
            cover[2 * tables.clause[place] + 1] ^= true * (32 * word + index)
        word += words
    for clause in range(len(tables.false)):
        if cover[2 * clause] == 0:
            mark_false(tables, clause)
        else:
            mark_if_sole(tables, clause)


@kernel
def _largest_clique(span: Ints, first: int, degree: int, count: int, change: Ints) -> int:
    for clique in range(count + 1):
        change[clique] = 0
    for place in range(first, first + degree):
        change[span[2 * place]] += 1
        change[span[2 * place + 1] + 1] -= 1
    best = most = depth = 0
    for clique in range(count):
        depth += change[clique]
        best = clique if depth > most else best
        most = max(most, depth)
    return best


@kernel
def _tabulate(tables: Tables, first: int, degree: int, count: int, table: int) -> None:
    """Mark where each occurrence turns true or false, then accumulate along the cliques."""
    words = (degree + 31) >> 5
    for index in range(degree):
        bit, column = 1 << (index & 31), table + (index >> 5)
        after = tables.span[2 * (first + index) + 1] + 1
        tables.masks[column + words * tables.span[2 * (first + index)]] ^= bit
        tables.masks[column + words * min(after, count - 1)] ^= bit * (after < count)
    for entry in range(table + words, table + words * count):
        tables.masks[entry] ^= tables.masks[entry - words]


@kernel
def mark_false(tables: Tables, clause: int) -> None:
    tables.cover[2 * clause + 1] = tables.tally[0]
    tables.false[tables.tally[0]] = clause
    tables.tally[0] += 1


@kernel
def mark_if_sole(tables: Tables, clause: int) -> None:
    """Toggle the critical bit of a clause's only true literal, if it has just one. Branch-free."""
    sole = tables.cover[2 * clause] == 1
    bit = tables.cover[2 * clause + 1] * sole
    tables.critical[bit >> 5] ^= sole << (bit & 31)


@kernel
def broken_by(tables: Tables, record: int, clique: int) -> int:
    broken = 0
    for word in range((tables.record[record + DEGREE] + 31) >> 5):
        critical = tables.critical[tables.record[record + WORD] + word]
        broken += count_bits(critical & ~true_at(tables, record, clique, word))
    return broken
