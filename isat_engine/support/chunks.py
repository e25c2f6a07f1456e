"""A worker's side of spread work."""

import pickle
import threading
import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

CHUNK_SECONDS = 0.1  # long against the cost of a message, short against a user's patience

_thread = threading.local()


class Outcome(NamedTuple):
    results: list[Any]  # of the chunk's first items
    seconds: float
    error: Exception | None  # returned, so that whatever a future raises is the fault of its worker


def run_chunk(token: bytes, recipe: bytes, items: Sequence[Any]) -> Outcome:
    """Work through the items, but hand back the rest if they prove much slower than was expected."""
    if not hasattr(_thread, "worker"):
        # An executor's threads outlive a piece of work, and may serve two at once.
        _thread.worker = lru_cache(maxsize=2)(_set_up)
    results: list[Any] = []
    try:
        work = _thread.worker(token, recipe)
        started = time.perf_counter()
        for item in items:
            results.append(work(item))
            if time.perf_counter() - started > 3 * CHUNK_SECONDS:
                break
    except Exception as error:
        return Outcome(results, 0.0, error)
    return Outcome(results, time.perf_counter() - started, None)


def _set_up(token: bytes, recipe: bytes) -> Callable[[Any], Any]:
    """The token keeps one piece of work from inheriting the state of another's worker."""
    make_worker: Callable[[], Callable[[Any], Any]] = pickle.loads(recipe)
    return make_worker()
