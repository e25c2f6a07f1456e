"""Finds the cheapest repairs, by solving a part of the problem and adding what the answer still breaks.

Leaving out rules or settings can only make a repair cheaper. So the cheapest repair of a part, if it
works for the whole, is the cheapest there is. A large model or data table seldom enters MaxSAT whole.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from biomodel.analysis.fit import in_cells
from biomodel.analysis.reasoner import Switchboard
from biomodel.analysis.repair.dropping import Dropping
from biomodel.analysis.repair.widening import Widening
from biomodel.analysis.witness import witness
from biomodel.compiler.clauses import compile_model
from biomodel.model.edit import DROP, Edits, edited_rules
from biomodel.model.model import Model
from biomodel.model.rule import Rule
from biomodel.model.scenario import Setting
from isat_engine.support.deadline import Deadline

_SMALL_MODEL = 60  # rules, which all take part from the start
_SETTINGS_A_ROUND, _CORES_A_SETTING = 4, 30


class RepairSearch:
    def __init__(self, model: Model, settings: Sequence[Setting], deadline: Deadline) -> None:
        self._model, self._settings, self._deadline = model, settings, deadline

    def repairs(self, kind: type[Dropping] | type[Widening]) -> Iterator[Edits]:
        """Repairs of the least cost, each touching another set of rules."""
        rules = set(self._model.rules if len(self._model.rules) <= _SMALL_MODEL else ())
        settings: dict[Setting, None] = {}
        found: list[Edits] = []
        least = None
        while True:
            self._deadline.check()
            part = kind(self._part(rules, list(settings)), list(settings), self._deadline)
            for edits in found:
                part.problem.add([-part.touched[rule] for rule in edits])
            while (answer := part.problem.cheapest()) and (least is None or answer[0] <= least):
                edits = part.edits(answer[1])
                if clashes := self.clashes(edits):
                    break
                yield edits
                if not edits:
                    return
                found.append(edits)
                least = answer[0]
                part.problem.add([-part.touched[rule] for rule in edits])
            else:
                return
            size = len(settings), len(rules)
            settings.update(dict.fromkeys(clashes))
            rules.update(*clashes.values())
            if size == (len(settings), len(rules)):
                raise RuntimeError("internal error: a repair fails where it was made to work")

    def clashes(self, edits: Edits) -> dict[Setting, set[Rule]]:
        """Some settings in which the edited model is inconsistent, each with rules that are to blame."""
        originals = [rule for rule in self._model.rules if edits.get(rule, {}) is not DROP]
        kept = dict(zip(edited_rules(originals, edits), originals, strict=True))
        board = self._board_for(tuple(kept)) if any(edits.values()) else self._board
        edited = replace(board.compiled, model=replace(self._model, rules=tuple(kept)))
        clashes: dict[Setting, set[Rule]] = {}
        for setting in self._settings:
            observed = Setting(setting.clamps, tuple(in_cells(given, edited) for given in setting.givens))
            assumed = board.assuming(observed)
            switches = {board.rule_switches[rule]: original for rule, original in kept.items()}
            for _ in range(_CORES_A_SETTING):
                if board.solver.solve([*assumed, *switches]):
                    break
                core = [switches.pop(literal) for literal in board.solver.core() if literal in switches]
                clashes.setdefault(setting, set()).update(core)
                if not core:
                    break
            if setting not in clashes:
                witness(edited, observed, board.state())
            elif len(clashes) == _SETTINGS_A_ROUND:
                break
        return clashes

    @cached_property
    def _board(self) -> Switchboard:
        return self._board_for(self._model.rules)

    def _board_for(self, rules: tuple[Rule, ...]) -> Switchboard:
        claims = (
            claim for each in self._settings for claim in each.claims if claim.source.kind != "measurement"
        )
        compiled = compile_model(replace(self._model, rules=rules), claims, self._deadline)
        clampable = frozenset().union(*(each.suspended for each in self._settings))
        return Switchboard(compiled, self._deadline, clampable, optional_rules=True)

    def _part(self, rules: set[Rule], settings: list[Setting]) -> Model:
        kept = tuple(rule for rule in self._model.rules if rule in rules)
        claims = (claim.as_rule() for setting in settings for claim in setting.claims)
        names = dict.fromkeys(name for rule in (*kept, *claims) for name in rule.components())
        return replace(
            self._model, rules=kept, components={name: self._model.components[name] for name in names}
        )
