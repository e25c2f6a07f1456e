"""A whole model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from biomodel.model.component import Component
from biomodel.model.rule import Rule, Source
from biomodel.model.scenario import Scenario


@dataclass(frozen=True)
class Notice:
    """A warning: something that is allowed, but probably not meant."""

    kind: str
    message: str
    file: str | None = None
    line: int | None = None
    reason: tuple[Source, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        reason = [source.to_dict() for source in self.reason]
        return {
            "kind": self.kind,
            "message": self.message,
            "file": self.file,
            "line": self.line,
            "reason": reason,
        }


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Components, rules and scenarios. Get one from `biomodel.load` or `biomodel.parse`."""

    name: str
    components: Mapping[str, Component]
    rules: tuple[Rule, ...]
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    description: str = ""
    file: str | None = None
    notices: tuple[Notice, ...] = ()  # raised while reading it

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self.components)} components, {len(self.rules)} rules>"
