"""Rule-based models of biology with graded levels. Only the names in `__all__` are public."""

from biomodel.analysis.check import check
from biomodel.analysis.examples import examples
from biomodel.analysis.solve import solve
from biomodel.formats.loading import load, parse
from biomodel.model.errors import InputError
from biomodel.model.model import Model

__all__ = ["InputError", "Model", "check", "examples", "load", "parse", "solve"]
