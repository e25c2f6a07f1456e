"""Runs a kernel as plain Python on small input, and compiled by numba on large input.

A kernel only indexes the arrays that it is given and keeps its integers within 63 bits, so both
ways give the same result, bit for bit.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ParamSpec, TypeVar

import numpy as np

from isat_engine.support.deadline import Deadline, TimeUp

P = ParamSpec("P")
R = TypeVar("R")

KERNELS: list[Callable[..., Any]] = []

# Interpreting this many literals takes about as long as importing numba and loading its cache.
COMPILE_ABOVE = 20_000
_TWO_CORES_ABOVE = 2_000_000

_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
_compiling = threading.Lock()


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function as one that compiled code may call."""
    KERNELS.append(function)
    return function


@dataclass(frozen=True)
class Runner:
    """How and until when kernels run."""

    deadline: Deadline = field(default_factory=Deadline)
    compile_above: float = COMPILE_ABOVE

    def for_size(self, literals: int) -> "Runner":
        """A runner for one formula: a large one has even its small steps compiled."""
        return replace(self, compile_above=0) if literals > self.compile_above else self

    def run(self, work: float, function: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        """Call `function`; `work` is about how many literals it will visit."""
        self.deadline.check()
        if work > self.compile_above or (function in _compiled and self.compile_above < np.inf):
            return self._in_thread(lambda: _compile(function)(*args))  # type: ignore[no-any-return]
        interpret = partial(function, *map(_view, args), **kwargs)
        return self._in_thread(interpret) if work > COMPILE_ABOVE else interpret()

    def run_halves(self, work: int, function: Callable[..., None], count: int, *args: Any) -> None:
        """Call `function(*args, first, end)` over range(count); if there is much work, on two cores."""
        if work < _TWO_CORES_ABOVE or work <= self.compile_above:
            return self.run(work, function, *args, 0, count)
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(1) as pool:
            other = pool.submit(lambda: self.run(work, function, *args, count // 2, count))
            self.run(work, function, *args, 0, count // 2)
        return other.result()

    def _in_thread(self, call: Callable[[], R]) -> R:
        """Neither the compiler nor a kernel can be stopped, so wait for them from outside.

        A thread that is left behind ends by itself, since each kernel call does bounded work.
        """
        results: list[R] = []
        errors: list[Exception] = []
        finished = threading.Event()

        def work() -> None:
            try:
                results.append(call())
            except Exception as error:
                errors.append(error)
            finished.set()

        threading.Thread(target=work, name="isat-kernel").start()
        while not finished.wait(0.05):
            if self.deadline.remaining == 0:
                raise TimeUp
        if errors:
            raise errors[0]
        return results[0]


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    with _compiling:
        if function not in _compiled:
            from isat_engine.kernels.native import compile_entry

            _compiled[function] = compile_entry(function, KERNELS)
        return _compiled[function]


def _view(argument: Any) -> Any:
    """Memory views give Python numbers, which the interpreter handles far faster than numpy's."""
    if isinstance(argument, np.ndarray):
        return argument.data
    if isinstance(argument, tuple):
        return type(argument)(*map(_view, argument))
    return argument
