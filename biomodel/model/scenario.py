"""The circumstances under which a model is asked a question."""

from dataclasses import dataclass
from functools import cached_property

from biomodel.model.component import Component
from biomodel.model.condition import Test
from biomodel.model.interval import Interval
from biomodel.model.rule import Claim, Source


@dataclass(frozen=True, slots=True, eq=False)
class Clamp(Claim):
    """Holds a component in an interval, and suspends what governs it."""

    test: Test


def clamp_to(component: Component, interval: Interval, source: Source) -> Clamp:
    test = Test(component.name, interval)
    return Clamp(source, (test,), test)


@dataclass(frozen=True)
class Setting:
    clamps: tuple[Clamp, ...] = ()
    givens: tuple[Claim, ...] = ()

    @cached_property
    def suspended(self) -> frozenset[str]:
        return frozenset(clamp.test.component for clamp in self.clamps)

    @property
    def claims(self) -> tuple[Claim, ...]:
        return self.clamps + self.givens

    def overlaid(self, other: "Setting") -> "Setting":
        """Both settings; where both clamp a component, `other` wins."""
        kept = tuple(clamp for clamp in self.clamps if clamp.test.component not in other.suspended)
        return Setting(kept + other.clamps, self.givens + other.givens)


@dataclass(frozen=True)
class Scenario:
    name: str
    setting: Setting
    expect: tuple[Claim, ...] = ()  # each holds in every state
    possible: tuple[Claim, ...] = ()  # each holds in some state

    @property
    def claims(self) -> tuple[Claim, ...]:
        return self.setting.claims + self.expect + self.possible
