"""Which rules to drop, as a MaxSAT problem."""

from collections.abc import Sequence

from biomodel.compiler.clauses import compile_model
from biomodel.model.edit import Edits
from biomodel.model.model import Model
from biomodel.model.scenario import Setting
from isat_engine.maxsat import MaxSat
from isat_engine.support.deadline import Deadline


class Dropping:
    """Each setting has a copy of the model; the copies share one Boolean for each rule."""

    def __init__(self, model: Model, settings: Sequence[Setting], deadline: Deadline) -> None:
        self.problem = MaxSat(deadline)
        self.touched = {rule: self.problem.priced(1) for rule in model.rules}
        compiled = compile_model(model, (claim for setting in settings for claim in setting.claims), deadline)
        for setting in settings:
            circuit, blocks = compiled.under(setting)
            excuse = {rule: circuit.encoding.add_switch() for rule in model.rules}
            clauses = list(circuit.encoding.axioms)
            for block in blocks:
                optional = block.rule in excuse and not block.defines
                clauses += ([*clause, excuse[block.rule]] if optional else clause for clause in block.clauses)
            shared = {switch: self.touched[rule] for rule, switch in excuse.items()}
            self.problem.include(clauses, circuit.encoding.booleans, shared)

    def edits(self, true: set[int]) -> Edits:
        return {rule: None for rule, dropped in self.touched.items() if dropped in true}
