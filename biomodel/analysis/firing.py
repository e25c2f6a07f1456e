"""Warnings about written rules that can never fire. The effort is bounded, so that `check` stays quick."""

from collections.abc import Callable, Iterable

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.reasoner import Reasoner, Switchboard
from biomodel.model.condition import AND, NEGATION, OR, Condition, Gate
from biomodel.model.errors import shorten
from biomodel.model.model import Model, Notice
from biomodel.model.rule import IF, Claim, Rule
from biomodel.model.scenario import Setting

_EFFORT = 1_000_000  # Booleans read from the solver, over all the states that one search may find
_LEAST_STATES, _LEAST_REASONS = 6, 3
_GLANCES = 3_000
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
        literals = {rule: board.literal(trigger) for rule, trigger in self._triggers.items()}
        budget = _EFFORT // board.encoding.booleans
        dead, unsettled = set(literals.values()), set[int]()
        for setting in dict.fromkeys([Setting(), *settings]):
            assumptions = board.assuming(setting)
            cover = board.cover(list(dead), assumptions, _LEAST_STATES + budget)
            glanced = sorted(cover.unsettled)[:_GLANCES]
            refuted = {
                literal for literal in glanced if board.solver.refutes_at_a_glance([*assumptions, literal])
            }
            dead &= cover.impossible | refuted
            unsettled |= cover.unsettled - refuted
        self.unchecked = sum(literal in unsettled for literal in literals.values())
        for number, rule in enumerate(rule for rule, literal in literals.items() if literal in dead):
            explained = number < _LEAST_REASONS + budget // 10
            self._report(rule, explainer if explained else None)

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
