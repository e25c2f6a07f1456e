"""Sends items out in chunks, and sends again what a lost worker held."""

import logging
import os
import pickle
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future
from contextlib import ExitStack, closing
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from isat_engine.support.chunks import CHUNK_SECONDS, Outcome, run_chunk
from isat_engine.support.cluster import Cluster
from isat_engine.support.deadline import Deadline
from isat_engine.support.local_pool import LocalPool
from isat_engine.support.workers import WorkerLost, Workers

ATTEMPTS = 4
_UNKNOWN_WIDTH = 64  # too many chunks merely wait in a queue, while too few leave workers idle


class Pool(NamedTuple):
    submit: Callable[..., Future[Outcome]]
    width: Callable[[], int]


class Backlog:
    """The items that are not out with a worker, and how many of them make a chunk."""

    def __init__(self, count: int) -> None:
        self.waiting = deque(range(count))
        self._size = 1
        self._losses: Counter[int] = Counter()

    def take(self, width: int) -> list[int]:
        # Chunks shrink towards the end, so that the workers finish together.
        size = max(1, min(self._size, len(self.waiting) // (2 * width)))
        if self.waiting[0] in self._losses:
            size = 1  # an item that kills its worker takes no others with it twice
        return [self.waiting.popleft() for _ in range(size)]

    def finished(self, chunk: list[int], outcome: Outcome) -> None:
        done = len(outcome.results)
        self.waiting.extendleft(reversed(chunk[done:]))
        self._size = max(1, min(8 * done, int(done * CHUNK_SECONDS / max(outcome.seconds, 1e-9))))

    def lost(self, chunk: list[int], cause: BaseException) -> None:
        self._losses[chunk[0]] += 1
        if self._losses[chunk[0]] >= ATTEMPTS:
            reason = str(cause) or type(cause).__name__
            raise WorkerLost(f"a worker was lost {ATTEMPTS} times on the same item: {reason}")
        self.waiting.extendleft(reversed(chunk))


def dispatch(
    make_worker: Callable[[], Any], items: Sequence[Any], workers: Workers, deadline: Deadline
) -> Iterator[tuple[int, Any]]:
    token, recipe = os.urandom(8), pickle.dumps(make_worker)
    backlog = Backlog(len(items))
    out: dict[Future[Outcome], tuple[Pool, list[int]]] = {}
    back: SimpleQueue[Future[Outcome]] = SimpleQueue()
    with ExitStack() as stack:
        pool = _open(workers, len(items), stack)
        stack.callback(lambda: [future.cancel() for future in out])
        while backlog.waiting or out:
            deadline.check()
            width = max(1, pool.width())
            while backlog.waiting and len(out) < 2 * width:
                chunk = backlog.take(width)
                future = _submit(pool, token, recipe, [items[index] for index in chunk])
                out[future] = pool, chunk
                future.add_done_callback(back.put)
            try:
                future = back.get(timeout=0.05)
            except Empty:
                continue
            source, chunk = out.pop(future)
            if cause := CancelledError() if future.cancelled() else future.exception():
                if isinstance(cause, BrokenExecutor) and source is pool:
                    logging.getLogger(__name__).warning("The executor broke; going on in local processes.")
                    pool = _open(Workers(), len(items), stack)
                backlog.lost(chunk, cause)
                continue
            outcome = future.result()
            yield from zip(chunk, outcome.results, strict=False)
            if outcome.error:
                raise outcome.error
            backlog.finished(chunk, outcome)


def _open(workers: Workers, items: int, stack: ExitStack) -> Pool:
    if workers.scheduler:
        cluster = stack.enter_context(closing(Cluster(workers.scheduler)))
        return Pool(cluster.submit, cluster.threads)
    if workers.executor:
        width = getattr(workers.executor, "_max_workers", _UNKNOWN_WIDTH)
        return Pool(workers.executor.submit, lambda: width)
    size = workers.processes(items)
    return Pool(stack.enter_context(closing(LocalPool(size))).submit, lambda: size)


def _submit(pool: Pool, *arguments: Any) -> Future[Outcome]:
    """A pool that refuses a chunk is treated like one that loses it."""
    try:
        return pool.submit(run_chunk, *arguments)
    except Exception as error:
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused
