"""The circumstances that a reader can choose between."""

from dataclasses import dataclass

from biomodel.analysis.check import ScenarioCheck
from biomodel.analysis.ranges import Ranges
from biomodel.analysis.result import INCONSISTENT
from biomodel.model.scenario import Setting
from biomodel.report.predictions import levels_text
from biomodel.report.shades import Shade, shade_of


@dataclass(frozen=True)
class View:
    setting: Setting
    found: Ranges
    outcome: ScenarioCheck | None = None  # None outside any scenario

    @property
    def name(self) -> str:
        return self.outcome.name if self.outcome else "No scenario"

    def level(self, name: str) -> str:
        if name not in self.found.ranges:
            return "no state" if self.found.status == INCONSISTENT else "undecided"
        return levels_text(self.found._model.components[name], self.found.ranges[name])

    def shade(self, name: str) -> Shade:
        return shade_of(self.found._model.components[name], self.found.ranges.get(name, ()))

    def clashing(self) -> set[str]:
        """The components that the conflict speaks of."""
        conflict = set(self.found.conflict)
        rules = (*self.found._model.rules, *(claim.as_rule() for claim in self.setting.claims))
        return {name for rule in rules if rule.source in conflict for name in rule.components()}
