"""Satisfiability of interval clauses (iSAT). Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from isat_engine.errors import InputError
from isat_engine.formula import Formula
from isat_engine.portfolio import solve
from isat_engine.result import Result

# Imported on first use, since every `biomodel` command starts by importing this package.
_HOMES = {
    "generate": "lab.generate",
    "load": "text.reading",
    "random_formula": "lab.generators",
    "save": "text.writing",
    "sweep": "lab.sweep",
    "theory": "lab.theory",
}

if TYPE_CHECKING:
    from isat_engine.lab.generate import generate
    from isat_engine.lab.generators import random_formula
    from isat_engine.lab.sweep import sweep
    from isat_engine.lab.theory import theory
    from isat_engine.text.reading import load
    from isat_engine.text.writing import save
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})


__all__ = [
    "Formula",
    "InputError",
    "Result",
    "generate",
    "load",
    "random_formula",
    "save",
    "solve",
    "sweep",
    "theory",
]
