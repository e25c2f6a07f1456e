"""Rules to clauses of any length. Each clause belongs to a block that knows its rule."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from biomodel.compiler.cells import Cells, cut_into_cells
from biomodel.compiler.circuit import Circuit
from biomodel.compiler.diagrams import concise_literal
from biomodel.model.condition import AND, OR, Gate, tests_in
from biomodel.model.model import Model
from biomodel.model.rule import IFF, Claim, Rule
from biomodel.model.scenario import Setting
from isat_engine.encoding import FALSE, TRUE, Clause
from isat_engine.support.deadline import Deadline


class Block(NamedTuple):
    """Clauses that are switched on and off together."""

    rule: Rule
    clauses: list[Clause]
    governs: str | None = None  # a clamp on this component suspends them
    defines: bool = False  # they define helpers, which this rule was the first to need


@dataclass(frozen=True)
class Compiled:
    model: Model
    position: dict[str, int]  # of each component, among the cells and the encoding's variables
    cells: list[Cells]
    circuit: Circuit
    blocks: list[Block]

    def under(self, setting: Setting) -> tuple[Circuit, list[Block]]:
        """The blocks that hold in a setting, and a circuit of their own to read them by."""
        circuit = self.circuit.fork()
        blocks = [block for block in self.blocks if block.governs not in setting.suspended]
        for claim in setting.claims:
            blocks += compile_rule(claim.as_rule(), circuit)
        return circuit, blocks


def cells_for(model: Model, claims: Iterable[Claim]) -> list[Cells]:
    tests = chain(
        chain.from_iterable(rule.tests() for rule in model.rules),
        chain.from_iterable(tests_in(claim.condition) for claim in claims),
    )
    return cut_into_cells(model.components, tests)


def compile_model(
    model: Model, claims: Iterable[Claim], deadline: Deadline, concise: bool = False
) -> Compiled:
    """`claims` are all the clamps and conditions that will be asked about, since they cut cells too.

    `concise` takes longer and gives a smaller formula, which pays off only in counting.
    """
    position = {name: index for index, name in enumerate(model.components)}
    cells = cells_for(model, claims)
    circuit = Circuit(position, cells)
    circuit.rewrite = concise_literal if concise else None
    blocks: list[Block] = []
    for rule in model.rules:
        deadline.check()
        blocks += compile_rule(rule, circuit)
    return Compiled(model, position, cells, circuit, blocks)


def compile_rule(rule: Rule, circuit: Circuit) -> list[Block]:
    by_governed: dict[str | None, list[Clause]] = {}
    for governs, clause in _equivalence(rule, circuit) if rule.form == IFF else _implications(rule, circuit):
        literals = dict.fromkeys(clause)
        literals.pop(FALSE, None)
        if TRUE not in literals:
            by_governed.setdefault(governs, []).append(list(literals))
    blocks = [Block(rule, clauses, governs) for governs, clauses in by_governed.items()]
    if circuit.definitions:
        blocks.append(Block(rule, circuit.definitions, defines=True))
        circuit.definitions = []
    return blocks


def _implications(rule: Rule, circuit: Circuit) -> Iterator[tuple[str | None, Clause]]:
    unmatched = TRUE  # no earlier branch applies
    for branch in rule.branches:
        premises = [] if branch.when is None else circuit.operands(branch.when, AND)
        pieces = rule.pieces(branch)
        goes_on = branch is not rule.branches[-1]
        # Copying many premises into each of many pieces would make the size quadratic.
        if goes_on or (len(premises) > 2 and len(pieces) > 1):
            premises = [circuit.all_of(premises)]
        excuses = [-literal for literal in (unmatched, *premises)]
        for governs, piece in pieces:
            yield governs, excuses + circuit.operands(piece, OR)
        if goes_on:
            unmatched = circuit.all_of([unmatched, -premises[0]])


def _equivalence(rule: Rule, circuit: Circuit) -> Iterator[tuple[str | None, Clause]]:
    (branch,) = rule.branches
    ((governs, conclusion),) = rule.pieces(branch)
    assert branch.when is not None
    top = branch.when[-1]
    # Q = (a or b) is written as not Q = (not a and not b), so that one form serves both.
    kind, sign = (OR, -1) if isinstance(top, Gate) and top.kind == OR else (AND, 1)
    target = sign * circuit.literal(conclusion)
    inputs = [sign * literal for literal in circuit.operands(branch.when, kind)]
    for literal in inputs:
        yield governs, [-target, literal]
    yield governs, [target, *(-literal for literal in inputs)]
