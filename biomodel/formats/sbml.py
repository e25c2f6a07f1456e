"""Reads SBML-qual, Boolean and multi-valued."""

import re
from collections import ChainMap, Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from biomodel.formats.decoding import tidy
from biomodel.formats.imported import network, update_rule
from biomodel.formats.mathml import MathReader, Thresholds
from biomodel.formats.overlap import overlapping_levels
from biomodel.formats.sbml_outline import Outline, attributes
from biomodel.formats.xml_tree import Element, read_xml
from biomodel.language.printer import Printer
from biomodel.model import limits
from biomodel.model.component import Component, discrete
from biomodel.model.condition import OR, Node, Tree
from biomodel.model.errors import Faults, InputError, shorten, suggest
from biomodel.model.interval import Interval
from biomodel.model.model import Model, Notice
from biomodel.model.rule import Rule
from biomodel.model.scenario import Clamp, Scenario, Setting, clamp_to
from biomodel.model.text import Document

INITIAL = "initial"  # the scenario that holds the inputs' initial levels

_PLAIN_EFFECTS = {"input": "none", "output": "assignmentLevel"}


@dataclass
class _Species:
    element: Element
    name: str
    top: int | None = None
    initial: int | None = None


@dataclass
class _Transition:
    element: Element
    title: str  # for messages
    outputs: list[str]
    thresholds: dict[str, int | None]
    terms: list[tuple[int, Element]]
    default: int | None

    @property
    def highest(self) -> int:
        return max([self.default or 0, *(level for level, _ in self.terms)])


def read_sbml(document: Document, tick: Callable[[], None]) -> Model:
    return _Sbml(document, tick).read()


