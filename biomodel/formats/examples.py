"""The models that ship with biomodel."""

from pathlib import Path

from biomodel.model.errors import Fault, InputError, suggest
from biomodel.model.shipped import shipped

PREFIX = "example:"


def example_names() -> list[str]:
    return sorted(path.stem for path in shipped("models").glob("*.yaml"))


def example_files(name: str) -> list[Path]:
    """An example's model file, then whatever goes with it."""
    if name not in example_names():
        raise InputError(
            Fault(f'there is no example "{name}"', mend=suggest(name, example_names(), "examples"))
        )
    return sorted(shipped("models").glob(f"{name}.*"), key=lambda path: path.suffix != ".yaml")
