"""Does the model fit the measurements?"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

from biomodel.analysis.batches import run_batches, workers_for
from biomodel.analysis.fit import Fit, fit_all, unfitted
from biomodel.analysis.plottable import Plottable, plot_path
from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, pose
from biomodel.analysis.ranges import spans_text
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status, all_pass, verdict_of
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.errors import InputError
from biomodel.model.experiment import Dataset, Experiment
from biomodel.model.model import Model, Notice
from biomodel.model.numbers import plain, read_number
from biomodel.model.rule import Source
from isat_engine.support.deadline import Deadline, TimeUp

if TYPE_CHECKING:
    from concurrent.futures import Executor

_BATCH = 25  # conditions that share a solver; where answers tie, the choice depends on that solver's past


@dataclass(frozen=True)
class Comparison(Plottable):
    conditions: list[Fit]
    warnings: tuple[Notice, ...]

    @property
    def status(self) -> Status:
        verdict = self._verdict()
        return UNDECIDED if verdict is None else CONSISTENT if verdict else INCONSISTENT

    def to_dict(self) -> dict[str, Any]:
        readouts = [readout for fit in self.conditions for readout in fit.measurements]
        summary = {
            "measurements": len(readouts),
            "testable": sum(readout.testable for readout in readouts),
            "rules": [
                source.to_dict() | {"conflicts": count} for source, count in self._rules_in_conflicts()
            ],
            "readouts": [
                {"name": n, "conflicts": c, "outliers": o} for n, c, o in self._readouts_in_conflicts()
            ],
        }
        return {
            "status": self.status,
            "conditions": [fit.to_dict() for fit in self.conditions],
            "summary": summary,
            "warnings": [warning.to_dict() for warning in self.warnings],
        }

    def _rules_in_conflicts(self) -> list[tuple[Source, int]]:
        return Counter(s for fit in self.conditions for s in fit.conflict if s.kind == "rule").most_common()

    def _readouts_in_conflicts(self) -> list[tuple[str, int, int]]:
        """Each readout, with the conflicts that hold it and the times that it is an outlier."""
        clashing = Counter(r.name for fit in self.conditions for r in fit.measurements if r._in_conflict)
        left_out = Counter(name for fit in self.conditions for name in fit.outliers)
        counts = [(name, clashing[name], left_out[name]) for name in clashing | left_out]
        return sorted(counts, key=lambda entry: (-entry[1], -entry[2]))

    def _verdict(self) -> bool | None:
        return all_pass(verdict_of(fit.status) for fit in self.conditions) if self.conditions else None

    def _table(self) -> Table:
        rows = [
            [
                fit.name,
                fit.status,
                fit.misfit,
                each.name,
                measured,
                spans_text(each.predicted),
                each.testable,
                each.outlier,
            ]
            for fit in self.conditions
            for each in fit.measurements
            for measured in [
                plain(each.measured.low) if each.measured.low == each.measured.high else str(each.measured)
            ]
        ]
        return Table(
            ["condition", "status", "misfit", "readout", "measured", "predicted", "testable", "outlier"], rows
        )

    def _notices(self) -> tuple[Notice, ...]:
        return self._model.notices + self.warnings


def compare(
    model: ModelLike,
    data: Any,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    tolerance: float | None = None,
    time: float | None = None,
    cell_line: str | None = None,
    normalize: bool = False,
    ignore_unknown: bool = False,
    sheet: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: "Executor | None" = None,
    progress: bool = False,
    output: PathLike | None = None,
    plot: PathLike | None = None,
) -> Comparison:
    """Hold a model against `data`: a plain or MIDAS table, as CSV, TSV, xlsx or a DataFrame.

    `tolerance` is a fraction of each component's range: by default 0.1, or half a step of whole levels.
    """
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    margin, path = checked_tolerance(tolerance), table_path(output, unless=data)
    picture = plot_path(plot)
    dataset = load_data(question, data, time, cell_line, normalize, ignore_unknown, sheet)
    result = fit_dataset(question, dataset, margin, jobs, scheduler, executor, progress)
    return result._saved(path)._plotted(picture)


def fit_dataset(
    question: Question,
    dataset: Dataset,
    margin: Decimal | None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    executor: "Executor | None" = None,
    progress: bool = False,
) -> Comparison:
    experiments = dataset.experiments
    workers = workers_for(jobs, scheduler, executor, small=len(experiments) <= 8 * _BATCH)
    make_worker = partial(_worker, question.model, margin, question.deadline)
    fits = run_batches(
        make_worker, experiments, _BATCH, workers, question.deadline, "condition" if progress else None
    )
    conditions = [fit or unfitted(experiment) for fit, experiment in zip(fits, experiments, strict=True)]
    return Comparison(question.model, conditions, dataset.notices)


def checked_tolerance(tolerance: float | None) -> Decimal | None:
    margin = _decimal("the tolerance", tolerance)
    if margin is not None and not 0 <= margin <= 1:
        raise InputError(f"the tolerance is a fraction of the range, from 0 to 1, not {tolerance}")
    return margin


def load_data(
    question: Question,
    data: Any,
    time: float | None,
    cell_line: str | None,
    normalize: bool,
    ignore_unknown: bool,
    sheet: str | None,
) -> Dataset:
    """Each condition's own clamps win over the question's. It has no condition only if the time ran out."""
    from biomodel.formats.data.columns import DataOptions
    from biomodel.formats.data.reading import read_data

    line = None if cell_line is None else str(cell_line)
    options = DataOptions(_decimal("the time", time), line, bool(normalize), bool(ignore_unknown), sheet)
    try:
        dataset = read_data(data, question.model, options, question.deadline.for_reading().check)
    except TimeUp:
        return Dataset((), ())
    experiments = (
        replace(each, setting=question.setting.overlaid(each.setting)) for each in dataset.experiments
    )
    return replace(dataset, experiments=tuple(experiments))


def optional_data(
    question: Question,
    data: Any,
    tolerance: float | None,
    time: float | None,
    cell_line: str | None,
    normalize: bool,
    ignore_unknown: bool,
    sheet: str | None,
) -> Dataset | None:
    if data is not None:
        return load_data(question, data, time, cell_line, normalize, ignore_unknown, sheet)
    if normalize or ignore_unknown or any(each is not None for each in (tolerance, time, cell_line, sheet)):
        raise InputError("the options for reading a table need --data")
    return None


def _decimal(name: str, value: object) -> Decimal | None:
    try:
        return None if value is None else read_number(str(value))
    except ValueError:
        raise InputError(f"{name} must be a number, not {value!r}") from None


def _worker(
    model: Model, tolerance: Decimal | None, deadline: Deadline
) -> Callable[[Sequence[Experiment]], list[Fit]]:
    return lambda experiments: list(fit_all(model, experiments, tolerance, deadline))
