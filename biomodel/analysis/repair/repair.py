"""The least change that makes a model consistent, or makes it fit a table."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from biomodel.analysis.compare import checked_tolerance, optional_data
from biomodel.analysis.conflict import Explainer
from biomodel.analysis.fit import observation
from biomodel.analysis.question import Clamps, ModelLike, Texts, checked_limit, pose
from biomodel.analysis.repair.dropping import Dropping
from biomodel.analysis.repair.search import RepairSearch
from biomodel.analysis.repair.widening import Widening
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Listing, Result, Status, dicts
from biomodel.compiler.clauses import compile_model
from biomodel.formats.loading import PathLike, path_text
from biomodel.formats.result_table import Table
from biomodel.formats.saving import check_output, write_model
from biomodel.model.edit import Edits, test_at
from biomodel.model.model import Model, Notice
from biomodel.model.rule import IFF, Source
from biomodel.model.scenario import Setting
from isat_engine.support.deadline import Deadline, TimeUp

DEFAULT_LIMIT = 100


@dataclass(frozen=True)
class Widened:
    source: Source
    after: str
    amount: float  # how far its ends move in all, in fractions of their ranges

    def to_dict(self) -> dict[str, Any]:
        return self.source.to_dict() | {
            "before": self.source.text,
            "after": self.after,
            "amount": self.amount,
        }


@dataclass(frozen=True)
class Repair:
    drop: list[Source]
    widen: list[Widened]


@dataclass(frozen=True)
class Repairs(Result):
    status: Status  # of the model as it stands; a consistent one has a single, empty repair
    repairs: list[Repair]
    complete: bool
    conflict: list[Source] = field(default_factory=list)  # if no repair exists, what stands in the way
    file: str | None = None
    warnings: tuple[Notice, ...] = ()
    _widen: bool = False
    _with_data: bool = False
    _timed_out: bool = False

    def to_dict(self) -> dict[str, Any]:
        repairs = [
            {"widen": [each.to_dict() for each in repair.widen]}
            if self._widen
            else {"drop": dicts(repair.drop)}
            for repair in self.repairs
        ]
        return {
            "status": self.status,
            "repairs": repairs,
            "complete": self.complete,
            "conflict": dicts(self.conflict),
            "file": self.file,
            "warnings": [warning.to_dict() for warning in self.warnings],
        }

    def _verdict(self) -> bool | None:
        return None if self._timed_out else bool(self.repairs) or not self.complete

    def _table(self) -> Table:
        rows = [
            [number, source.file, source.line, source.text, after]
            for number, repair in enumerate(self.repairs, 1)
            for source, after in [
                *((s, None) for s in repair.drop),
                *((w.source, w.after) for w in repair.widen),
            ]
        ]
        return Table(["repair", "file", "line", "before", "after"], rows)

    def _notices(self) -> tuple[Notice, ...]:
        return self._model.notices + self.warnings


def repair(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    widen: bool = False,
    data: Any = None,
    tolerance: float | None = None,
    time: float | None = None,
    cell_line: str | None = None,
    normalize: bool = False,
    ignore_unknown: bool = False,
    sheet: str | None = None,
    limit: int | None = DEFAULT_LIMIT,
    output: PathLike | None = None,
) -> Repairs:
    """Every smallest set of rules to drop; or with `widen`, the least widening of the rules' intervals.

    With `data`, one repair makes every condition fit. `output` gets the model with the first repair.
    """
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    model, margin, most = question.model, checked_tolerance(tolerance), checked_limit(limit)
    path = None if output is None else Path(path_text(output))
    if path:
        check_output(model, path)
    settings, warnings = [question.setting], tuple[Notice, ...]()
    if dataset := optional_data(question, data, tolerance, time, cell_line, normalize, ignore_unknown, sheet):
        warnings = dataset.notices
        settings = [
            each.setting.overlaid(
                Setting(givens=tuple(observation(one, model, margin) for one in each.measurements))
            )
            for each in dataset.experiments
        ]

    search = RepairSearch(model, settings, question.deadline)
    listing = Listing(search.repairs(Widening if widen else Dropping), most)
    found = list(listing)
    status: Status = (
        CONSISTENT
        if listing.first == {}
        else UNDECIDED
        if listing.timed_out and not listing.has_any
        else INCONSISTENT
    )
    repairs = [_described(model, edits) for edits in found]
    result = Repairs(
        model,
        status,
        repairs,
        listing.complete,
        [],
        None,
        warnings,
        bool(widen),
        data is not None,
        listing.timed_out,
    )
    if listing.complete and not found:
        with suppress(TimeUp):
            result = replace(result, conflict=_obstacle(model, settings, bool(widen), question.deadline))
    if path and found:
        result = replace(result, file=str(path), warnings=warnings + write_model(model, path, found[0]))
    return result


def _described(model: Model, edits: Edits) -> Repair:
    from biomodel.formats.rule_text import edited_rule_text

    widened = []
    for rule, changes in edits.items():
        amount = Fraction(0)
        for place, after in (changes or {}).items():
            test = test_at(rule, place)
            moved = sum(
                abs(Fraction(new) - Fraction(old))
                for (new, _), (old, _) in zip(after, test.interval, strict=True)
            )
            amount += moved / Fraction(model.components[test.component].width)
        if changes:
            widened.append(Widened(rule.source, edited_rule_text(model, rule, changes), float(amount)))
    return Repair([rule.source for rule, changes in edits.items() if changes is None], widened)


def _obstacle(model: Model, settings: list[Setting], widen: bool, deadline: Deadline) -> list[Source]:
    """A conflict that no repair can touch; failing that, any conflict."""
    stiff = tuple(rule for rule in model.rules if widen and rule.form == IFF)
    for rules in ((), stiff, model.rules):
        part = replace(model, rules=rules)
        for setting in RepairSearch(part, settings, deadline).clashes({}):
            compiled = compile_model(part, setting.claims, deadline)
            return Explainer(compiled, deadline, setting.suspended).minimal_conflict(setting)
    return []
