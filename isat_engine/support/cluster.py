"""An existing Dask cluster, as an executor."""

import logging
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from isat_engine.errors import InputError

CONNECT_SECONDS = 4
_RECOUNT_SECONDS = 2


class Cluster:
    """A connection. Closing it withdraws our tasks and leaves the cluster running."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("a scheduler needs Dask: pip install 'biomodel[dask]'") from None
        try:
            self._client = _in_time(lambda: Client(address, timeout=CONNECT_SECONDS, set_as_default=False))
        except Exception as error:  # Dask has a different one for each way to miswrite an address
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._counted = 0, -float("inf")
        if not self.threads():
            logging.getLogger(__name__).warning("The cluster at %s has no workers yet; waiting.", address)

    def threads(self) -> int:
        """Workers come and go, so they are counted again now and then."""
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            with suppress(Exception):  # a lost scheduler shows in the tasks
                self._threads = sum(self._client.nthreads().values())
            self._counted = time.monotonic()
        return self._threads

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
        future: Future[Any] = self._executor.submit(function, *arguments)
        return future

    def close(self) -> None:
        with suppress(TimeoutError):
            self._client.close(timeout=1)


def _in_time(connect: Callable[[], Any]) -> Any:
    """Dask's own timeout does not cover a server that accepts the connection and then says nothing."""
    connection: Future[Any] = Future()

    def attempt() -> None:
        try:
            connection.set_result(connect())
        except Exception as error:
            connection.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    try:
        return connection.result(CONNECT_SECONDS)
    except TimeoutError:
        raise TimeoutError(f"no reply within {CONNECT_SECONDS} seconds") from None
