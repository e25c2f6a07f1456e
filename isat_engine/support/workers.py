"""Where spread work runs."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

from isat_engine.errors import InputError, whole_number

if TYPE_CHECKING:
    from concurrent.futures import Executor


class WorkerLost(ChildProcessError):
    """Workers were lost again and again on the same item."""


@dataclass(frozen=True)
class Workers:
    """Where work runs. With nothing set, it is a local process on each core."""

    jobs: int | None = None
    scheduler: str | None = None
    executor: Executor | None = None

    def __post_init__(self) -> None:
        given = [name for name, value in vars(self).items() if value is not None]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} each say where the work runs: give only one")
        if self.jobs is not None:
            whole_number("jobs", self.jobs, 1)
        if self.scheduler is not None and not (isinstance(self.scheduler, str) and self.scheduler.strip()):
            raise InputError(f"scheduler must be an address such as tcp://HOST:8786, not {self.scheduler!r}")
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise InputError(f"executor must be a concurrent.futures executor, not {self.executor!r}")

    def processes(self, items: int) -> int:
        """How many local processes this many items can use."""
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(self.jobs or cores or 1, items)
