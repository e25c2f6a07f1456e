"""What all results share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Final, Literal

from biomodel.model.model import Model, Notice
from biomodel.model.rule import Source

Status = Literal["consistent", "inconsistent", "undecided"]
CONSISTENT: Final = "consistent"
INCONSISTENT: Final = "inconsistent"
UNDECIDED: Final = "undecided"


@dataclass(frozen=True)
class Result(ABC):
    _model: Model = field(repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""

    @abstractmethod
    def _verdict(self) -> bool | None:
        """Yes, no or undecided: the command's exit status."""

    def _notices(self) -> Iterable[Notice]:
        """What the command prints to standard error."""
        return self._model.notices


def verdict_of(status: Status) -> bool | None:
    return None if status == UNDECIDED else status == CONSISTENT


def all_pass(verdicts: Iterable[bool | None]) -> bool | None:
    """One definite no outweighs anything undecided."""
    seen = set(verdicts)
    return False if False in seen else None if None in seen else True


def dicts(sources: Iterable[Source]) -> list[dict[str, Any]]:
    return [source.to_dict() for source in sources]
