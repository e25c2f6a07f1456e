"""The only module that imports numba."""

import hashlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

from isat_engine.kernels import primitives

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
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        shape = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        instruction = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(instruction, [address, word(0), word(3), word(1)])  # read, keep close, data
        return context.get_dummy_value()

    return numba.void(array, numba.int64), emit


_prefetch_instruction = intrinsic(_prefetch)
overload(primitives.prefetch, jit_options=_OPTIONS, strict=False)(
    lambda array, index: lambda array, index: _prefetch_instruction(array, index)
)
