"""One page with everything that is known about a model."""

from dataclasses import dataclass, replace
from typing import Any

from biomodel.analysis.check import Check, run_checks
from biomodel.analysis.compare import Comparison, checked_tolerance, fit_dataset, optional_data
from biomodel.analysis.question import Clamps, ModelLike, Texts, pose
from biomodel.analysis.ranges import find_ranges
from biomodel.formats.loading import PathLike, path_text
from biomodel.formats.result_table import output_path
from biomodel.formats.writing import write_file
from biomodel.model.model import Notice


@dataclass(frozen=True)
class Report(Check):
    """What `check` answers, with the file that was written. The measurements do not decide `passed`."""

    file: str = ""
    comparison: Comparison | None = None

    def to_dict(self) -> dict[str, Any]:
        comparison = self.comparison.to_dict() if self.comparison else None
        return super().to_dict() | {"file": self.file, "comparison": comparison}

    def _notices(self) -> list[Notice]:
        return [*self.warnings, *(self.comparison.warnings if self.comparison else ())]


def report(
    model: ModelLike,
    output: PathLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    data: Any = None,
    tolerance: float | None = None,
    time: float | None = None,
    cell_line: str | None = None,
    normalize: bool = False,
    ignore_unknown: bool = False,
    sheet: str | None = None,
) -> Report:
    """Write an HTML page that needs no other file: verdict, network, ranges, scenarios, loops and rules.

    With `data`, it also holds the measurements against the predictions.
    """
    from biomodel.report.web.document import document
    from biomodel.report.web.views import View

    question = pose(model, clamp, knockout, given, scenario, time_limit)
    path, margin = output_path(path_text(output), (".html", ".htm")), checked_tolerance(tolerance)
    assert path is not None
    dataset = optional_data(question, data, tolerance, time, cell_line, normalize, ignore_unknown, sheet)
    checked, names = run_checks(question), list(question.model.components)
    views = [] if question.scenario else [View(question.setting, find_ranges(question, names))]
    for outcome in checked.scenarios:
        posed = replace(question, scenario=question.model.scenarios[outcome.name])
        views.append(View(posed.setting, find_ranges(posed, names), outcome))
    comparison = fit_dataset(question, dataset, margin) if dataset else None
    result = Report(**vars(checked), file=str(path), comparison=comparison)
    write_file(path, document(result, views, comparison))
    return result
