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

    def check(self) -> None:
        if time.monotonic() >= self._end:
            raise TimeUp
