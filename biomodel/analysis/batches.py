"""Spreads a question's items over workers, in batches that do not depend on who runs them."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from biomodel.analysis.question import checking_options
from isat_engine.support.deadline import Deadline
from isat_engine.support.spread import gather
from isat_engine.support.workers import Workers

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")
R = TypeVar("R")


def workers_for(jobs: int | None, scheduler: str | None, executor: "Executor | None", small: bool) -> Workers:
    """Unless told otherwise, small work stays here, where it ends before other processes could start."""
    with checking_options():
        chosen = Workers(jobs, scheduler, executor)
    return Workers(jobs=1) if small and chosen == Workers() else chosen


def run_batches(
    make_worker: Callable[[], Callable[[Sequence[T]], list[R]]],
    items: Sequence[T],
    size: int,
    workers: Workers,
    deadline: Deadline,
    progress: str | None,
) -> list[R | None]:
    """A result for each item; None where the time ran out."""
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    with checking_options():
        done = gather(make_worker, batches, workers, deadline, progress=progress, weigh=len)
    return [result for index, batch in enumerate(batches) for result in done.get(index, [None] * len(batch))]
