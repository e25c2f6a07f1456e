"""From the solver's states to what users are shown, by way of a check against the rules as written."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from biomodel.compiler.clauses import Compiled
from biomodel.formats.result_table import Table
from biomodel.model.evaluation import Batch
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.numbers import plain
from biomodel.model.rule import Claim
from biomodel.model.scenario import Setting
from isat_engine.formula import Ints

State = Ints  # each component's cell, in the model's order


@dataclass(frozen=True)
class Witness:
    """A checked state, with a value in each of its cells."""

    assignment: dict[str, float]
    cells: dict[str, Interval]


def witness(compiled: Compiled, setting: Setting, state: State, also: Iterable[Claim] = ()) -> Witness:
    values = values_of(compiled, state)
    _insist(Batch.of(values), compiled, setting, also)
    cells = zip(compiled.position, compiled.cells, state.tolist(), strict=True)
    return Witness(
        {name: plain(value) for name, value in values.items()},
        {name: own[cell] for name, own, cell in cells},
    )


def verify(compiled: Compiled, setting: Setting, states: Sequence[State]) -> None:
    """Check many states in one pass over the rules."""
    if not len(states):
        return
    table = np.array(states).T

    def column(name: str) -> dict[Decimal, int]:
        position = compiled.position[name]
        cells, own = table[position], compiled.cells[position]
        return {own[cell].example(): bits_of(cells == cell) for cell in set(cells.tolist())}

    _insist(Batch(len(states), column), compiled, setting, ())


def state_table(model: Model, state: Mapping[str, Interval]) -> Table:
    rows = [
        [
            name,
            model.components[name].describe(cell),
            str(cell),
            plain(cell.example()),
            model.components[name].unit,
        ]
        for name, cell in state.items()
    ]
    return Table(["component", "level", "range", "value", "unit"], rows)


def values_of(compiled: Compiled, state: State) -> dict[str, Decimal]:
    cells = zip(compiled.position, compiled.cells, state.tolist(), strict=True)
    return {name: own[cell].example() for name, own, cell in cells}


def bits_of(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _insist(batch: Batch, compiled: Compiled, setting: Setting, also: Iterable[Claim]) -> None:
    claims = (claim.as_rule() for claim in (*setting.claims, *also))
    for rule in (*compiled.model.rules, *claims):
        # Most rules hold whole, which is quicker to see than that they hold apart from suspended pieces.
        if batch.obeying(rule) != batch.everyone and batch.obeying(rule, setting.suspended) != batch.everyone:
            raise RuntimeError(f"internal error: a state was found that breaks {rule.source}")
