"""Published Boolean models beside AEON and mpbn, in process, from file to answer. Needs the extra `benchmark`."""

import random
import statistics
import tempfile
from collections import Counter
from itertools import islice
from pathlib import Path

import biomodel
from tests.benchmarks.harness import capped, main, row, timed
from tests.corpus import CORPUS, listed

LIMIT = 20
MODELS = [entry for entry in listed("manifest.json") if entry["file"].startswith("bnet/")]


def aeon_network(path):
    """AEON takes an input without a line for a parameter, which counts the same."""
    import biodivine_aeon as aeon

    aeon.LOG_LEVEL = aeon.LOG_NOTHING
    return aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph()


def aeon_fixed_points(network):
    import biodivine_aeon as aeon

    return aeon.FixedPoints.symbolic(aeon.AsynchronousGraph(network))


def aeon_count(path):
    return aeon_fixed_points(aeon_network(path)).cardinality()


def mpbn_states(path):
    import mpbn

    network = mpbn.MPBooleanNetwork(str(path))
    for name in {str(symbol) for function in network.values() for symbol in function.get_symbols()} - set(
        network
    ):
        network[name] = name
    return len(list(islice(network.fixedpoints(), 1000)))


def over_corpus(name, function, expected):
    """A time-out or a crash is charged at the limit."""
    runs = [capped(LIMIT, timed, function, CORPUS / entry["file"]) for entry in MODELS]
    seconds = [run[0] if run else LIMIT for run in runs]
    wrong = sum(run[1] != expected(entry) for run, entry in zip(runs, MODELS, strict=True) if run)
    slowest = Path(MODELS[seconds.index(max(seconds))]["file"]).name[:7]
    row(
        name,
        f"{runs.count(None)} unanswered",
        f"{wrong} wrong",
        f"total {sum(seconds):.1f}",
        f"median {statistics.median(seconds):.3f}",
        f"longest {max(seconds):.1f} ({slowest})",
    )


def all_states(entry):
    return int(entry["states"])


def first_states(entry):
    return min(int(entry["states"]), 1000)


def ours():
    """count, ranges and the first 1,000 states"""
    over_corpus("count", lambda path: biomodel.count(path).count, all_states)
    over_corpus("ranges", lambda path: len(biomodel.ranges(path).fixed), lambda entry: entry["fixed"] or 0)
    over_corpus("states", lambda path: len(biomodel.states(path, limit=1000).states), first_states)
    row(
        "solve answered by",
        dict(Counter(biomodel.solve(CORPUS / entry["file"]).solved_by for entry in MODELS)),
    )


def aeon():
    """count"""
    import biodivine_aeon  # noqa: F401, so that the import is not timed

    over_corpus("AEON", aeon_count, all_states)


def mpbn():
    """the first 1,000 states"""
    import mpbn  # noqa: F401, so that the import is not timed

    over_corpus("mpbn", mpbn_states, first_states)


def random_network(size, seed):
    """One component in twenty is an input; the rest have up to three regulators, anywhere in the network."""
    rng = random.Random(seed)

    def function():
        terms = [f"{'!' * (rng.random() < 0.3)}x{rng.randrange(size)}" for _ in range(rng.randint(1, 3))]
        return terms[0] + "".join(rng.choice((" & ", " | ")) + term for term in terms[1:])

    return "\n".join(f"x{i}, {function()}" for i in range(size // 20, size))


def large():
    """a generated network of 10,000 components, from the file"""
    with tempfile.TemporaryDirectory() as folder:
        for seed in (1, 2, 3):
            path = Path(folder, "large.bnet")
            path.write_text(random_network(10_000, seed))
            (solving, found), (ranging, spans) = timed(biomodel.solve, path), timed(biomodel.ranges, path)
            row(found.status, "solve", solving, "ranges", ranging, f"{len(spans.fixed)} fixed")


if __name__ == "__main__":
    main(ours, aeon, mpbn, large)
