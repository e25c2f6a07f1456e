"""Small routines that several kernels need."""

import hashlib

import numpy as np

from isat_engine.formula import Floats, Ints
from isat_engine.kernels.runner import kernel

_MULTIPLIER = 2083801278  # one of Marsaglia's multiply-with-carry constants: period near 2**62
_LOW_WORD = 0xFFFFFFFF


def random_state(seed: int) -> Ints:
    """State for `random_word`. numpy's generators would cost a small model a fifth of its start-up."""
    digest = hashlib.sha256(str(seed).encode()).digest()
    return np.array([int.from_bytes(digest[:7]) + 1], dtype=np.int64)


@kernel
def random_word(state: Ints) -> int:
    """32 random bits."""
    mixed: int = _MULTIPLIER * (state[0] & _LOW_WORD) + (state[0] >> 32)
    state[0] = mixed
    return mixed & _LOW_WORD


@kernel
def random_below(state: Ints, bound: int) -> int:
    return (random_word(state) * bound) >> 32


@kernel
def sort_prefix(values: Floats, size: int) -> None:
    """Sort `values[:size]`: by insertion when short, else by heap, so that hubs cost O(d log d)."""
    if size <= 48:
        for placed in range(1, size):
            # Branch-free, since the comparisons are coin flips.
            carried = values[placed]
            for position in range(placed):
                resident = values[position]
                values[position] = min(resident, carried)
                carried = max(resident, carried)
            values[placed] = carried
        return
    for root in range(size // 2 - 1, -1, -1):
        _sift_down(values, root, size)
    for end in range(size - 1, 0, -1):
        values[0], values[end] = values[end], values[0]
        _sift_down(values, 0, end)


@kernel
def _sift_down(heap: Floats, root: int, size: int) -> None:
    child = 2 * root + 1
    while child < size:
        if child + 1 < size and heap[child + 1] > heap[child]:
            child += 1
        if heap[root] >= heap[child]:
            return
        heap[root], heap[child] = heap[child], heap[root]
        root = child
        child = 2 * root + 1
