"""Writes SBML-qual, Level 3 Version 1."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import libsbml

from biomodel.formats.functions import Function, update_functions
from biomodel.formats.losses import Draft, dropped, listing, losses
from biomodel.formats.plain_logic import TRUE
from biomodel.formats.plain_names import IDENTIFIER, PlainNames
from biomodel.formats.rereading import reread
from biomodel.formats.sbml import INITIAL, read_sbml, shown_name
from biomodel.language.trees import Spelling, as_tree, spell
from biomodel.model.component import Component
from biomodel.model.condition import EXACTLY, Condition, Test, Tree, flatten, tests_in
from biomodel.model.edit import Edits, edited_rules
from biomodel.model.model import Model, Notice

# libsbml's MathML writer recurses, so each term holds this until its own math is put in.
_PLACEHOLDER = "true"
_PLACEHOLDER_XML = re.compile(r"( *)<true/>")


def sbml_draft(model: Model, edits: Edits) -> Draft:
    rules = edited_rules(model.rules, edits)
    functions = update_functions(model, rules, "SBML-qual", multivalued=True)
    initial = _initial_levels(model, functions)
    writer = _Writer(model)
    for name in model.components:
        writer.add_species(name, name not in functions, initial.get(name))
    for name, function in functions.items():
        writer.add_transition(name, function)
    text = writer.text()
    reread(text, "SBML-qual", read_sbml, writer.names.values(), len(functions))

    scenarios = {name: each for name, each in model.scenarios.items() if not (initial and name == INITIAL)}
    warnings = list(losses(replace(model, scenarios=scenarios), "SBML-qual", ("aliases", "the model's name")))
    if spare := [name for name, each in model.components.items() if set(each.aliases) - {writer.ids[name]}]:
        warnings.append(dropped(f"aliases ({listing(spare)})", "SBML-qual"))
    if renamed := ", ".join(f'"{name}" to "{new}"' for name, new in writer.names.items() if name != new):
        warnings.append(Notice("renamed", f"these names are changed: {renamed}"))
    return Draft(text, tuple(warnings))


def _initial_levels(model: Model, functions: Mapping[str, Function]) -> dict[str, int]:
    """The scenario `initial`, if it does no more than hold inputs at single levels."""
    scenario = model.scenarios.get(INITIAL)
    if scenario is None:
        return {}
    tests = [clamp.test for clamp in scenario.setting.clamps if clamp.test.component not in functions]
    levels = {
        test.component: int(test.interval.low) for test in tests if test.interval.low == test.interval.high
    }
    return levels if len(levels) == len(scenario.claims) else {}


class _Writer:
    def __init__(self, model: Model) -> None:
        self._components = model.components
        self._plain = PlainNames()
        self.ids = self._plain.assign({name: _wished_id(each) for name, each in model.components.items()})
        self.names = {name: name if name == shown_name(name) else self.ids[name] for name in self.ids}
        self._terms: list[Condition] = []
        self._document = libsbml.SBMLDocument(libsbml.SBMLNamespaces(3, 1, "qual", 1))
        self._document.setPackageRequired("qual", True)
        core = self._document.createModel()
        core.setId(self._plain.new("model"))
        core.setName(_escaped(shown_name(model.name)))
        self._compartment = core.createCompartment()
        self._compartment.setId(self._plain.new("cell"))
        self._compartment.setConstant(True)
        self._qual = core.getPlugin("qual")

    def add_species(self, name: str, is_input: bool, initial: int | None) -> None:
        species = self._qual.createQualitativeSpecies()
        species.setId(self.ids[name])
        species.setName(_escaped(self.names[name]))
        species.setCompartment(self._compartment.getId())
        species.setConstant(is_input)
        species.setMaxLevel(int(self._components[name].range.high))
        if initial is not None:
            species.setInitialLevel(initial)

    def add_transition(self, name: str, function: Function) -> None:
        conditions = {level: function.gives(level) for level in function.raised_levels()}
        terms = {level: flatten(logic.tree) for level, logic in conditions.items() if logic.size}
        transition = self._qual.createTransition()
        transition.setId(self._plain.new(f"tr_{self.ids[name]}"))
        for source in dict.fromkeys(test.component for term in terms.values() for test in tests_in(term)):
            link = self._link(transition.createInput(), source, f"{transition.getId()}_in")
            link.setTransitionEffect(libsbml.INPUT_TRANSITION_EFFECT_NONE)
        link = self._link(transition.createOutput(), name, f"{transition.getId()}_out")
        link.setTransitionEffect(libsbml.OUTPUT_TRANSITION_EFFECT_ASSIGNMENT_LEVEL)
        default = next((level for level, logic in conditions.items() if logic is TRUE), 0)
        transition.createDefaultTerm().setResultLevel(default)
        for level, condition in terms.items():
            term = transition.createFunctionTerm()
            term.setResultLevel(level)
            term.setMath(libsbml.parseL3Formula(_PLACEHOLDER))
            self._terms.append(condition)

    def text(self) -> str:
        terms = iter(self._terms)

        def math(placeholder: re.Match[str]) -> str:
            lines = spell(as_tree(next(terms)), self._spelling)
            return "\n".join(placeholder[1] + line for line in lines)

        return _PLACEHOLDER_XML.sub(math, libsbml.writeSBMLToString(self._document))

    def _link(self, link: Any, name: str, wished_id: str) -> Any:
        link.setId(self._plain.new(wished_id))
        link.setQualitativeSpecies(self.ids[name])
        return link

    def _spelling(self, tree: Tree) -> Spelling:
        if not isinstance(tree, Test):
            return (f"<apply><{'xor' if tree.kind == EXACTLY else tree.kind}/>", *tree.children, "</apply>")
        low, high, span = tree.interval.low, tree.interval.high, self._components[tree.component].range

        def compared(relation: str, level: int) -> str:
            operands = f'<ci> {self.ids[tree.component]} </ci><cn type="integer"> {level} </cn>'
            return f"<apply><{relation}/>{operands}</apply>"

        if low == high:
            return (compared("eq", int(low)),)
        ends = [compared("geq", int(low))] * (low > span.low) + [compared("leq", int(high))] * (
            high < span.high
        )
        return ends if len(ends) == 1 else ("<apply><and/>", *ends, "</apply>")


def _wished_id(component: Component) -> str:
    """An imported species keeps its id, which is its first alias."""
    return next(filter(IDENTIFIER.fullmatch, component.aliases), component.name)


def _escaped(text: str) -> str:
    """libsbml does not escape what looks like an entity, so the name "&lt;" would become "<"."""
    return text.replace("&", "&amp;")
