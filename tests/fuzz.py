"""Fuzzes a parser until something other than an input error comes out. Needs atheris; not part of CI.

    python -m tests.fuzz FORMAT [-max_total_time=60]

A finding is saved in the working folder as crash-*. Add it to tests/test_odd_input.py.
"""

import sys
import tempfile
from pathlib import Path

STORED = Path(__file__).parent / "stored" / "0.1"
# Each format's samples to start from.
SEEDS = {
    "rules": ["model.rules"],
    "yaml": ["model.yaml"],
    "bnet": ["model.bnet"],
    "sif": ["model.sif"],
    "sbml": ["model.sbml"],
    "csv": ["plain.csv", "midas.csv"],
    "isat": ["formula.isat"],
    "cnf": ["formula.cnf"],
}


def try_reading(suffix, contents, folder):
    """Read a file and put it to use. Only an input error is an acceptable way to fail."""
    import biomodel
    import isat_engine

    path = Path(folder, f"input.{suffix}")
    path.write_bytes(contents)
    try:
        if suffix in ("isat", "cnf"):
            formula = isat_engine.load(path)
            if formula.n < 1000:
                isat_engine.solve(formula, time_limit=1)
        elif suffix == "csv":
            biomodel.compare(
                STORED / "model.yaml",
                path,
                normalize=len(contents) % 2 == 1,
                ignore_unknown=len(contents) % 3 == 1,
            ).to_dict()
        else:
            model = biomodel.load(path)
            biomodel.check(model, time_limit=1).to_dict()
            biomodel.convert(model, Path(folder, "output.yaml"))
    except (biomodel.InputError, isat_engine.InputError) as error:
        return str(error)
    return None


if __name__ == "__main__":
    import atheris

    with (
        atheris.instrument_imports(include=["biomodel", "isat_engine"], exclude=["isat_engine.kernels"]),
        tempfile.TemporaryDirectory() as scratch,
    ):
        suffix, seeds = sys.argv[1], Path(scratch, "seeds")
        seeds.mkdir()
        for name in SEEDS[suffix]:
            (seeds / name).write_bytes((STORED / name).read_bytes())
            assert try_reading(suffix, (STORED / name).read_bytes(), scratch) is None
        atheris.Setup(
            [sys.argv[0], str(seeds), *sys.argv[2:]], lambda contents: try_reading(suffix, contents, scratch)
        )
        atheris.Fuzz()
