"""Warnings about written rules that can never fire. The effort is bounded, so that `check` stays quick."""

from collections.abc import Callable, Iterable

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.reasoner import Reasoner, Switchboard
from biomodel.model.condition import ALWAYS, AND, NEGATION, OR, Condition, Gate, conjuncts
from biomodel.model.errors import shorten
from biomodel.model.model import Model, Notice
from biomodel.model.rule import IF, Claim, Rule
from biomodel.model.scenario import Setting

_EFFORT = 400_000  # Booleans read from the solver, over all the states that one search may find
_LEAST_STATES, _LEAST_REASONS = 6, 3
_LONGEST_CHAIN = 100  # of else-ifs, whose check is quadratic


class FiringCheck:
    """What has been found so far stays valid if the time runs out."""

    def __init__(self, model: Model) -> None:
        self._written = [rule for rule in model.rules if rule.form == IF and not rule.imported]
        # A rule with an `else` always fires.
        self._triggers = {
            rule: _trigger(rule) for rule in self._written if rule.branches[-1].when is not None
        }
        self.unchecked = len(self._triggers)
        self.notices: list[Notice] = []

    def run(
        self, make_board: Callable[[], Switchboard], explainer: Explainer, settings: Iterable[Setting]
    ) -> None:
        """A rule is fine if it can fire in the plain model or in one of the settings."""
        if not self._written:
            return
        board = make_board()
        self._hidden_branches(board)
        if not self._triggers or not board.solver.solve(board.assuming(Setting())):
            self.unchecked = 0
            return
        states = _EFFORT // board.encoding.booleans
        dead, unsettled = list(self._triggers), set[Rule]()
        for setting in dict.fromkeys([Setting(), *settings]):
            dead = self._dead_in(board, board.assuming(setting), dead, states, unsettled)
        self.unchecked = len(unsettled)
        for number, rule in enumerate(dead):
            self._report(rule, explainer if number < _LEAST_REASONS + states // 4 else None)

    def _dead_in(
        self, board: Switchboard, assumed: list[int], rules: list[Rule], states: int, unsettled: set[Rule]
    ) -> list[Rule]:
        """Looks for states that fire the rules, if the model is small enough; then glances at the rest."""
        impossible, left = set[Rule](), rules
        if states:
            literals = {rule: board.literal(self._triggers[rule]) for rule in rules}
            cover = board.cover(list(literals.values()), assumed, states)
            impossible = {rule for rule in rules if literals[rule] in cover.impossible}
            left = [rule for rule in rules if literals[rule] in cover.unsettled]
        for rule in left:
            demands = ([*map(board.literal, conjuncts(branch.when or ALWAYS))] for branch in rule.branches)
            refuted = all(board.solver.refutes_at_a_glance(assumed + each) for each in demands)
            (impossible if refuted else unsettled).add(rule)
        return [rule for rule in rules if rule in impossible]

    def _report(self, rule: Rule, explainer: Explainer | None) -> None:
        source, claim = rule.source, Claim(rule.source, self._triggers[rule])
        reason = explainer.explain(Setting(), claim) if explainer else None
        stoppers = tuple(reason.sources) if reason and reason.minimal else ()
        cause = "; its condition is ruled out by:" if stoppers else ": its condition never holds"
        message = f'the rule "{shorten(source.text, 200)}" can never fire{cause}'
        self.notices.append(Notice("never fires", message, source.file, source.line, stoppers))

    def _hidden_branches(self, board: Switchboard) -> None:
        """Branches that the earlier ones of their own rule leave no room for."""
        chains = [rule for rule in self._written if 1 < len(rule.branches) <= _LONGEST_CHAIN]
        if not chains:
            return
        bare = Reasoner(board.compiled, board.compiled.circuit.blank(), board.solver.deadline)
        reached = {
            (rule, number): bare.literal(_reaches(rule, number))
            for rule in chains
            for number in range(1, len(rule.branches))
        }
        hidden = bare.cover(
            list(reached.values()), calls=_LEAST_STATES + _EFFORT // bare.encoding.booleans
        ).impossible
        for (rule, number), literal in reached.items():
            if literal in hidden:
                message = f'branch {number + 1} of the rule "{shorten(rule.source.text, 200)}" can never fire'
                cause = "the branches before it take every case in which it would"
                self.notices.append(
                    Notice("never fires", f"{message}: {cause}", rule.source.file, rule.source.line)
                )


def _trigger(rule: Rule) -> Condition:
    return (*(step for branch in rule.branches for step in branch.when or ()), Gate(OR, len(rule.branches)))


def _reaches(rule: Rule, number: int) -> Condition:
    missed = [step for branch in rule.branches[:number] for step in (*(branch.when or ()), NEGATION)]
    own = rule.branches[number].when
    return (*missed, *(own or ()), Gate(AND, number + bool(own)))
