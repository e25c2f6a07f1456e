"""The engine beside Kissat, CaDiCaL, Z3 and CP-SAT, on random 3-iSAT. Needs the extra `benchmark`.

We are timed from arrays to a verified assignment, with `auto` and warm kernels. The SAT solvers get a
ready order encoding over each variable's maximal cliques, and are timed on loading and solving only.
"""

import resource
import statistics
import time
from itertools import product

import numpy as np

from isat_engine import Formula, random_formula, solve
from isat_engine.kernels.cliques import find_cliques
from isat_engine.kernels.occurrences import group_by_variable
from isat_engine.kernels.runner import Runner
from tests.benchmarks.harness import capped, main, row, timed

SLOW_PEER_LIMIT = 20


def ours(n, ratio, seed, limit=None):
    """Seconds, result and peak megabytes, which include the input arrays."""
    drawn = random_formula(n, ratio, seed=seed)
    arrays = [array.reshape(-1, 3) for array in (drawn.variables, drawn.low, drawn.high)]
    seconds, result = timed(lambda: solve(Formula.from_arrays(n, *arrays), time_limit=limit))
    return (
        seconds,
        f"{result.status} by {result.solved_by}",
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
    )


def over_cliques(formula):
    """Each variable's number of cliques, and (variable, first, last) for the clauses not always true."""
    occurrences = group_by_variable(formula, Runner())
    cliques = find_cliques(occurrences, Runner())
    sizes = np.diff(cliques.start)
    table = np.column_stack([formula.variables, cliques.span.reshape(-1, 2)[occurrences.slot]]).reshape(
        -1, 3, 3
    )
    always = (table[..., 1] == 0) & (table[..., 2] == sizes[table[..., 0]] - 1)
    return sizes, table[~always.any(axis=1)]


def order_encoding(formula, distribute):
    """A two-sided literal gets a shared helper that implies its bounds, or is multiplied out."""
    sizes, table = over_cliques(formula)
    base = np.concatenate([[0], np.cumsum(sizes - 1)]).tolist()  # base[v] + j stands for "v >= j"
    sizes, helpers = sizes.tolist(), {}
    clauses = [[-(base[v] + j), base[v] + j - 1] for v, size in enumerate(sizes) for j in range(2, size)]

    def one_literal(bounds):
        if len(bounds) == 2 and bounds not in helpers:
            helpers[bounds] = base[-1] + len(helpers) + 1
            clauses.extend([-helpers[bounds], bound] for bound in bounds)
        return helpers.get(bounds, bounds[0])

    for clause in table.tolist():
        parts = [(base[v] + a,) * (a > 0) + (-(base[v] + b + 1),) * (b < sizes[v] - 1) for v, a, b in clause]
        clauses.extend(map(list, product(*parts)) if distribute else [list(map(one_literal, parts))])
    return clauses


def sat_peer(name, clauses):
    from pysat.solvers import Solver

    started = time.perf_counter()
    solver = Solver(name=name, bootstrap_with=clauses)
    solver.solve()
    return time.perf_counter() - started


def z3_peer(clauses):
    import z3

    text = f"p cnf {max(abs(x) for clause in clauses for x in clause)} {len(clauses)}\n"
    text += "".join(f"{' '.join(map(str, clause))} 0\n" for clause in clauses)
    started = time.perf_counter()
    solver = z3.SolverFor("QF_FD")
    solver.from_string(text)
    solver.check()
    return time.perf_counter() - started


def cp_sat_peer(clauses):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    flags = [model.new_bool_var("") for _ in range(max(abs(x) for clause in clauses for x in clause))]
    for clause in clauses:
        model.add_bool_or([flags[x - 1] if x > 0 else ~flags[-x - 1] for x in clause])
    return timed(cp_model.CpSolver().solve, model)[0]


def beside_peers(n, ratio, seeds, limit, distribute=False):
    row("seed", "ours", "answer", "MB", "Kissat", "CaDiCaL", "Z3", "CP-SAT", "fastest peer / ours")
    mine = [
        capped(600, ours, n, ratio, seed) for seed in seeds
    ]  # first, so that no encoding counts as our memory
    for seed, (seconds, answer, memory) in zip(seeds, mine, strict=True):
        clauses = order_encoding(random_formula(n, ratio, seed=seed), distribute)
        peers = [capped(limit, sat_peer, name, clauses) for name in ("kissat404", "cadical195")]
        peers += [
            capped(SLOW_PEER_LIMIT, peer, clauses) if seed == seeds[0] else ""
            for peer in (z3_peer, cp_sat_peer)
        ]
        best = min((peer for peer in peers if peer), default=limit)
        row(
            seed,
            seconds,
            answer,
            memory,
            *("time-out" if peer is None else peer for peer in peers),
            best / seconds,
        )


def alone(n, ratio, seeds, limit):
    runs = [capped(limit + 60, ours, n, ratio, seed, limit) for seed in seeds]
    times = [seconds for seconds, answer, _ in runs if answer.startswith("sat")]
    spread = (statistics.median(times), max(times)) if times else ("", "")
    row(
        f"n = {n:,}, ratio {ratio}",
        f"{len(times)} of {len(runs)} within {limit} s",
        *spread,
        f"{runs[0][2]} MB",
    )


def sparse():
    """n = 1,000,000 at ratio 2.3"""
    beside_peers(1_000_000, 2.3, [1, 2, 3], 40)


def dense():
    """n = 10,000 at ratio 6.0"""
    beside_peers(10_000, 6.0, [1, 2], 20)


def unsatisfiable():
    """n = 200 at ratio 7.5, where multiplying out suits the peers better"""
    beside_peers(200, 7.5, [1, 2, 3], 60, distribute=True)


def hard():
    """solved, median and longest seconds, memory"""
    alone(10_000, 6.8, range(1, 11), 15)
    alone(100_000, 6.7, [1, 2], 60)


def frontier():
    """past the targets"""
    alone(10_000, 6.85, range(1, 6), 15)
    alone(10_000, 6.9, range(1, 6), 15)
    alone(100_000, 6.85, [1], 90)


def huge():
    """memory against size"""
    for n in (1_000_000, 10_000_000):
        alone(n, 2.3, [2], 300)


if __name__ == "__main__":
    for warm_up in (random_formula(5_000, 2.0), random_formula(5_000, 6.85)):
        solve(warm_up, time_limit=30)
    main(sparse, dense, unsatisfiable, hard, frontier, huge)
