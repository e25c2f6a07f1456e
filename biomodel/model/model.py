"""A whole model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from biomodel.model.component import Component
from biomodel.model.display import Displayed
from biomodel.model.rule import Rule, Source
from biomodel.model.scenario import Scenario
from biomodel.model.text import Document, Passage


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


@dataclass(frozen=True, eq=False)
class Part:
    """The rules that one text or one file gave to a model."""

    rules: tuple[Rule, ...]
    passage: Passage | None = None  # None for another tool's file
    span: tuple[int, int] = (0, 0)  # of its entry in the model file


@dataclass(frozen=True, eq=False)
class Origin:
    """What a model was read from, so that it can be written as it was typed."""

    model_file: Document | None = None
    parts: tuple[Part, ...] = ()
    paths: tuple[Path, ...] = ()  # absolute, of every file that was read
    unread: tuple[str, ...] = ()  # what other tools' files held besides the model, such as "annotations"
    bnet_text: str = ""  # if the model is one .bnet file


@dataclass(frozen=True, eq=False, repr=False)
class Model(Displayed):
    """Components, rules and scenarios. Get one from `biomodel.load` or `biomodel.parse`."""

    name: str
    components: Mapping[str, Component]
    rules: tuple[Rule, ...]
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    description: str = ""
    file: str | None = None
    notices: tuple[Notice, ...] = ()  # raised while reading it
    origin: Origin = Origin()

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self.components)} components, {len(self.rules)} rules>"
