"""Every value that each component can take."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.plottable import Plottable, plot_path
from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, pose
from biomodel.analysis.reasoner import Reasoner, reasoner_under
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status, dicts, verdict_of
from biomodel.analysis.witness import State, verify
from biomodel.compiler.clauses import Compiled
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.interval import Interval, join
from biomodel.model.numbers import plain
from biomodel.model.rule import Source
from isat_engine.encoding import TRUE
from isat_engine.support.deadline import TimeUp

Spans = dict[str, list[Interval]]  # for each component, sorted intervals that are no neighbours


@dataclass(frozen=True)
class Ranges(Plottable):
    status: Status = UNDECIDED
    ranges: Spans = field(default_factory=dict)
    conflict: list[Source] = field(default_factory=list)

    @property
    def fixed(self) -> list[str]:
        """The components that have one value in all states."""
        return [name for name, spans in self.ranges.items() if spans[0].low == spans[-1].high]

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "ranges": span_dicts(self.ranges),
            "fixed": self.fixed,
            "conflict": dicts(self.conflict),
        }

    def _verdict(self) -> bool | None:
        return verdict_of(self.status)

    def _table(self) -> Table:
        fixed, components = set(self.fixed), self._model.components
        rows = [
            [
                name,
                plain(span.low),
                plain(span.high),
                span.closed,
                components[name].unit,
                components[name].describe(span),
                name in fixed,
            ]
            for name, spans in self.ranges.items()
            for span in spans
        ]
        return Table(["component", "low", "high", "closed", "unit", "level", "fixed"], rows)


def ranges(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    only: Texts = None,
    output: PathLike | None = None,
    plot: PathLike | None = None,
) -> Ranges:
    """Exactly which values each component, or each of `only`, can take."""
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    names, path, picture = question.chosen("only", only), table_path(output), plot_path(plot)
    return find_ranges(question, names)._saved(path)._plotted(picture)


def find_ranges(question: Question, names: Sequence[str]) -> Ranges:
    setting, found = question.setting, Ranges(question.model)
    with suppress(TimeUp):
        compiled = question.compile()
        reasoner = reasoner_under(compiled, setting, question.deadline)
        if states := reasoner.cover([TRUE, *cell_literals(reasoner, names)]).states:
            verify(compiled, setting, states)
            found = Ranges(question.model, CONSISTENT, spans_in(compiled, states, names))
        else:
            conflict = Explainer(compiled, question.deadline, setting.suspended).minimal_conflict(setting)
            found = Ranges(question.model, INCONSISTENT, conflict=conflict)
    return found


def cell_literals(reasoner: Reasoner, names: Iterable[str]) -> list[int]:
    encoding, variables = reasoner.encoding, map(reasoner.compiled.position.__getitem__, names)
    return [encoding.literal(v, cell, cell) for v in variables for cell in range(encoding.sizes[v])]


def spans_in(compiled: Compiled, states: Sequence[State], names: Sequence[str]) -> Spans:
    """The values that some components take across some states."""
    positions = [compiled.position[name] for name in names]
    columns = zip(*(state[positions].tolist() for state in states), strict=True)
    return {name: spans_of(compiled, name, set(cells)) for name, cells in zip(names, columns, strict=True)}


def spans_of(compiled: Compiled, name: str, cells: Iterable[int]) -> list[Interval]:
    own = compiled.cells[compiled.position[name]]
    return join((own[cell] for cell in sorted(cells)), compiled.model.components[name].whole)


def span_dicts(spans: Mapping[str, list[Interval]]) -> dict[str, list[dict[str, Any]]]:
    return {name: [span.to_dict() for span in own] for name, own in spans.items()}


def spans_text(spans: Iterable[Interval]) -> str:
    return " or ".join(map(str, spans))
