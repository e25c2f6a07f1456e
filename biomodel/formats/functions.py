"""A model's rules as update functions, for the formats that hold nothing else."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from biomodel.formats.plain_logic import FALSE, TRUE, Logic, all_of, any_of, denial, plain_logic
from biomodel.model import limits
from biomodel.model.component import Component
from biomodel.model.condition import Condition, sole_component
from biomodel.model.errors import Fault, Faults, InputError, shorten
from biomodel.model.evaluation import Batch
from biomodel.model.model import Model
from biomodel.model.rule import IFF, REQUIRE, Rule

_FORMS = 'An update function reads "X on iff P", or "if P then X = 2 else if Q then X = 1 else X = 0".'

Case = tuple[Logic, int]  # a condition, and the level that it gives unless an earlier one holds


class Function(NamedTuple):
    rule: Rule
    cases: list[Case]  # the last always holds

    def gives(self, level: int) -> Logic:
        """Where the function has this value. No two levels' conditions overlap."""
        rest = FALSE
        for when, result in reversed(self.cases):
            rest = any_of((when, rest)) if result == level else all_of((denial(when), rest))
        return rest

    def raised_levels(self) -> list[int]:
        return sorted({level for _, level in self.cases} - {0})


def update_functions(
    model: Model, rules: Iterable[Rule], target: str, multivalued: bool
) -> dict[str, Function]:
    """Raises InputError for every component and rule that `target` cannot hold.

    Only a rule that governs a component becomes its function, so that clamps keep their meaning.
    """
    faults = Faults()
    unfit = [each for each in model.components.values() if not (each.whole if multivalued else each.boolean)]
    faults.add(*(_unfit(model, component, target, multivalued) for component in unfit))
    unfit_names = {component.name for component in unfit}
    functions: dict[str, Function] = {}
    growth = 0
    for rule in rules:
        if unfit and unfit_names.intersection(rule.components()):
            continue
        try:
            for name, function in _functions(rule, model, has_xor=multivalued):
                if name in functions:
                    first = functions[name].rule.source.place
                    raise ValueError(f"{name} has a function already, at {first}; join the two rules in one")
                functions[name] = function
                growth += sum(function.gives(level).size for level in function.raised_levels())
            growth -= sum(1 for _ in rule.tests())
            if growth > limits.EXPANSION:
                growth = 0
                raise OverflowError
        except ValueError as cause:
            faults.add(_refusal(rule, target, str(cause), _FORMS))
        except OverflowError:
            cause_text = (
                f"written with and, or and not, it adds more tests than the limit of {limits.EXPANSION:,}"
            )
            faults.add(_refusal(rule, target, cause_text, "Split it, with a new component for each part."))
    faults.raise_any()
    if not model.components:
        raise InputError(Fault(f"{target} cannot hold a model without components", model.file))
    return functions


def _unfit(model: Model, component: Component, target: str, multivalued: bool) -> Fault:
    kind = f"has the levels 0 to {component.range.high}" if component.whole else "is continuous"
    wanted = "whole levels" if multivalued else "Boolean components"
    declaration = "boolean or {max: 2}" if multivalued else "boolean"
    mend = (
        "Convert to .sbml instead."
        if component.whole
        else f"Declare it as {declaration} in a .yaml model file."
    )
    message = f"{component.name} {kind}, and {target} holds only {wanted}"
    return Fault(message, model.file, component.line, mend=mend)


def _refusal(rule: Rule, target: str, cause: str, mend: str) -> Fault:
    source = rule.source
    name = shorten(source.label or source.text, 100)
    return Fault(
        f'{target} cannot hold the rule "{name}": {cause}', source.file or "<rules>", source.line, mend=mend
    )


def _functions(rule: Rule, model: Model, has_xor: bool) -> Iterator[tuple[str, Function]]:
    """Raises ValueError, with the cause."""
    if rule.form == REQUIRE:
        raise ValueError("a requirement is no update function, since a clamp does not suspend it")
    if rule.form == IFF:
        yield _equivalence(rule, model, has_xor)
        return
    branches: list[tuple[Logic, dict[str, int]]] = []
    for branch in rule.branches:
        when = TRUE if branch.when is None else plain_logic(branch.when, model.components, has_xor)
        allowed: dict[str, int] = {}
        for name, piece in rule.pieces(branch):
            if name is None:
                raise ValueError("a part of its conclusion does not name exactly one component")
            allowed[name] = allowed.get(name, -1) & _levels(piece, model.components[name])
        branches.append((when, allowed))
        if when is TRUE:
            break
    else:
        raise ValueError('without "else", it gives no level when its conditions fail')
    for name in dict.fromkeys(name for _, allowed in branches for name in allowed):
        yield name, Function(rule, [(when, _only(allowed.get(name, -1), name)) for when, allowed in branches])


def _equivalence(rule: Rule, model: Model, has_xor: bool) -> tuple[str, Function]:
    ((condition, conclusion),) = rule.branches
    name = sole_component(conclusion)
    if name is None or condition is None:
        raise ValueError('what stands before "iff" does not name exactly one component')
    component = model.components[name]
    when, inside = plain_logic(condition, model.components, has_xor), _levels(conclusion, component)
    outside = ~inside & ((2 << int(component.range.high)) - 1)
    cases = [] if when is FALSE else [(when, _only(inside, name))]
    return name, Function(rule, cases if when is TRUE else [*cases, (TRUE, _only(outside, name))])


def _levels(condition: Condition, component: Component) -> int:
    """One bit for each level at which a condition on this component alone holds."""
    size = int(component.range.high) + 1
    return Batch(size, lambda _: {Decimal(level): 1 << level for level in range(size)}).truth(condition)


def _only(levels: int, name: str) -> int:
    if levels <= 0 or levels.bit_count() != 1:
        raise ValueError(f"in one case it leaves {name} {'more than one level' if levels else 'no level'}")
    return levels.bit_length() - 1
