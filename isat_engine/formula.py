"""An iSAT formula as flat arrays."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from isat_engine.errors import InputError, whole_number

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
IntervalLiteral = tuple[int, float, float]

# Kernels index variables, clauses and literals with 32-bit integers.
MAX_SIZE = 2**30


@dataclass(frozen=True, eq=False, repr=False)
class Formula:
    """A conjunction of clauses, each a disjunction of literals `low <= x[variable] <= high`.

    Build one with `from_clauses` or `from_arrays`, which check their input.
    """

    n: int
    starts: Ints  # clause c owns the literals starts[c]:starts[c + 1]
    variables: Ints
    low: Floats
    high: Floats

    def __post_init__(self) -> None:
        # Kernels do not check bounds, so what was validated must stay as it is.
        for array in (self.starts, self.variables, self.low, self.high):
            array.flags.writeable = False

    @classmethod
    def from_clauses(cls, n: int, clauses: Iterable[Iterable[Sequence[float]]]) -> Self:
        """Build from clauses of `(variable, low, high)` triples; variables count from 0."""
        starts = [0]
        literals: list[Sequence[float]] = []
        try:
            for clause in clauses:
                literals.extend(clause)
                starts.append(len(literals))
            table = np.array(literals, dtype=np.float64).reshape(len(literals), 3)
        except (TypeError, ValueError, OverflowError):
            raise InputError("each clause must be a list of (variable, low, high) triples") from None
        return cls._checked(n, np.array(starts), table[:, 0], table[:, 1], table[:, 2])

    @classmethod
    def from_arrays(cls, n: int, variables: ArrayLike, low: ArrayLike, high: ArrayLike) -> Self:
        """Build from three (m, k) arrays, a row per clause. The arrays are copied."""
        try:
            arrays = [np.asarray(array) for array in (variables, low, high)]
        except ValueError:
            raise InputError("rows differ in length: use Formula.from_clauses") from None
        shapes = [array.shape for array in arrays]
        if len(set(shapes)) != 1 or len(shapes[0]) != 2:
            raise InputError(f"variables, low and high must share one (m, k) shape, not {shapes}")
        if any(array.dtype.kind not in "iuf" for array in arrays):
            raise InputError("variables, low and high must hold numbers")
        m, k = shapes[0]
        return cls._checked(n, np.arange(m + 1) * k, *(array.ravel() for array in arrays))

    @classmethod
    def _checked(cls, n: int, starts: Ints, variables: NDArray[Any], low: Floats, high: Floats) -> Self:
        n = whole_number("n", n, 0)
        if max(n, len(starts), len(variables)) > MAX_SIZE:
            raise InputError(f"a formula holds at most {MAX_SIZE:,} variables, clauses and literals")
        if fault := first_bad_literal(n, variables, low, high):
            index, cause = fault
            clause = np.searchsorted(starts, index, side="right") - 1
            literal = f"({variables[index]:g}, {low[index]:g}, {high[index]:g})"
            raise InputError(f"clause {clause}, literal {literal}: {cause}")
        return cls(
            n,
            starts.astype(np.int32),
            variables.astype(np.int32),
            low.astype(np.float64),
            high.astype(np.float64),
        )

    @property
    def m(self) -> int:
        """The number of clauses."""
        return len(self.starts) - 1

    @cached_property
    def lengths(self) -> Ints:
        """The number of literals in each clause."""
        return np.diff(self.starts)

    def clauses(self) -> Iterator[list[IntervalLiteral]]:
        """The clauses in the form that `from_clauses` takes."""
        for clause in range(self.m):
            own = slice(self.starts[clause], self.starts[clause + 1])
            columns = (self.variables[own].tolist(), self.low[own].tolist(), self.high[own].tolist())
            yield list(zip(*columns, strict=True))

    def satisfied_by(self, values: ArrayLike) -> bool:
        """Whether every clause has a true literal. Shares no code with the solvers that it checks."""
        point = np.asarray(values, dtype=np.float64)
        if point.shape != (self.n,):
            raise InputError(f"expected {self.n} values, one per variable, not shape {point.shape}")
        if not self.lengths.all():
            return False
        block = 1 << 14  # keeps the temporaries in cache
        for first in range(0, self.m, block):
            starts = self.starts[first : first + block + 1]
            own = slice(starts[0], starts[-1])
            taken = point.take(self.variables[own], mode="clip")  # which skips the bounds check
            true = (self.low[own] <= taken) & (taken <= self.high[own])
            if not np.logical_or.reduceat(true, starts[:-1] - starts[0]).all():
                return False
        return True

    def __repr__(self) -> str:
        return f"<Formula: {self.n} variables, {self.m} clauses>"


def first_bad_literal(n: int, variables: NDArray[Any], low: Floats, high: Floats) -> tuple[int, str] | None:
    """The index of a literal that breaks the rules of a formula, and the cause."""
    # Each test is phrased so that NaN fails it.
    known = (variables >= 0) & (variables < n)
    if variables.dtype.kind == "f":
        known &= variables == np.floor(variables)
    for fine, cause in (
        (known, f"the variable is not one of the {n} declared"),
        ((low >= 0) & (high <= 1), "the interval must lie within [0, 1]"),
        (low <= high, "the interval is reversed"),
    ):
        if not fine.all():
            return int(fine.argmin()), cause
    return None
