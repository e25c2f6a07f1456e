"""Is the model consistent, and does each scenario behave as expected?"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.firing import FiringCheck
from biomodel.analysis.question import Clamps, ModelLike, Question, Texts, pose
from biomodel.analysis.reasoner import Switchboard
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status, all_pass, dicts, verdict_of
from biomodel.analysis.search import Search, check_engine
from biomodel.analysis.solve import Solution, solution
from biomodel.analysis.witness import witness
from biomodel.analysis.wording import wording_notices
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.interval import Interval
from biomodel.model.model import Notice
from biomodel.model.rule import Claim, Source
from biomodel.model.scenario import Scenario, Setting
from isat_engine.support.deadline import TimeUp


@dataclass(frozen=True)
class Failure:
    """An `expect` with a state that breaks it, or a `possible` with what rules it out."""

    source: Source
    counterexample: dict[str, float] | None = None
    state: dict[str, Interval] | None = None
    reason: list[Source] = field(default_factory=list)
    _names: tuple[str, ...] = field(default=(), repr=False)  # the components that it speaks of

    def to_dict(self) -> dict[str, Any]:
        return self.source.to_dict() | {"counterexample": self.counterexample, "reason": dicts(self.reason)}


@dataclass(frozen=True)
class ScenarioCheck:
    name: str
    status: Status = UNDECIDED
    conflict: list[Source] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self._verdict() is True

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "status": self.status,
            "passed": self.passed,
            "conflict": dicts(self.conflict),
            "failures": [failure.to_dict() for failure in self.failures],
        }

    def _verdict(self) -> bool | None:
        return False if self.failures else verdict_of(self.status)


@dataclass(frozen=True)
class Check(Solution):
    warnings: list[Notice] = field(default_factory=list)
    scenarios: list[ScenarioCheck] = field(default_factory=list)
    unchecked_rules: int = 0  # for which a bounded search could not tell whether they can fire
    _strict: bool = False

    @property
    def passed(self) -> bool:
        return self._verdict() is True

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "passed": self.passed,
            "warnings": [warning.to_dict() for warning in self.warnings],
            "scenarios": [scenario.to_dict() for scenario in self.scenarios],
            "unchecked_rules": self.unchecked_rules,
        }

    def _verdict(self) -> bool | None:
        tidy = not (self._strict and self.warnings)
        return all_pass([super()._verdict(), tidy, *(scenario._verdict() for scenario in self.scenarios)])

    def _table(self) -> Table:
        if not self.scenarios:
            return super()._table()
        rows = [
            [each.name, each.status, each.passed, "; ".join(failure.source.text for failure in each.failures)]
            for each in self.scenarios
        ]
        return Table(["scenario", "status", "passed", "failures"], rows)

    def _notices(self) -> list[Notice]:
        return self.warnings


def check(
    model: ModelLike,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    engine: str = "auto",
    seed: int = 0,
    strict: bool = False,
    output: PathLike | None = None,
) -> Check:
    """Test a model, and its scenarios or the one named. Clamps and givens apply to each.

    With `strict`, a warning makes it fail.
    """
    check_engine(engine, seed)
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    path = table_path(output)
    return replace(run_checks(question, engine, seed), _strict=bool(strict))._saved(path)


def run_checks(question: Question, engine: str = "auto", seed: int = 0) -> Check:
    chosen = [question.scenario] if question.scenario else question.model.scenarios.values()
    scenarios = [replace(each, setting=each.setting.overlaid(question.options)) for each in chosen]
    found = Solution(question.model)
    firing = FiringCheck(question.model)
    outcomes = [ScenarioCheck(each.name) for each in scenarios]
    with suppress(TimeUp):
        checker = _Checker(question, engine, seed)
        found = checker.solve(question.setting)
        for index, each in enumerate(scenarios):
            outcomes[index] = checker.test(each)
        settings = [question.setting, *(each.setting for each in question.model.scenarios.values())]
        firing.run(lambda: checker.board, checker.explainer, settings)
    warnings = [*question.model.notices, *firing.notices, *wording_notices(question.model)]
    return Check(**vars(found), warnings=warnings, scenarios=outcomes, unchecked_rules=firing.unchecked)


class _Checker:
    """Compiles once; from one scenario to the next only assumptions change."""

    def __init__(self, question: Question, engine: str, seed: int) -> None:
        scenarios = question.model.scenarios.values()
        self.deadline, self.engine, self.seed = question.deadline, engine, seed
        self.compiled = question.compile(*(claim for each in scenarios for claim in each.claims))
        self.clampable = question.setting.suspended.union(*(each.setting.suspended for each in scenarios))
        self.explainer = Explainer(self.compiled, self.deadline, self.clampable)

    @cached_property
    def board(self) -> Switchboard:
        return Switchboard(self.compiled, self.deadline, self.clampable, seed=self.seed)

    def solve(self, setting: Setting) -> Solution:
        search = Search(self.compiled, setting, self.deadline, self.seed, lambda: self.board)
        return solution(self.compiled, setting, search, self.engine, self.explainer)

    def test(self, scenario: Scenario) -> ScenarioCheck:
        setting = scenario.setting
        if self.engine != "auto":
            found = self.solve(setting)
            if found.status != CONSISTENT:
                return ScenarioCheck(scenario.name, found.status, found.conflict)
        elif (state := self.board.find(self.board.assuming(setting))) is None:
            return ScenarioCheck(scenario.name, INCONSISTENT, self.explainer.minimal_conflict(setting))
        else:
            witness(self.compiled, setting, state)
        failures = [self._unexpected(setting, claim) for claim in scenario.expect]
        failures += [self._impossible(setting, claim) for claim in scenario.possible]
        return ScenarioCheck(scenario.name, CONSISTENT, failures=[failure for failure in failures if failure])

    def _unexpected(self, setting: Setting, claim: Claim) -> Failure | None:
        state = self.board.find([*self.board.assuming(setting), -self.board.literal(claim.condition)])
        if state is None:
            return None
        found = witness(self.compiled, setting, state, [claim.denied()])
        return Failure(
            claim.source, found.assignment, found.cells, _names=tuple(claim.as_rule().components())
        )

    def _impossible(self, setting: Setting, claim: Claim) -> Failure | None:
        state = self.board.find([*self.board.assuming(setting), self.board.literal(claim.condition)])
        if state is None:
            return Failure(claim.source, reason=self.explainer.minimal_conflict(setting, claim))
        witness(self.compiled, setting, state, [claim])
        return None
