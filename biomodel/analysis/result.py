"""What all results share."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Final, Generic, Literal, Self, TypeVar

from biomodel.formats.result_table import Table, write_table
from biomodel.model.display import Displayed
from biomodel.model.model import Model, Notice
from biomodel.model.rule import Source
from isat_engine.support.deadline import TimeUp

if TYPE_CHECKING:
    import pandas

T = TypeVar("T")
Status = Literal["consistent", "inconsistent", "undecided"]
CONSISTENT: Final = "consistent"
INCONSISTENT: Final = "inconsistent"
UNDECIDED: Final = "undecided"


@dataclass(frozen=True)
class Result(Displayed, ABC):
    _model: Model = field(repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""

    @abstractmethod
    def _verdict(self) -> bool | None:
        """Yes, no or undecided: the command's exit status."""

    @abstractmethod
    def _table(self) -> Table:
        """What `-o` writes."""

    def to_frame(self) -> "pandas.DataFrame":
        """The result as a pandas table, the same that `-o` writes."""
        try:
            import pandas
        except ImportError:
            raise ImportError("to_frame() needs pandas: pip install pandas") from None
        table = self._table()
        return pandas.DataFrame(table.rows, columns=table.header)

    def _saved(self, output: Path | None) -> Self:
        """An undecided result is not written, since its table would pass for a whole one."""
        if output and self._verdict() is not None:
            write_table(self._table(), output)
        return self

    def _notices(self) -> Iterable[Notice]:
        """What the command prints to standard error."""
        return self._model.notices


class Listing(Generic[T]):
    """Items that are found only when they are asked for, and then kept."""

    def __init__(self, source: Iterator[T], limit: int | None) -> None:
        self._source, self._limit = source, sys.maxsize if limit is None else limit
        self._found: list[T] = []
        self._ending: str | None = None

    def __iter__(self) -> Iterator[T]:
        for index in range(self._limit):
            if not self._reach(index):
                return
            yield self._found[index]

    def __repr__(self) -> str:
        first = list(islice(self, 4))
        return f"[{', '.join([*map(repr, first[:3]), *['...'] * (len(first) > 3)])}]"

    def __getstate__(self) -> dict[str, Any]:
        """A search in progress cannot be pickled, so it is finished first."""
        self._reach(self._limit)
        return vars(self) | {"_source": iter(())}

    @property
    def has_any(self) -> bool:
        return self._reach(0)

    @property
    def first(self) -> T | None:
        """Even if the limit hides it."""
        return self._found[0] if self.has_any else None

    @property
    def complete(self) -> bool:
        """Looks for one item past the limit."""
        return not self._reach(self._limit) and self._ending == "exhausted"

    @property
    def timed_out(self) -> bool:
        """Even with a limit of 0, the verdict needs the first item."""
        return not self._reach(max(self._limit - 1, 0)) and self._ending == "time"

    def _reach(self, index: int) -> bool:
        while len(self._found) <= index and self._ending is None:
            self._ending = "interrupted"  # stays if the source raises, since it cannot go on after that
            try:
                self._found.append(next(self._source))
                self._ending = None
            except StopIteration:
                self._ending = "exhausted"
            except TimeUp:
                self._ending = "time"
        return len(self._found) > index


def verdict_of(status: Status) -> bool | None:
    return None if status == UNDECIDED else status == CONSISTENT


def all_pass(verdicts: Iterable[bool | None]) -> bool | None:
    """One definite no outweighs anything undecided."""
    seen = set(verdicts)
    return False if False in seen else None if None in seen else True


def dicts(sources: Iterable[Source]) -> list[dict[str, Any]]:
    return [source.to_dict() for source in sources]


def source_table(sources: Iterable[Source]) -> Table:
    return Table(
        ["kind", "label", "file", "line", "text"], [list(entry.values()) for entry in dicts(sources)]
    )
