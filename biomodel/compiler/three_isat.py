"""Clauses over cells to the engine's formula: at most three closed intervals in [0, 1] each.

Of a variable's s cells, cell j lies at [j/s, (j + 1/2)/s]. The gaps keep neighbours apart, and 1/2,
the engine's favourite value, always lies in a cell.
"""

from dataclasses import dataclass
from itertools import chain

import numpy as np

from biomodel.compiler.clauses import Block
from isat_engine.encoding import OrderEncoding
from isat_engine.formula import Floats, Formula, Ints


@dataclass(frozen=True)
class ThreeIsat:
    formula: Formula
    block_of: Ints  # for each clause, the block that it came from
    sizes: Ints  # for each variable, its number of cells

    def cells_at(self, values: Floats) -> Ints:
        """The cells of an assignment. A value in a gap goes to a neighbour, which falsifies no literal."""
        cells: Ints = np.minimum((values * self.sizes + 0.25).astype(np.int64), self.sizes - 1)
        return cells


def to_three_isat(encoding: OrderEncoding, blocks: list[Block]) -> ThreeIsat:
    clauses = [clause for block in blocks for clause in block.clauses]
    lengths = np.fromiter(map(len, clauses), np.int64, len(clauses))
    literals = np.fromiter(chain.from_iterable(clauses), np.int64)
    owner, table = _as_intervals(encoding, literals, np.repeat(np.arange(len(clauses)), lengths))
    lengths = np.bincount(owner, minlength=len(clauses))
    parent, starts, table = _split(table, owner, lengths, first_link=len(encoding.sizes))

    sizes = np.concatenate([np.array(encoding.sizes, np.int64), np.full(len(parent) - len(clauses), 2)])
    variables, first, last = table.T
    size = sizes[variables]
    high = np.where(last == size - 1, 1.0, (last + 0.5) / size)
    formula = Formula(len(sizes), starts.astype(np.int32), variables.astype(np.int32), first / size, high)
    block_of = np.repeat(np.arange(len(blocks)), [len(block.clauses) for block in blocks])
    return ThreeIsat(formula, block_of[parent], sizes)


def _as_intervals(encoding: OrderEncoding, literals: Ints, owner: Ints) -> tuple[Ints, Ints]:
    """Rows of (variable, first cell, last cell). A complement is what lies below, and what lies above."""
    meaning = np.fromiter(chain.from_iterable(encoding.meaning), np.int32).reshape(-1, 3)
    variable, first, last = meaning[np.abs(literals)].T
    top = np.array(encoding.sizes, np.int32)[variable] - 1
    itself = np.stack([variable, first, last], axis=1)
    below = np.stack([variable, np.zeros_like(first), first - 1], axis=1)
    above = np.stack([variable, last + 1, top], axis=1)
    used = np.stack([literals > 0, (literals < 0) & (first > 0), (literals < 0) & (last < top)], axis=1)
    return np.repeat(owner, used.sum(axis=1)), np.stack([itself, below, above], axis=1)[used]


def _split(table: Ints, owner: Ints, lengths: Ints, first_link: int) -> tuple[Ints, Ints, Ints]:
    """(a b c d e) becomes (a b y1), (not y1, c, y2), (not y2, d, e), with new two-cell variables y."""
    parent = np.repeat(np.arange(len(lengths)), np.maximum(lengths - 2, 1))
    starts = np.concatenate([[0], np.cumsum(np.minimum(lengths, 3)[parent])])
    first_part = np.searchsorted(parent, np.arange(len(lengths)))
    place = np.arange(len(owner)) - (np.cumsum(lengths) - lengths)[owner]
    part = np.clip(place - 1, 0, np.maximum(lengths[owner] - 3, 0))

    split = np.empty((starts[-1], 3), np.int32)
    split[starts[first_part[owner] + part] + place - part] = table
    joints = starts[1:-1][parent[1:] == parent[:-1]]
    links = first_link + np.arange(len(joints))
    split[joints - 1] = np.stack([links, np.ones_like(links), np.ones_like(links)], axis=1)
    split[joints] = np.stack([links, np.zeros_like(links), np.zeros_like(links)], axis=1)
    return parent, starts, split
