"""`compare`, `control` and `screen`, the last two beside BoNesis and AEON. Needs the extra `benchmark`."""

import random
import tempfile
from itertools import combinations
from pathlib import Path

import biomodel
from tests.benchmarks.harness import main, row, timed
from tests.benchmarks.networks import aeon_fixed_points, aeon_network, random_network
from tests.corpus import CORPUS, listed


def graded_model(rng):
    """Ten inputs, then ninety components that each follow two earlier ones."""
    rules = []
    for target in range(10, 100):
        a, b = (f"X{source}" for source in rng.sample(range(max(0, target - 25), target), 2))
        top, bottom = (
            f"in [0.{rng.randint(low, low + 1)}, 0.{rng.randint(low + 2, low + 3)}]" for low in (6, 0)
        )
        rules.append(
            f"if {a} high and {b} not high then X{target} {top} else if {a} low then X{target} {bottom} else X{target} >= medium"
        )
    return "\n".join(rules)


def compare():
    """1,000 conditions of 15 random readouts on 100 components"""
    rng = random.Random(1)
    model = biomodel.parse(graded_model(rng))
    header = [f"clamp:X{i}" for i in range(10) if f"X{i}" in model.components] + [
        f"X{i}" for i in range(25, 100, 5)
    ]
    lines = [header] + [[f"{rng.random():.3f}" for _ in header] for _ in range(1000)]
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data.csv")
        data.write_text("\n".join(map(",".join, lines)))
        for jobs in (1, 2):
            seconds, result = timed(biomodel.compare, model, data, jobs=jobs, progress=True)
            row(
                f"{jobs} job(s)",
                seconds,
                f"{sum(fit.status == 'consistent' for fit in result.conditions)} fit",
            )


def bonesis_control(entry):
    import bonesis
    from bonesis.reprogramming import marker_reprogramming_fixpoints

    network = bonesis.BooleanNetwork(str(CORPUS / entry["model"]))
    for name in {str(symbol) for function in network.values() for symbol in function.get_symbols()} - set(
        network
    ):
        network[name] = name
    marker = {test.split()[0]: int(test.endswith(" on")) for test in entry["goal"].split(" and ")}
    return list(marker_reprogramming_fixpoints(network, marker, entry["max_size"], exclude=set(marker)))


def control():
    """the questions of control.json: seconds and interventions, ours then BoNesis's"""
    import bonesis.reprogramming  # noqa: F401, so that the import is not timed

    totals = [0.0, 0.0]
    for entry in listed("control.json"):
        ours = timed(
            lambda e=entry: biomodel.control(CORPUS / e["model"], e["goal"], e["max_size"]).interventions
        )
        theirs = timed(bonesis_control, entry)
        totals = [totals[0] + ours[0], totals[1] + theirs[0]]
        row(Path(entry["model"]).name[:7], ours[0], len(ours[1]), theirs[0], len(theirs[1]))
    row("total", *totals, "ratio", totals[1] / totals[0])


def screen():
    """the pair screen of model 018 on one core; AEON is timed on 100 of the pairs"""
    path, readouts = next(CORPUS.glob("bnet/bbm-018*")), ["v_akt", "v_erk12", "v_jnk"]
    seconds, result = timed(biomodel.screen, path, readouts, pairs=True, jobs=1)
    network = aeon_network(path)

    def one_pair(pair):
        knocked = network.__copy__()
        for name in pair:
            knocked.set_update_function(name, "false")
        return aeon_fixed_points(knocked.infer_valid_graph())

    pairs = list(combinations([name for name in network.variable_names() if name not in readouts], 2))
    each = sum(timed(one_pair, pair)[0] for pair in random.Random(1).sample(pairs, 100)) / 100
    row(f"{len(result.rows)} rows", seconds, "AEON a pair", each, "ratio", each * len(pairs) / seconds)


def cores():
    """a long pair screen on one core and on two"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.bnet")
        path.write_text(random_network(4_000, 1))
        options = {
            "readouts": [f"x{i}" for i in range(3_990, 4_000)],
            "candidates": [f"x{i}" for i in range(200, 600)],
        }
        one, two = (timed(biomodel.screen, path, pairs=True, jobs=jobs, **options)[0] for jobs in (1, 2))
        row("one", one, "two", two, "ratio", one / two)


if __name__ == "__main__":
    main(compare, control, screen, cores)
