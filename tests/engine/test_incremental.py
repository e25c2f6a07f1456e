import random
from itertools import product

import numpy as np

from isat_engine.encoding import OrderEncoding
from isat_engine.incremental import IncrementalSolver, read_levels
from isat_engine.support.deadline import Deadline


def true_at(levels, variable, low, high, positive):
    return (low <= levels[variable] <= high) == positive


def test_random_call_sequences_agree_with_brute_force():
    rng = random.Random(1)
    for _ in range(150):
        encoding = OrderEncoding()
        sizes = [rng.randint(1, 5) for _ in range(3)]
        for size in sizes:
            encoding.add_variable(size)
        solver = IncrementalSolver(encoding, Deadline())
        alive = list(product(*map(range, sizes)))

        def draw(sizes=sizes, encoding=encoding):
            variable = rng.randrange(3)
            low, high = sorted(rng.choices(range(sizes[variable]), k=2))
            positive = rng.random() < 0.6
            return (1 if positive else -1) * encoding.literal(variable, low, high), (
                variable,
                low,
                high,
                positive,
            )

        for _ in range(8):
            clause, assumed = dict(draw() for _ in range(3)), dict(draw() for _ in range(2))
            solver.add([list(clause)])
            alive = [levels for levels in alive if any(true_at(levels, *test) for test in clause.values())]
            wanted = [levels for levels in alive if all(true_at(levels, *test) for test in assumed.values())]
            assert solver.solve(list(assumed)) == bool(wanted)
            if wanted:
                assert (
                    tuple(read_levels(solver.booleans(), np.array(encoding.first), np.array(sizes))) in wanted
                )
            else:
                core = [assumed[literal] for literal in solver.core()]
                assert not any(all(true_at(levels, *test) for test in core) for levels in alive)
