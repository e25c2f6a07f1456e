"""Random formulas of any shape, and a brute-force verdict on them."""

import math
from itertools import product

from isat_engine import Formula
from isat_engine.kernels.runner import Runner
from isat_engine.portfolio import Portfolio

INTERPRETED = Runner(compile_above=math.inf)
COMPILED = Runner(compile_above=-1)
GRID = [0, 0.25, 0.5, 0.75, 1]


def run(formula, engine, runner=INTERPRETED, **options):
    return Portfolio(formula, runner, **options).decide(engine)


def messy_clauses(rng, n, m, lengths):
    """Ends on a grid, so that intervals touch; variables may repeat within a clause."""
    return [
        [(rng.randrange(n), *sorted(rng.choices(GRID, k=2))) for _ in range(rng.choice(lengths))]
        for _ in range(m)
    ]


def holds(clauses, values):
    return all(any(low <= values[variable] <= high for variable, low, high in clause) for clause in clauses)


def satisfiable(n, clauses):
    return any(holds(clauses, values) for values in product(GRID, repeat=n))


def small_case(rng, lengths):
    n = rng.randint(1, 4)
    clauses = messy_clauses(rng, n, rng.randint(0, 7 * n), lengths)
    return n, clauses, Formula.from_clauses(n, clauses)
