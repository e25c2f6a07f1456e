"""Local worker processes.

multiprocessing's pools will not do: forking is unsafe beside threads, spawning runs the user's script
again, one dead worker breaks the whole pool, and busy workers outlive a killed parent.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, NoReturn, cast

# The parent alone answers Ctrl-C. Its import path comes as the arguments.
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import serve; serve()"
)


class LocalPool:
    """Each thread talks to one fresh interpreter, and replaces it if it dies."""

    def __init__(self, size: int) -> None:
        self._threads = ThreadPoolExecutor(size, "local-pool")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
        return self._threads.submit(self._call, pickle.dumps((function, arguments)))

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            _reap(process)

    def _call(self, request: bytes) -> Any:
        process = self._own_process()
        try:
            _send(cast(IO[bytes], process.stdin), request)
            reply = pickle.load(cast(IO[bytes], process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            with self._lock:
                del self._processes[threading.get_ident()]
            raise ChildProcessError(f"its process ended with status {_reap(process)}") from None
        return pickle.loads(reply)

    def _own_process(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise ChildProcessError("the pool is closed")
            if threading.get_ident() not in self._processes:
                self._processes[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-P", "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env={"OPENBLAS_NUM_THREADS": "1", **os.environ},  # the cores are taken already
                    start_new_session=True,  # out of Ctrl-C's reach while Python starts
                )
            return self._processes[threading.get_ident()]


def _send(stream: IO[bytes], message: bytes) -> None:
    """Pickled twice, so that a message which cannot be read does not put the stream out of step."""
    pickle.dump(message, stream)
    stream.flush()


def _reap(process: subprocess.Popen[bytes]) -> int:
    with suppress(OSError), process:
        process.kill()
    return process.wait()


def serve() -> NoReturn:
    """A worker process. Its input closes when the parent ends in any way, and it then ends at once."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not reach the parent as a reply
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        try:
            with os.fdopen(os.dup(0), "rb") as stream:
                while True:
                    requests.put(pickle.load(stream))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        function, arguments = pickle.loads(requests.get())
        reply = pickle.dumps(function(*arguments))
        try:
            _send(replies, reply)
        except OSError:
            os._exit(0)
