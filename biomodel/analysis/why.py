"""Must a condition hold, and why?"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from biomodel.analysis.causal_order import causal_order
from biomodel.analysis.conflict import Explainer
from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, pose
from biomodel.analysis.reasoner import reasoner_under
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Result, Status, dicts, source_table
from biomodel.analysis.witness import state_table, witness
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.interval import Interval
from biomodel.model.rule import Claim, Source
from isat_engine.support.deadline import TimeUp


@dataclass(frozen=True)
class Why(Result):
    _claim: Claim = field(repr=False)
    status: Status = UNDECIDED
    holds: bool | None = None  # None unless the model is consistent
    reason: list[Source] = field(default_factory=list)  # from causes to effect
    counterexample: dict[str, float] | None = None
    state: dict[str, Interval] | None = None  # the counterexample's cells
    possible: bool | None = None  # whether it holds in some state
    conflict: list[Source] = field(default_factory=list)
    minimal: bool = True

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "holds": self.holds,
            "reason": dicts(self.reason),
            "counterexample": self.counterexample,
            "possible": self.possible,
            "conflict": dicts(self.conflict),
            "minimal": self.minimal,
        }

    def _verdict(self) -> bool | None:
        return None if self.status == UNDECIDED else bool(self.holds)

    def _table(self) -> Table:
        return (
            state_table(self._model, self.state) if self.state else source_table(self.reason or self.conflict)
        )


def why(
    model: ModelLike,
    condition: str,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    output: PathLike | None = None,
) -> Why:
    """A minimal set of rules, clamps and givens that forces a condition; or a state in which it fails."""
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    claim, path = question.claim("condition", condition), table_path(output)
    found = Why(question.model, claim)
    with suppress(TimeUp):
        found = _why(question, claim)
    return found._saved(path)


def _why(question: Question, claim: Claim) -> Why:
    model, setting, compiled = question.model, question.setting, question.compile(claim)
    reasoner = reasoner_under(compiled, setting, question.deadline)
    literal = reasoner.literal(claim.condition)
    possible = reasoner.find([literal]) is not None
    if (state := reasoner.find([-literal])) is not None:
        found = witness(compiled, setting, state, [claim.denied()])
        return Why(model, claim, CONSISTENT, False, [], found.assignment, found.cells, possible)
    explainer = Explainer(compiled, question.deadline, setting.suspended)
    if not possible:
        conflict = explainer.explain(setting)
        return Why(model, claim, INCONSISTENT, conflict=conflict.sources, minimal=conflict.minimal)
    reason = explainer.explain(setting, claim.denied())
    members = causal_order(compiled, setting, reason.members, claim) if reason.minimal else reason.members
    return Why(
        model,
        claim,
        CONSISTENT,
        True,
        [member.source for member in members],
        possible=True,
        minimal=reason.minimal,
    )
