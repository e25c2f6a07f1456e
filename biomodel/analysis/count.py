"""How many states there are."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, pose
from biomodel.analysis.reasoner import reasoner_under
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Result, Status, verdict_of
from biomodel.analysis.states import distinct_states
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.model import Notice
from isat_engine.counting import can_count, count_solutions
from isat_engine.support.deadline import Deadline, TimeUp

_FEW = 64  # states that are listed sooner than the counter starts
_LISTING_SECONDS = 60  # without a counter or a time limit


@dataclass(frozen=True)
class Count(Result):
    count: int | None = field(default=None, repr=False)  # None if time ran out
    counted_by: str | None = None  # "ganak" or "listing"
    at_least: int = field(default=0, repr=False)  # how many were listed
    warnings: tuple[Notice, ...] = ()

    @property
    def status(self) -> Status:
        return UNDECIDED if self.count is None else CONSISTENT if self.count else INCONSISTENT

    @property
    def _digits(self) -> str | None:
        """`str` refuses an int of more than 4,300 digits."""
        return None if self.count is None else f"{Decimal(self.count):f}"

    def to_dict(self) -> dict[str, Any]:
        warnings = [warning.to_dict() for warning in self.warnings]
        return {
            "status": self.status,
            "count": self._digits,
            "counted_by": self.counted_by,
            "warnings": warnings,
        }

    def __repr__(self) -> str:
        return f"Count(count={self._digits}, counted_by={self.counted_by!r})"

    def _verdict(self) -> bool | None:
        return verdict_of(self.status)

    def _table(self) -> Table:
        return Table(["count"], [[self._digits]])  # as text, since spreadsheets round past 15 digits

    def _notices(self) -> tuple[Notice, ...]:
        return self._model.notices + self.warnings


def count(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    only: Texts = None,
    output: PathLike | None = None,
) -> Count:
    """The exact number of states, or of their distinct projections onto `only`."""
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    names, path = question.chosen("only", only), table_path(output)
    return _count(question, names)._saved(path)


def _count(question: Question, names: list[str]) -> Count:
    result, listed = Count(question.model), 0
    if not can_count():
        result = _by_listing(result, "the exact counter, pyganak, is not installed")
    with suppress(TimeUp):
        compiled = question.compile(concise=True)
        reasoner = reasoner_under(compiled, question.setting, question.deadline)
        for listed, _ in enumerate(distinct_states(reasoner, names), 1):
            if listed != _FEW:
                continue
            if not result.warnings:
                circuit, blocks = compiled.under(question.setting)
                clauses = [clause for block in blocks for clause in block.clauses]
                variables = [compiled.position[name] for name in names]
                if (
                    total := count_solutions(circuit.encoding, clauses, variables, question.deadline)
                ) is not None:
                    return replace(result, count=total, counted_by="ganak")
                result = _by_listing(result, "the exact counter, pyganak, failed")
            if question.deadline.remaining is None:
                reasoner.solver.deadline = Deadline(_LISTING_SECONDS)
        result = replace(result, count=listed, counted_by="listing")
    return replace(result, at_least=listed)


def _by_listing(result: Count, cause: str) -> Count:
    message = (
        f"{cause}, so states are counted by listing them, for {_LISTING_SECONDS} seconds or the time limit"
    )
    return replace(result, warnings=(Notice("counted by listing", message),))
