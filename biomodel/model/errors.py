"""Bad input: where it is, what is wrong, and how to mend it."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from biomodel.model import limits

_EXCERPT_WIDTH = 110
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Fault:
    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str = ""  # the whole line
    mend: str = ""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        lines = [f"{place}: {self.message}" if place else self.message]
        if self.excerpt.strip() and self.column:
            skipped = 0 if self.column < _EXCERPT_WIDTH else self.column - _EXCERPT_WIDTH // 2
            shown = self.excerpt[skipped : skipped + _EXCERPT_WIDTH].replace("\t", " ").rstrip()
            lines += [f"  {shown}", f"  {' ' * (self.column - 1 - skipped)}^"]
        if self.mend:
            lines.append(f"  {self.mend}")
        return printable("\n".join(shorten(line, 600) for line in lines))


class InputError(ValueError):
    """A file or an option that cannot be used. `faults` has everything that was found wrong."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(fault if isinstance(fault, Fault) else Fault(fault) for fault in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Faults:
    """Collects faults, so that one run reports them all."""

    def __init__(self) -> None:
        self._found: dict[Fault, None] = {}

    def __len__(self) -> int:
        return len(self._found)

    def add(self, *faults: Fault) -> None:
        for fault in faults:
            if len(self._found) >= limits.FAULTS:
                raise InputError(*self._sorted(), f"stopped after {limits.FAULTS} faults")
            self._found[fault] = None

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep the faults of an InputError raised in the block, and go on."""
        try:
            yield
        except InputError as error:
            self.add(*error.faults)

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self._sorted())

    def _sorted(self) -> list[Fault]:
        files = list(dict.fromkeys(fault.file for fault in self._found))
        return sorted(self._found, key=lambda f: (files.index(f.file), f.line or 0, f.column or 0))


def skeleton(name: str) -> str:
    """A name without its case and punctuation."""
    return re.sub(r"[\W_]+", "", name).casefold()


def nearest(name: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_skeleton: dict[str, str] = {}
    for candidate in known:
        by_skeleton.setdefault(skeleton(candidate)[:100], candidate)
    wanted = skeleton(name)[:100]
    close = [wanted] if wanted in by_skeleton else get_close_matches(wanted, by_skeleton, 5, 0.5)
    # difflib scores swapped letters low, though they are the commonest slip.
    close.sort(key=lambda match: sorted(match) != sorted(wanted))
    return by_skeleton[close[0]] if close else None


def suggest(name: str, known: Collection[str], plural: str) -> str:
    """A mend for an unknown name: the nearest known one, and the list if it is short."""
    match = nearest(name, known)
    guess = f"Did you mean {match}?" if match else ""
    listing = f"Known {plural}: {', '.join(known)}." if 0 < len(known) <= 12 else ""
    return f"{guess} {listing}".strip()


def shorten(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return _CONTROL.sub("?", text)
