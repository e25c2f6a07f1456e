"""Time limits."""

import math
import time


class TimeUp(Exception):
    """The deadline passed. Entry points turn this into an undecided result."""


class Deadline:
    """A moment after which work should stop."""

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def remaining(self) -> float | None:
        """Seconds left, or None without a limit."""
        return None if self._end == math.inf else max(0.0, self._end - time.monotonic())

    def __getstate__(self) -> float:
        """Monotonic clocks differ between machines, so a deadline travels as the time of day."""
        return self._end - time.monotonic() + time.time()

    def __setstate__(self, time_of_day: float) -> None:
        self._end = time_of_day - time.time() + time.monotonic()

    def for_reading(self) -> "Deadline":
        """A second later, so that even a tiny limit lets small input be read and gets a full result."""
        return Deadline(None if self.remaining is None else self.remaining + 1)

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise TimeUp
