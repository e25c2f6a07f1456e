"""`theory`: what the paper's analysis predicts, beside what happens."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from isat_engine.errors import InputError, non_negative, whole_number
from isat_engine.lab import sampling
from isat_engine.lab.generators import random_formula
from isat_engine.lab.plots import destinations, plot_course, plot_loads, plot_xi
from isat_engine.lab.tables import Row, aligned, one_or_more, write_csv
from isat_engine.portfolio import solve
from isat_engine.result import Result
from isat_engine.support.paths import PathName

if TYPE_CHECKING:
    from isat_engine.lab.equations import Flow

TABLE_2 = range(3, 9)
MAX_K = 1000  # the bound outgrows a float soon after
MAX_RATIO = 1e290
MAX_RATE = 10_000
MAX_SAMPLES = 10**7
_CURVE_POINTS = 201


@dataclass(frozen=True)
class Theory:
    """What was not asked for is None."""

    bounds: list[Row] | None = None
    constants: list[Row] | None = None
    prediction: Row | None = None
    run: Row | None = None
    xi: list[Row] | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def __str__(self) -> str:
        sampled = {"estimate": ".4f", "standard_error": ".4f"}
        parts = [
            self.bounds and aligned(self.bounds, {"k": "d", "bound": ".4f"}),
            self.constants
            and aligned(self.constants, {"name": "s", "exact": "s", "value": ".4f", **sampled}),
            self.prediction and _show_prediction(self.prediction),
            self.run and _show_run(self.run),
            self.xi and aligned(self.xi, {"lambda": "g", **sampled, "nearest_half": ".4f"}),
        ]
        return "\n\n".join(part for part in parts if isinstance(part, str))


def theory(
    k: int | Iterable[int] | None = None,
    ratio: float | None = None,
    n: int | None = None,
    seed: int = 0,
    *,
    repair: bool = True,
    time_limit: float | None = None,
    xi: float | Iterable[float] | None = None,
    samples: int = 100_000,
    output: PathName | None = None,
    plot: PathName | None = None,
) -> Theory:
    """The unit-clause algorithm's bound for each k (3 to 8 by default), and the paper's constants.

    With `ratio`: the predicted course for one k (3 by default), and with `n` also a real run's.
    With `xi`: estimates of ξ(λ) at those λ instead.
    """
    seed, samples = whole_number("seed", seed, 0), whole_number("samples", samples, 2)
    _at_most("samples", samples, MAX_SAMPLES)
    table, picture = destinations(output, plot)
    if xi is not None:
        if any(value is not None for value in (k, ratio, n)):
            raise InputError("xi does not depend on k, ratio or n: ask for it alone")
        rates = sorted({non_negative("xi", rate) for rate in one_or_more("xi", xi)})
        _at_most("xi", rates[-1], MAX_RATE)
        return _xi(rates, samples, seed, table, picture)
    if k is None:
        k = TABLE_2 if ratio is None else 3
    lengths = sorted({whole_number("k", length, 3) for length in one_or_more("k", k)})
    _at_most("k", lengths[-1], MAX_K)
    if ratio is None:
        if n is not None:
            raise InputError("a run on n variables needs a ratio")
        return _bounds(lengths, samples, seed, table, picture)
    if len(lengths) > 1:
        raise InputError("a ratio goes with a single k")
    ratio = non_negative("ratio", ratio)
    _at_most("ratio", ratio, MAX_RATIO)
    run = None
    if n is not None:
        formula = random_formula(n, ratio, lengths[0], seed)
        run = formula.n, solve(formula, "unit-clause", seed, time_limit, repair=repair, trace=True)
    return _course(lengths[0], ratio, run, table, picture)


def _at_most(name: str, value: float, limit: float) -> None:
    if value > limit:
        raise InputError(f"{name} must be at most {limit:,}, not {value}")


def _xi(rates: list[float], samples: int, seed: int, table: Path | None, picture: Path | None) -> Theory:
    rows = [sampling.xi(rate, samples, seed) for rate in rates]
    if table:
        write_csv(table, rows)
    if picture:
        plot_xi(picture, rows)
    return Theory(xi=rows)


def _bounds(lengths: list[int], samples: int, seed: int, table: Path | None, picture: Path | None) -> Theory:
    from isat_engine.lab.equations import Flow, bound

    rows: list[Row] = [{"k": k, "bound": bound(k)} for k in lengths]
    if table:
        write_csv(table, rows)
    if picture:
        plot_loads(picture, [Flow(row["k"], row["bound"]) for row in rows])
    return Theory(bounds=rows, constants=sampling.constants(samples, seed))


def _course(
    k: int, ratio: float, run: tuple[int, Result] | None, table: Path | None, picture: Path | None
) -> Theory:
    from isat_engine.lab.equations import Flow, bound

    flow = Flow(k, ratio)
    handoff = flow.handoff()
    breakdown = None if handoff else flow.breakdown()
    x = np.unique(np.linspace(1.0, handoff or breakdown or 0.0, _CURVE_POINTS))[::-1]
    curve = _rows(np.column_stack([x, flow.clauses(2, x), flow.clauses(3, x)]))
    prediction = {"k": k, "ratio": ratio, "handoff": handoff, "breakdown": breakdown, "curve": curve}
    observed = _compare(flow, *run) if run else None
    if table:
        write_csv(table, curve)
    if picture:
        plot_course(picture, prediction, observed)
    return Theory(bounds=[{"k": k, "bound": bound(k)}], prediction=prediction, run=observed)


def _compare(flow: Flow, n: int, result: Result) -> Row:
    trace = np.reshape(result.stats.get("trace", []), (-1, 3)) / n
    x, y2, y3 = trace[trace[:, 0] >= (flow.breakdown() or 0)].T
    deviation = np.abs([y2 - flow.clauses(2, x), y3 - flow.clauses(3, x)]).max().item() if len(x) else None
    left = result.stats.get("handoff_variables")
    handoff = None if left is None else left / n
    return {
        "n": n,
        "status": result.status,
        "handoff": handoff,
        "deviation": deviation,
        "trace": _rows(trace),
    }


def _rows(points: Any) -> list[Row]:
    return [{"x": x, "y2": y2, "y3": y3} for x, y2, y3 in points.tolist()]


def _show_prediction(prediction: Row) -> str:
    if prediction["handoff"]:
        end = f"hands off to 2-iSAT at x = {prediction['handoff']:.4f}"
    else:
        end = f"breaks down at x = {prediction['breakdown'] or 0:.4f}, where 13 y2 reaches 12 x"
    curve = aligned(prediction["curve"][:: _CURVE_POINTS // 10], dict.fromkeys(("x", "y2", "y3"), ".4f"))
    return f"At ratio {prediction['ratio']:g} the algorithm {end}.\n\n{curve}"


def _show_run(run: Row) -> str:
    end = "before the hand-off" if run["handoff"] is None else f"after a hand-off at x = {run['handoff']:.4f}"
    lines = [f"A run on {run['n']:,} variables ended {run['status']}, {end}."]
    if run["deviation"] is not None:
        lines.append(f"Its largest distance from the predicted y2 and y3 was {run['deviation']:.4f}.")
    return "\n".join(lines)
