"""Rule-based models of biology with graded levels. Only the names in `__all__` are public."""

from biomodel.analysis.check import check
from biomodel.analysis.compare import compare
from biomodel.analysis.convert import convert, save
from biomodel.analysis.count import count
from biomodel.analysis.examples import examples
from biomodel.analysis.graph.interactions import interaction_graph
from biomodel.analysis.interventions.control import control
from biomodel.analysis.interventions.screen import screen
from biomodel.analysis.ranges import ranges
from biomodel.analysis.repair.repair import repair
from biomodel.analysis.solve import solve
from biomodel.analysis.states import states
from biomodel.analysis.why import why
from biomodel.formats.loading import load, parse
from biomodel.model.errors import InputError
from biomodel.model.model import Model
from biomodel.report.hooks import register_displays

# From here on the name is the function. The subpackage is loaded by now, so no later import rebinds it.
from biomodel.report.report import report

register_displays()

__all__ = [
    "InputError",
    "Model",
    "check",
    "compare",
    "control",
    "convert",
    "count",
    "examples",
    "interaction_graph",
    "load",
    "parse",
    "ranges",
    "repair",
    "report",
    "save",
    "screen",
    "solve",
    "states",
    "why",
]
