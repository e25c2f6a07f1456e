"""The only module that imports numba."""

import hashlib
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

from isat_engine.kernels import instructions

# Kernels allocate nothing, so reference counting on each array access would be pure cost.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_registered: set[Callable[..., Any]] = set()


def compile_entry(function: Callable[..., Any], helpers: Iterable[Callable[..., Any]]) -> Callable[..., Any]:
    for helper in helpers:
        if helper not in _registered:
            register_jitable(forceinline=True, **_OPTIONS)(helper)
            _registered.add(helper)
    # numba's cache misses edits to callees in other files, so the name carries all the sources.
    entry = FunctionType(function.__code__, function.__globals__, function.__name__)
    entry.__qualname__ = f"{function.__name__}_{_source_digest()}"
    try:
        compiled: Callable[..., Any] = numba.njit(cache=True, nogil=True, **_OPTIONS)(entry)
    except RuntimeError:  # no writable folder for the cache
        compiled = numba.njit(nogil=True, **_OPTIONS)(entry)
    return compiled


@cache
def _source_digest() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    return hashlib.sha256(b"".join(text for text in sources if b"@kernel" in text)).hexdigest()[:12]


def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        fields = context.make_array(array)(context, builder, args[0])
        item = cgutils.get_item_pointer(context, builder, array, fields, [args[1]])
        address = builder.bitcast(item, cgutils.voidptr_t)
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        instruction = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(instruction, [address, word(0), word(3), word(1)])  # read, keep close, data
        return context.get_dummy_value()

    return numba.void(array, numba.int64), emit


def _count_bits(_typing: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda _context, builder, _signature, args: builder.ctpop(args[0])


def _lowest_bit(_typing: Any, word: Any) -> Any:
    never_zero = ir.IntType(1)(1)
    return numba.int64(numba.int64), lambda _context, builder, _signature, args: builder.cttz(
        args[0], never_zero
    )


_PREFETCH, _COUNT_BITS, _LOWEST_BIT = map(intrinsic, (_prefetch, _count_bits, _lowest_bit))
_compiled_as = partial(overload, jit_options=_OPTIONS | {"forceinline": True}, strict=False)
_compiled_as(instructions.prefetch)(lambda array, index: lambda array, index: _PREFETCH(array, index))
_compiled_as(instructions.count_bits)(lambda word: lambda word: _COUNT_BITS(word))
_compiled_as(instructions.lowest_bit)(lambda word: lambda word: _LOWEST_BIT(word))
