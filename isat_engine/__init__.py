"""Satisfiability of interval clauses (iSAT). Only the names in `__all__` are public."""

from isat_engine.errors import InputError
from isat_engine.formula import Formula
from isat_engine.lab.generators import random_formula
from isat_engine.portfolio import solve
from isat_engine.result import Result

__all__ = ["Formula", "InputError", "Result", "random_formula", "solve"]