class _Sbml:
    def __init__(self, document: Document, tick: Callable[[], None]) -> None:
        self.document, self.tick, self.faults = document, tick, Faults()
        self.outline = Outline(document, read_xml(document, tick))
        self.species: dict[str, _Species] = {}  # by id
        self.notices: list[Notice] = []

    def read(self) -> Model:
        for item, element in self.outline.claim(self.outline.qual.getListOfQualitativeSpecies()):
            with self.faults.collecting():
                self._add_species(item, element)
        transitions = [
            self._transition(*pair) for pair in self.outline.claim(self.outline.qual.getListOfTransitions())
        ]
        self.faults.add(*self.outline.strays())
        if not self.species:
            self._fault(self.outline.model, "the <model> has no <qualitativeSpecies>, so it is not SBML-qual")
        governing = self._governing(transitions)
        components = self._components(governing)
        rules = self._rules(transitions, components)
        self.faults.raise_any()

        clamps = tuple(self._initial_clamps(components, governing))
        if any(self.species[id_].initial is not None for id_ in governing):
            self.outline.unread["initial levels of components that have a function"] = None
        model = network({each.name: each for each in components.values()}, rules, self.outline.unread)
        about = self.outline.model.attributes
        return replace(
            model,
            name=shown_name(about.get("name", "")),
            scenarios={INITIAL: Scenario(INITIAL, Setting(clamps))} if clamps else {},
            notices=tuple(self.notices),
        )

    def _add_species(self, item: Any, element: Element) -> None:
        id_ = item.getId()
        if not id_ or id_ != shown_name(id_):
            raise self._error(element, "this <qualitativeSpecies> has no usable id")
        if id_ in self.species:
            first = self.document.line_of(self.species[id_].element.offset)
            raise self._error(element, f'the <qualitativeSpecies> id "{id_}" is taken on line {first}')
        top, initial = self._level(element, "maxLevel"), self._level(element, "initialLevel")
        self.species[id_] = _Species(element, shown_name(item.getName()), top, initial)

    def _transition(self, item: Any, element: Element) -> _Transition:
        self.tick()
        claim = self.outline.claim
        inputs, outputs = claim(item.getListOfInputs()), claim(item.getListOfOutputs())
        targets = list(dict.fromkeys(each.getQualitativeSpecies() for each, _ in outputs))
        title = (
            f'the <transition> "{item.getId()}"'
            if item.getId()
            else f"the <transition> to {', '.join(targets) or 'nothing'}"
        )
        thresholds = {}
        for each, place in inputs + outputs:
            self._check_link(each, place, title)
            level = self._level(place, "thresholdLevel" if place.tag == "input" else "outputLevel")
            thresholds[each.getId()] = level
        thresholds.pop("", None)
        terms = [(self._result(term), term) for _, term in claim(item.getListOfFunctionTerms())]
        defaults = claim([item.getDefaultTerm()] if item.isSetDefaultTerm() else [])
        default = self._result(defaults[0][1]) if defaults else None
        if terms and default is None:
            self._fault(element, f"{title} has no <defaultTerm>, so its function is partly undefined")
        if (terms or defaults) and not outputs:
            self._fault(element, f"{title} has no <output>")
        known = [target for target in targets if target in self.species]
        return _Transition(element, title, known, thresholds, terms, default)

    def _check_link(self, item: Any, element: Element, title: str) -> None:
        """An input or an output."""
        if (id_ := item.getQualitativeSpecies()) not in self.species:
            message = f'this <{element.tag}> names the unknown species "{shorten(id_, 60)}"'
            self._fault(element, message, suggest(id_, self.species, "species"))
        plain = _PLAIN_EFFECTS[element.tag]
        if (effect := attributes(element).get("transitionEffect", plain)) != plain:
            kind = "a Petri-net effect" if effect in ("consumption", "production") else "unknown"
            message = f'the transitionEffect "{effect}" on an <{element.tag}> of {title} is {kind}'
            self._fault(element, message, f'Only logical models can be read, where it is "{plain}".')

    def _level(self, element: Element, key: str) -> int | None:
        """Read from the element, since libsbml takes a faulty number for a missing one."""
        text = attributes(element).get(key)
        if text is None:
            return None
        if (number := re.fullmatch(r"\+?([0-9]{1,9})(\.0*)?", text)) and int(number[1]) <= limits.LEVELS:
            return int(number[1])
        wanted = f"a whole number from 0 to the limit of {limits.LEVELS:,}"
        self._fault(element, f'{key} of <{element.tag}> must be {wanted}, not "{shorten(text, 40)}"')
        return None

    def _result(self, term: Element) -> int:
        if "resultLevel" not in attributes(term):
            self._fault(term, f"this <{term.tag}> has no resultLevel")
        return self._level(term, "resultLevel") or 0

    def _governing(self, transitions: list[_Transition]) -> dict[str, _Transition]:
        governing: dict[str, _Transition] = {}
        for transition in transitions:
            for id_ in transition.outputs if transition.default is not None else ():
                if (first := governing.setdefault(id_, transition)) is not transition:
                    lines = " and ".join(
                        str(self.document.line_of(each.element.offset)) for each in (first, transition)
                    )
                    message = f"{id_} is the output of two <transition> elements, on lines {lines}"
                    self._fault(transition.element, message, "Join their terms in one.")
                if (top := self.species[id_].top) is not None and transition.highest > top:
                    excess = f"the resultLevel {transition.highest}, above the maxLevel of {id_}, {top}"
                    self._fault(transition.element, f"{transition.title} has {excess}")
        return governing

    def _components(self, governing: dict[str, _Transition]) -> dict[str, Component]:
        """By id. A name is shown only where it could stand for no other species."""
        uses = Counter(
            [*self.species, *(each.name for id_, each in self.species.items() if each.name != id_)]
        )
        components = {}
        for id_, species in self.species.items():
            top = species.top or (governing[id_].highest if id_ in governing else 0) or 1
            named = species.name not in ("", id_) and uses[species.name] == 1
            components[id_] = (
                replace(discrete(species.name, top), aliases=(id_,)) if named else discrete(id_, top)
            )
            if species.name not in ("", id_) and not named:
                self.outline.unread["names that several species share"] = None
        return components

    def _rules(self, transitions: list[_Transition], components: dict[str, Component]) -> list[Rule]:
        by_name = {each.name: each for each in components.values()}
        math, printer = MathReader(self.document, components), Printer(by_name)
        thresholds = {id_: level for each in transitions for id_, level in each.thresholds.items()}
        rules: dict[str, Rule] = {}
        for transition in transitions:
            self.tick()
            terms = self._terms(transition, math, ChainMap(transition.thresholds, thresholds))
            if self.faults or transition.default is None:
                continue
            source = self.document.source(transition.element.offset, "rule", "")
            for id_ in transition.outputs:
                rules[id_] = update_rule(components[id_], terms, transition.default, source, printer)
            if levels := overlapping_levels(terms, by_name, self.tick):
                message = (
                    f"in {transition.title}, the terms for the levels {levels[0]} and {levels[1]} can hold "
                    "at once; the highest level is taken"
                )
                self.notices.append(Notice("overlap", message, source.file, source.line))
        for id_, species in self.species.items():
            # A component has at least two levels, so a rule holds it at 0.
            if species.top == 0 and id_ not in rules:
                source = self.document.source(species.element.offset, "rule", "")
                rules[id_] = update_rule(components[id_], {}, 0, source, printer)
        return list(rules.values())

    def _terms(self, transition: _Transition, math: MathReader, thresholds: Thresholds) -> dict[int, Tree]:
        alternatives: dict[int, list[Tree]] = {}
        for level, term in transition.terms:
            found = [child for child in term.children if child.tag == "math"]
            try:
                if len(found) != 1:
                    amount = "more than one" if found else "no"
                    raise self._error(
                        term, f"<functionTerm> has {amount} <math>, so the function is undefined"
                    )
                alternatives.setdefault(level, []).append(math.condition(found[0], thresholds))
            except InputError as error:
                self.faults.add(
                    *(
                        replace(each, message=f"in {transition.title}, {each.message}")
                        for each in error.faults
                    )
                )
        return {level: Node(OR, trees) for level, trees in alternatives.items()}

    def _initial_clamps(
        self, components: dict[str, Component], governing: dict[str, _Transition]
    ) -> Iterable[Clamp]:
        for id_, species in self.species.items():
            if species.initial is None or id_ in governing:
                continue
            component, level = components[id_], species.initial
            source = self.document.source(species.element.offset, "clamp", f"{component.name} = {level}")
            if level <= component.range.high:
                yield clamp_to(component, Interval.between(level, level), source)
            else:
                message = f"the initialLevel {level} is above the highest level of {component.name}: ignored"
                self.notices.append(Notice("initial level", message, source.file, source.line))

    def _fault(self, element: Element, message: str, mend: str = "") -> None:
        self.faults.add(self.document.fault(element.offset, message, mend))

    def _error(self, element: Element, message: str) -> InputError:
        return self.document.error(element.offset, message)


def shown_name(name: str) -> str:
    """A name as it can be typed in a rule or an option."""
    return " ".join("".join(c if c.isprintable() else " " for c in tidy(name)).split())
