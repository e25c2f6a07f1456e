"""`sweep`: how often random formulas are solved, against ratio and n."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from isat_engine.errors import InputError, non_negative, one_of, whole_number
from isat_engine.kernels.runner import COMPILE_ABOVE, Runner
from isat_engine.lab.generators import Ensemble, ensemble, random_formula
from isat_engine.lab.plots import destinations, plot_sweep
from isat_engine.lab.tables import Row, aligned, one_or_more, write_csv
from isat_engine.portfolio import ENGINES, Portfolio
from isat_engine.support.deadline import Deadline
from isat_engine.support.journal import journal_for
from isat_engine.support.paths import PathName
from isat_engine.support.spread import gather
from isat_engine.support.workers import Workers

if TYPE_CHECKING:
    from concurrent.futures import Executor

MAX_RUNS = 10**7
_Z = 1.959963984540054  # 95% of a normal distribution lies within this many deviations


class Method(NamedTuple):
    engine: str
    repair: bool
    greedy: bool
    time_limit: float | None


@dataclass(frozen=True)
class Sweep:
    """`rows` has an entry for each n and ratio; `resumed` counts the runs taken from a resume file."""

    settings: dict[str, Any]
    rows: list[Row]
    resumed: int

    def to_dict(self) -> dict[str, Any]:
        return {"settings": self.settings, "rows": self.rows, "resumed": self.resumed}

    def __str__(self) -> str:
        counts = dict.fromkeys(("trials", "sat", "unsat", "unknown"), "d")
        shares = dict.fromkeys(("rate", "rate_low", "rate_high"), ".3f")
        return aligned(self.rows, {"n": "d", "ratio": "", **counts, **shares})


def sweep(
    n: int | Iterable[int],
    ratio: float | Iterable[float],
    k: int = 3,
    seed: int = 0,
    *,
    trials: int = 20,
    regular: bool = False,
    levels: int | None = None,
    planted: bool = False,
    engine: str = "auto",
    repair: bool = True,
    greedy: bool = False,
    time_limit: float | None = None,
    output: PathName | None = None,
    plot: PathName | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Sweep:
    """Solve `trials` random formulas at each n and ratio, each within `time_limit` seconds.

    With `output`, a CSV file, a stopped sweep resumes when it is called again in the same way.
    """
    sizes = sorted({whole_number("n", size, 1) for size in one_or_more("n", n)})
    ratios = sorted({non_negative("ratio", each) for each in one_or_more("ratio", ratio)})
    seed, trials = whole_number("seed", seed, 0), whole_number("trials", trials, 1)
    if len(sizes) * len(ratios) * trials > MAX_RUNS:
        raise InputError(f"a sweep holds at most {MAX_RUNS:,} runs: take fewer sizes, ratios or trials")
    points = [ensemble(size, each, k, regular, levels, planted) for size in sizes for each in ratios]
    limit = None if time_limit is None else non_negative("time_limit", time_limit)
    method = Method(one_of("engine", engine, ENGINES), bool(repair), bool(greedy), limit)
    workers = Workers(jobs, scheduler, executor)
    table, picture = destinations(output, plot)
    settings = points[0]._asdict() | {"n": sizes, "ratio": ratios, "seed": seed, "trials": trials}
    settings |= method._asdict()

    with journal_for(table, settings) as journal:
        resumed = len(journal.finished) if journal else 0
        make_worker = partial(_make_worker, points, trials, seed, method)
        runs, unit = range(len(points) * trials), "formula" if progress else None
        statuses = list(gather(make_worker, runs, workers, journal=journal, progress=unit).values())
        rows = [_row(point, statuses[at * trials : (at + 1) * trials]) for at, point in enumerate(points)]
        if table:
            write_csv(table, rows)
        if picture:
            plot_sweep(picture, rows, settings)
    return Sweep(settings, rows, resumed)


def wilson(successes: int, trials: int) -> tuple[float, float]:
    """The 95% score interval, which unlike the normal one stays honest at rates of 0 and 1."""

    def lower(count: int) -> float:
        margin = _Z * math.sqrt(count * (trials - count) / trials + _Z**2 / 4)
        return (count + _Z**2 / 2 - margin) / (trials + _Z**2) if count else 0.0

    return lower(successes), 1 - lower(trials - successes)


def _row(point: Ensemble, statuses: list[str]) -> Row:
    counts = {status: statuses.count(status) for status in ("sat", "unsat", "unknown")}
    low, high = wilson(counts["sat"], len(statuses))
    shares = {"rate": counts["sat"] / len(statuses), "rate_low": low, "rate_high": high}
    return {"k": point.k, "n": point.n, "ratio": point.ratio, "trials": len(statuses), **counts, **shares}


def _make_worker(points: Sequence[Ensemble], trials: int, seed: int, method: Method) -> Callable[[int], str]:
    literals = [point.m * point.k for point in points]
    runner = Runner()
    # Formulas too small to repay numba one by one do so together.
    if max(literals) > COMPILE_ABOVE or sum(literals) * trials > 10 * COMPILE_ABOVE:
        runner = Runner(compile_above=0)
        if method.time_limit is not None:
            _warm_up(runner, method.engine)

    def run(number: int) -> str:
        point, trial = points[number // trials], number % trials
        # A formula depends neither on the rest of the grid nor on the method.
        seeds = np.random.SeedSequence([seed, point.n, point.m, trial]).generate_state(2, np.uint64)
        formula_seed, solver_seed = seeds.tolist()
        formula, _ = point.draw(formula_seed)
        timed = replace(runner, deadline=Deadline(method.time_limit))
        portfolio = Portfolio(formula, timed, solver_seed, repair=method.repair, greedy=method.greedy)
        return portfolio.decide(method.engine).status

    return run


def _warm_up(runner: Runner, engine: str) -> None:
    """Compile now, so that the first formulas do not lose their time to it."""
    for each in ENGINES if engine == "auto" else [engine]:
        for ratio in (1.0, 2.0):
            Portfolio(random_formula(100, ratio), runner).decide(each)
