"""Puts the members of an explanation in the order in which one would tell it."""

from collections import deque
from collections.abc import Sequence

from biomodel.compiler.clauses import Compiled, compile_rule
from biomodel.model.condition import tests_in
from biomodel.model.rule import Claim, Rule
from biomodel.model.scenario import Setting
from isat_engine.encoding import Clause


def causal_order(compiled: Compiled, setting: Setting, members: Sequence[Rule], effect: Claim) -> list[Rule]:
    """Clamps and givens; then rules as they come into play; then those that need a split into cases."""
    premises = [member for member in members if member.source.kind != "rule"]
    return list(
        dict.fromkeys(
            [*premises, *_by_propagation(compiled, setting, members), *_upstream_first(members, effect)]
        )
    )


def _by_propagation(compiled: Compiled, setting: Setting, members: Sequence[Rule]) -> list[Rule]:
    """The members in the order in which they first force something."""
    circuit = compiled.circuit.blank()
    owned: list[tuple[Clause, Rule | None]] = [
        (clause, None if block.defines else member)
        for member in members
        for block in compile_rule(member, circuit)
        if block.governs not in setting.suspended
        for clause in block.clauses
    ]
    owned += [(axiom, None) for axiom in circuit.encoding.axioms]
    holding: dict[int, list[int]] = {}
    for index, (clause, _) in enumerate(owned):
        for literal in clause:
            holding.setdefault(literal, []).append(index)
    open_literals = [len(clause) for clause, _ in owned]
    true: set[int] = set()
    fired: list[Rule] = []
    ready = deque(index for index, size in enumerate(open_literals) if size == 1)
    while ready:
        clause, member = owned[ready.popleft()]
        forced = next((literal for literal in clause if -literal not in true), None)
        if forced is None or forced in true:
            continue
        true.add(forced)
        fired += [member] if member else []
        for index in holding.get(-forced, ()):
            open_literals[index] -= 1
            if open_literals[index] == 1:
                ready.append(index)
    return fired


def _upstream_first(members: Sequence[Rule], effect: Claim) -> list[Rule]:
    """Each member after those that conclude something about its components: a depth-first post-order."""
    concluding: dict[str, list[Rule]] = {}
    for member in members:
        for name in dict.fromkeys(
            test.component for branch in member.branches for test in tests_in(branch.then)
        ):
            concluding.setdefault(name, []).append(member)

    def causes(rule: Rule) -> list[Rule]:
        return [cause for name in rule.components() for cause in concluding.pop(name, ())]

    ordered: list[Rule] = []
    seen: set[Rule] = set()
    pending = [(member, False) for member in reversed(causes(effect.as_rule()))]
    while pending:
        member, expanded = pending.pop()
        if expanded:
            ordered.append(member)
        elif member not in seen:
            seen.add(member)
            pending += [(member, True), *((cause, False) for cause in reversed(causes(member)))]
    return [member for member in members if member not in seen] + ordered
