"""Signs read from the way a rule is written, for rules too large to evaluate.

Every real move is found. An input that is written both ways gets both, even if one never takes effect.
"""

from collections.abc import Mapping
from decimal import Decimal

from biomodel.analysis.graph.signs import EITHER, FALLS, RISES, cells_of, middle
from biomodel.model.component import Component
from biomodel.model.condition import ALWAYS, NEGATION, Condition, signed_tests, tests_in
from biomodel.model.evaluation import Batch
from biomodel.model.rule import IFF, Rule

_OPPOSITE = {0: 0, RISES: FALLS, FALLS: RISES, EITHER: EITHER}


def written_moves(rule: Rule, target: str, components: Mapping[str, Component]) -> dict[str, int]:
    last = rule.branches[-1]
    conclusions = [branch.then for branch in rule.branches]
    conclusions += [(*last.then, NEGATION)] if rule.form == IFF else [] if last.when is None else [ALWAYS]
    middles = [_middle_of(conclusion, components[target]) for conclusion in conclusions]
    known = [each for each in middles if each is not None]
    moves: dict[str, int] = {}
    for number, branch in enumerate(rule.branches):
        if branch.when is None:
            continue
        # When a condition turns true, its conclusion takes over from a later one.
        move = EITHER
        if len(known) == len(middles):
            own, later = known[number], known[number + 1 :]
            move = RISES * (own > min(later)) | FALLS * (own < max(later))
        effects = {1: move, -1: _OPPOSITE[move], 0: move | _OPPOSITE[move]}
        for test, sign in signed_tests(branch.when):
            effect = effects[sign]
            span = components[test.component].range
            turns_true = 0 if test.interval.start <= span.start else effect
            turns_false = 0 if test.interval.end >= span.end else _OPPOSITE[effect]
            moves[test.component] = moves.get(test.component, 0) | turns_true | turns_false
    return moves


def _middle_of(conclusion: Condition, target: Component) -> Decimal | None:
    """None if it depends on other components, or allows nothing."""
    if any(test.component != target.name for test in tests_in(conclusion)):
        return None
    cells = cells_of(target, tests_in(conclusion))
    column = {cell.example(): 1 << index for index, cell in enumerate(cells)}
    bits = Batch(len(cells), lambda _: column).truth(conclusion)
    allowed = [cell for index, cell in enumerate(cells) if bits >> index & 1]
    return middle(allowed[0], allowed[-1]) if allowed else None
