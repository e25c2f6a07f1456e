"""Rules, where they come from, and what they govern."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from biomodel.model.condition import NEGATION, Condition, Test, conjuncts, sole_component, tests_in

IF, IFF, REQUIRE = "if", "iff", "require"


@dataclass(frozen=True, slots=True)
class Source:
    """Something that the user wrote: a rule, clamp, given or measurement."""

    kind: str
    text: str
    label: str | None = None
    file: str | None = None
    line: int | None = None

    @property
    def place(self) -> str:
        """`file:line`, or as much of that as is known."""
        if self.file is None:
            return "" if self.line is None else f"line {self.line}"
        return self.file if self.line is None else f"{self.file}:{self.line}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "label": self.label,
            "file": self.file,
            "line": self.line,
            "text": self.text,
        }


class Branch(NamedTuple):
    when: Condition | None  # None in an `else` part and in `require`
    then: Condition


@dataclass(frozen=True, slots=True, eq=False)
class Rule:
    """An IF rule applies its first branch whose `when` holds. IFF and REQUIRE have one branch."""

    source: Source
    form: str
    branches: tuple[Branch, ...]
    imported: bool = False  # an update function from another tool's file

    def pieces(self, branch: Branch) -> list[tuple[str | None, Condition]]:
        """A conclusion in pieces, each with the component that it governs, if any."""
        if self.form == REQUIRE:
            return [(None, piece) for piece in conjuncts(branch.then)]
        pieces = conjuncts(branch.then) if self.form == IF else [branch.then]
        return [(sole_component(piece), piece) for piece in pieces]

    def tests(self) -> Iterator[Test]:
        for branch in self.branches:
            yield from tests_in((branch.when or ()) + branch.then)

    def components(self) -> list[str]:
        return list(dict.fromkeys(test.component for test in self.tests()))


@dataclass(frozen=True, slots=True, eq=False)
class Claim:
    """A condition outside the rules: a given, an expectation, a goal."""

    source: Source
    condition: Condition

    def denied(self) -> "Claim":
        return Claim(self.source, (*self.condition, NEGATION))

    def as_rule(self) -> Rule:
        return Rule(self.source, REQUIRE, (Branch(None, self.condition),))
