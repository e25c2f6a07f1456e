"""The one way to spread work: in this process, over local processes, a Dask cluster or an executor."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from typing import TypeVar

from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.support.journal import Journal
from isat_engine.support.progress import progress_bar
from isat_engine.support.workers import Workers

T = TypeVar("T")
R = TypeVar("R")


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
