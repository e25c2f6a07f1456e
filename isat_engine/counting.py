"""Exact counting with Ganak, in a process of its own: it cannot be interrupted, and it prints."""

import marshal
import subprocess
import sys
from collections.abc import Iterable
from importlib.util import find_spec

from isat_engine.encoding import Clause, OrderEncoding
from isat_engine.support.deadline import Deadline, TimeUp

# Not a module of this package, whose import would cost more than most counts.
_PROGRAM = """
import marshal, sys
sys.path, booleans, clauses, counted = marshal.loads(sys.stdin.buffer.read())
sys.set_int_max_str_digits(0)
if sys.platform == "linux":
    import ctypes
    ctypes.CDLL(None).prctl(1, 9)  # be killed along with the parent
import pyganak
counter = pyganak.Counter()
counter.new_vars(booleans)
counter.add_clauses(clauses)
counter.set_sampling_set(counted)
print("\\ncount", hex(counter.count()), flush=True)
"""


def can_count() -> bool:
    return find_spec("pyganak") is not None


def count_solutions(
    encoding: OrderEncoding, clauses: list[Clause], variables: Iterable[int], deadline: Deadline
) -> int | None:
    """How many combinations of levels of `variables` extend to a solution; None if Ganak fails."""
    counted = [encoding.first[v] + level for v in variables for level in range(encoding.sizes[v] - 1)]
    job = marshal.dumps((list(map(str, sys.path)), encoding.booleans, encoding.axioms + clauses, counted))
    try:
        command = [sys.executable, "-I", "-S", "-c", _PROGRAM]
        done = subprocess.run(
            command, input=job, capture_output=True, timeout=deadline.remaining, check=False
        )
    except subprocess.TimeoutExpired:
        raise TimeUp from None
    answers = [line.split()[1] for line in done.stdout.splitlines() if line.startswith(b"count 0x")]
    return int(answers[0], 16) if answers else None
