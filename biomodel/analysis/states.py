"""The states, listed lazily."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import count, islice
from typing import Any

import numpy as np

from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, checked_limit, pose
from biomodel.analysis.reasoner import Reasoner, reasoner_under
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Listing, Result, Status, verdict_of
from biomodel.analysis.witness import State, verify
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.interval import Interval
from biomodel.model.numbers import plain
from isat_engine.support.deadline import TimeUp

DEFAULT_LIMIT = 1000


@dataclass(frozen=True)
class States(Result):
    """Iterate over it to get states as they are found; `states` has them all, up to the limit."""

    _names: list[str] = field(repr=False)
    _listing: Listing[dict[str, Interval]]

    def __iter__(self) -> Iterator[dict[str, Interval]]:
        return iter(self._listing)

    @property
    def states(self) -> list[dict[str, Interval]]:
        return list(self._listing)

    @property
    def complete(self) -> bool:
        """False if the limit or the time limit cut the list off."""
        return self._listing.complete

    @property
    def status(self) -> Status:
        if self._listing.has_any:
            return CONSISTENT
        return INCONSISTENT if self.complete else UNDECIDED

    def to_dict(self) -> dict[str, Any]:
        as_dict = cache(Interval.to_dict)
        listed = [{name: dict(as_dict(cell)) for name, cell in state.items()} for state in self]
        return {"status": self.status, "states": listed, "complete": self.complete}

    def _verdict(self) -> bool | None:
        return None if self._listing.timed_out else verdict_of(self.status)

    def _table(self) -> Table:
        whole = [self._model.components[name].whole for name in self._names]
        rows = [
            [
                plain(cell.low) if number else str(cell)
                for cell, number in zip(state.values(), whole, strict=True)
            ]
            for state in self
        ]
        return Table(self._names, rows)


def states(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    only: Texts = None,
    limit: int | None = DEFAULT_LIMIT,
    output: PathLike | None = None,
) -> States:
    """List the states, or their distinct projections onto `only`. `limit=None` lists all."""
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    names, most = question.chosen("only", only), checked_limit(limit)
    listing = Listing(_checked_states(question, names, math.inf if most is None else most + 1), most)
    return States(question.model, names, listing)._saved(table_path(output))


def distinct_states(reasoner: Reasoner, names: Sequence[str]) -> Iterator[State]:
    """States that differ on some components. Each is then ruled out, so this uses the reasoner up."""
    positions = np.array([reasoner.compiled.position[name] for name in names], np.int64)
    first, sizes = np.array(reasoner.encoding.first)[positions], np.array(reasoner.encoding.sizes)[positions]
    while (state := reasoner.find()) is not None:
        yield state
        cells = state[positions]
        lower, higher = -(first + cells - 1)[cells > 0], (first + cells)[cells < sizes - 1]
        reasoner.solver.add([lower.tolist() + higher.tolist()])


def _checked_states(question: Question, names: list[str], needed: float) -> Iterator[dict[str, Interval]]:
    """Checking a batch costs little more than checking one state, so the batches grow."""
    compiled = question.compile()
    found = distinct_states(reasoner_under(compiled, question.setting, question.deadline), names)
    positions = [compiled.position[name] for name in names]
    intervals = cache(lambda cells: list(cells))
    tables = [intervals(compiled.cells[position]) for position in positions]
    for round_number in count():
        size = int(min(8 * 16 ** min(round_number, 2), needed))
        batch: list[State] = []
        finished = False
        with suppress(TimeUp):
            for state in islice(found, size):
                batch.append(state)
            finished = True
        verify(compiled, question.setting, batch)
        for state in batch:
            yield dict(zip(names, map(list.__getitem__, tables, state[positions].tolist()), strict=True))
        if not finished:
            raise TimeUp
        if len(batch) < size or not (needed := needed - size):
            return
