"""The one way to spread work: in this process, over local processes, a Dask cluster or an executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from isat_engine.errors import InputError, whole_number
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.support.journal import Journal
from isat_engine.support.progress import progress_bar

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")
R = TypeVar("R")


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


def spread(
    make_worker: Callable[[], Callable[[T], R]],
    items: Sequence[T],
    workers: Workers,
    deadline: Deadline | None = None,
) -> Generator[tuple[int, R], None, None]:
    """Yield (index, result) once for each item, as they finish. Raises TimeUp at the deadline.

    `make_worker` runs once in each process or thread. It must be picklable and live in an importable
    module. Local processes are killed when the generator ends. An item that is running anywhere else
    cannot be stopped from outside, so a worker whose items are long needs a time limit of its own.
    """
    deadline = deadline or Deadline()
    if not items:
        return
    if workers.scheduler or workers.executor or workers.processes(len(items)) > 1:
        from isat_engine.support.dispatch import dispatch

        yield from dispatch(make_worker, items, workers, deadline)
        return
    work = make_worker()
    for index, item in enumerate(items):
        deadline.check()
        yield index, work(item)


def gather(
    make_worker: Callable[[], Callable[[T], R]],
    items: Sequence[T],
    workers: Workers,
    deadline: Deadline | None = None,
    *,
    journal: Journal | None = None,
    progress: str | None = None,
    weigh: Callable[[T], int] = lambda _: 1,
) -> dict[int, R]:
    """The results by index, in the order of the items; those that the deadline cut off are missing.

    What the journal holds is not run again, and new results are added to it, so they must be made of
    JSON's own types. `progress` names one item, such as "formula", and turns the bar on; `weigh` says
    how many of those an item stands for.
    """
    results: dict[int, R] = dict(journal.finished) if journal else {}
    left = [index for index in range(len(items)) if index not in results]
    with (
        progress_bar(
            progress, sum(map(weigh, items)), sum(weigh(items[index]) for index in results)
        ) as advance,
        suppress(TimeUp),
        closing(spread(make_worker, [items[index] for index in left], workers, deadline)) as finishing,
    ):
        for place, result in finishing:
            results[left[place]] = result
            if journal:
                journal.add(left[place], result)
            advance(weigh(items[left[place]]))
    return {index: results[index] for index in range(len(items)) if index in results}
