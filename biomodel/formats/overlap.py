"""Whether the terms that give a component different levels can hold at once."""

from collections.abc import Callable, Mapping

from biomodel.compiler.cells import cut_into_cells
from biomodel.compiler.circuit import Circuit
from biomodel.model.component import Component
from biomodel.model.condition import Tree, flatten, tests_in
from isat_engine.incremental import IncrementalSolver
from isat_engine.support.deadline import Deadline

_CONFLICTS_PER_TICK = 10_000


def overlapping_levels(
    terms: Mapping[int, Tree], components: Mapping[str, Component], tick: Callable[[], None]
) -> tuple[int, int] | None:
    """Two levels whose terms hold together for some values of the components, if there are any."""
    if len(terms) < 2:
        return None
    conditions = {level: flatten(terms[level]) for level in sorted(terms)}
    named = {
        test.component: components[test.component] for each in conditions.values() for test in tests_in(each)
    }
    circuit = Circuit({name: index for index, name in enumerate(named)}, cut_into_cells(named, ()))
    literals = {level: circuit.literal(condition) for level, condition in conditions.items()}
    solver = IncrementalSolver(circuit.encoding, Deadline())
    lower = circuit.any_of(())
    for level, literal in literals.items():
        solver.add(circuit.definitions)
        circuit.definitions.clear()
        while (both := solver.solve([lower, literal], _CONFLICTS_PER_TICK)) is None:
            tick()
        if both:
            true = set(solver.booleans())
            return next(other for other in literals if literals[other] in true), level
        lower = circuit.any_of((lower, literal))
    return None
