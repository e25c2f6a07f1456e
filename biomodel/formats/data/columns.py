"""What the readers of both layouts share: matching names, and the options."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from biomodel.formats.data.grid import Cell
from biomodel.formats.data.numerals import to_decimal
from biomodel.language.syntax import unquote
from biomodel.model.component import Component
from biomodel.model.errors import Faults, nearest
from biomodel.model.model import Model, Notice

OFFER_NORMALIZE = (
    "If these are raw readings, --normalize scales each readout from its minimum to its maximum."
)


@dataclass(frozen=True)
class DataOptions:
    time: Decimal | None = None
    cell_line: str | None = None
    normalize: bool = False
    ignore_unknown: bool = False
    sheet: str | None = None


@dataclass
class Columns:
    model: Model
    options: DataOptions
    tick: Callable[[], None]  # called often; it may raise to stop a long read
    faults: Faults = field(default_factory=Faults)
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        components = self.model.components
        self._exact = {alias: each for each in components.values() for alias in each.aliases} | dict(
            components
        )
        self._folded: dict[str, dict[str, Component]] = {}
        for name, component in self._exact.items():
            self._folded.setdefault(name.casefold(), {})[component.name] = component
        self._taken: dict[tuple[str, str], Cell] = {}

    @property
    def has_readout(self) -> bool:
        return any(role == "measurement" for role, _ in self._taken)

    def knows(self, name: str) -> bool:
        return unquote(name).casefold() in self._folded

    def match(self, head: Cell, spellings: Sequence[str], role: str = "") -> tuple[Component, str] | None:
        """The component that a column names, and the spelling that matched. An exact match wins."""
        spellings = [unquote(spelling.strip()) for spelling in spellings]
        found = [(self._exact[spelling], spelling) for spelling in spellings if spelling in self._exact]
        for spelling in spellings if not found else ():
            alike = self._folded.get(spelling.casefold(), {})
            if len(alike) > 1:
                message = f'"{spelling}" could be {" or ".join(alike)}'
                self.faults.add(*head.error(message, "Spell it in the model's own case.").faults)
                return None
            found += [(component, spelling) for component in alike.values()]
        if not found:
            self._unknown(head, spellings[-1])
            return None
        if role and (first := self._taken.setdefault((role, found[0][0].name), head)) is not head:
            mend = "Keep one, or give replicates as rows."
            self.faults.add(*head.error(f'"{head.text}" repeats the column "{first.text}"', mend).faults)
            return None
        return found[0]

    def flat_readout(self, head: Cell) -> None:
        message = f'"{head.text}" has one value throughout, so it cannot be normalized and is left out'
        self.notices.append(head.notice("constant readout", message))

    def _unknown(self, head: Cell, name: str) -> None:
        message = f'the model has no component "{name}"'
        if self.options.ignore_unknown:
            self.notices.append(
                head.notice("ignored column", f'{message}, so the column "{head.text}" is ignored')
            )
            return
        guess = nearest(name, self.model.components)
        mend = f"{f'Did you mean {guess}? ' if guess else ''}To skip such columns, use --ignore-unknown."
        if name.lower() in ("sample", "name", "id", "experiment", "treatment"):
            mend = f'If this column names the rows, head it "condition". {mend}'
        self.faults.add(*head.error(message, mend).faults)


def in_units(fraction: Fraction, component: Component) -> Decimal:
    return to_decimal(Fraction(component.range.low) + fraction * Fraction(component.width))
