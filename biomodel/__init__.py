"""Rule-based models of biology with graded levels. Only the names in `__all__` are public."""

from biomodel.analysis.check import check
from biomodel.analysis.count import count
from biomodel.analysis.examples import examples
from biomodel.analysis.ranges import ranges
from biomodel.analysis.solve import solve
from biomodel.analysis.states import states
from biomodel.analysis.why import why
from biomodel.formats.loading import load, parse
from biomodel.model.errors import InputError
from biomodel.model.model import Model

__all__ = [
    "InputError",
    "Model",
    "check",
    "count",
    "examples",
    "load",
    "parse",
    "ranges",
    "solve",
    "states",
    "why",
]
