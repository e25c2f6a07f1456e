"""Progress of long work, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY = 1.0  # seconds; shorter work shows nothing
LOG_INTERVAL = 15.0


@contextmanager
def progress_bar(unit: str | None, total: int, done: int = 0) -> Iterator[Callable[[int], object]]:
    """A function to call with each count of finished items. `unit` names one item; None shows nothing."""
    if unit is None:
        yield lambda _: None
    elif sys.stderr.isatty() or "ipykernel" in sys.modules:
        from tqdm import tqdm

        with tqdm(total=total, initial=done, unit=unit, delay=DELAY, miniters=1, leave=False) as bar:
            yield bar.update
    else:
        yield _plain_lines(unit, total, done)


def _plain_lines(unit: str, total: int, done: int) -> Callable[[int], None]:
    due = time.monotonic() + DELAY

    def advance(items: int) -> None:
        nonlocal done, due
        done += items
        if time.monotonic() >= due:
            print(f"{unit} {done:,} of {total:,}", file=sys.stderr, flush=True)
            due = time.monotonic() + LOG_INTERVAL

    return advance
