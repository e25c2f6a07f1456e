"""`biomodel check` as a whole command. Install the project first, so that bytecode exists."""

import random
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.harness import command, main, row
from tests.corpus import CORPUS
from tests.test_command import interrupted, pigeonhole

BIOMODEL = str(Path(sys.executable).with_name("biomodel"))


def random_rules(count):
    rng = random.Random(1)

    def test():
        band = f"in [0.{rng.randint(1, 4)}, 0.{rng.randint(5, 9)}]"
        return f"X{rng.randrange(count // 2)} {rng.choice(['low', 'medium', 'high', band, band])}"

    return "\n".join(f"if {test()} and {test()} then {test()}" for _ in range(count))


def start_up():
    """best of 15, beside importing numpy"""
    runs = [
        (command(sys.executable, "-c", "import numpy")[0], command(BIOMODEL, "check", "example:t-cell")[0])
        for _ in range(15)
    ]
    numpy, check = map(min, zip(*runs, strict=True))
    row("import numpy", numpy, "check example:t-cell", check, "ratio", check / numpy)


def scale():
    """seconds, megabytes and exit status"""
    with tempfile.TemporaryDirectory() as folder:
        for count in (10_000, 100_000):
            path = Path(folder, "model.rules")
            path.write_text(random_rules(count))
            row(f"{count:,} rules", *command(BIOMODEL, "check", path))
    for path in CORPUS.glob("bnet/bbm-248*"):
        row(path.name, *command(BIOMODEL, "check", path))


def stopping():
    """seconds past the time limit, and after Ctrl-C"""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (("pigeonhole", pigeonhole(14)), ("100,000 rules", random_rules(100_000))):
            path = Path(folder, "model.rules")
            path.write_text(text)
            late = command(BIOMODEL, "check", path, "--time-limit", "5")[0] - 5
            row(name, late, interrupted([BIOMODEL, "check", path], 5)[2])


if __name__ == "__main__":
    main(start_up, scale, stopping)
