"""One consistent assignment, or a conflict."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.question import Clamps, ModelLike, Texts, pose
from biomodel.analysis.result import INCONSISTENT, UNDECIDED, Result, Status, dicts, source_table, verdict_of
from biomodel.analysis.search import Search, check_engine
from biomodel.analysis.witness import state_table, witness
from biomodel.compiler.clauses import Compiled
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.interval import Interval
from biomodel.model.rule import Source
from biomodel.model.scenario import Setting
from isat_engine.support.deadline import TimeUp


@dataclass(frozen=True)
class Solution(Result):
    status: Status = UNDECIDED
    assignment: dict[str, float] | None = None
    state: dict[str, Interval] | None = None  # around each value, the cell in which it can move freely
    conflict: list[Source] = field(default_factory=list)
    minimal: bool = True  # false if time ran out before the conflict was narrowed down
    solved_by: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "assignment": self.assignment,
            "conflict": dicts(self.conflict),
            "minimal": self.minimal,
            "solved_by": self.solved_by,
        }

    def _verdict(self) -> bool | None:
        return verdict_of(self.status)

    def _table(self) -> Table:
        return state_table(self._model, self.state) if self.state else source_table(self.conflict)


def solve(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    engine: str = "auto",
    seed: int = 0,
    output: PathLike | None = None,
) -> Solution:
    """Find one assignment in which every rule holds, or a minimal conflict."""
    check_engine(engine, seed)
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    setting, deadline = question.setting, question.deadline
    path, found = table_path(output), Solution(question.model)
    with suppress(TimeUp):
        compiled = question.compile()
        search = Search(compiled, setting, deadline, seed)
        found = solution(compiled, setting, search, engine, Explainer(compiled, deadline, setting.suspended))
    return found._saved(path)


def solution(
    compiled: Compiled, setting: Setting, search: Search, engine: str, explainer: Explainer
) -> Solution:
    model, status = compiled.model, search.run(engine)
    if status == INCONSISTENT:
        conflict = explainer.explain(setting)
        return Solution(
            model, status, conflict=conflict.sources, minimal=conflict.minimal, solved_by=search.solved_by
        )
    if search.state is None:
        return Solution(model)
    found = witness(compiled, setting, search.state)
    return Solution(model, status, found.assignment, found.cells, solved_by=search.solved_by)
