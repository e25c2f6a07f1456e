"""The options that every question takes, checked and resolved against a model."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import isat_engine
from biomodel.compiler.clauses import Compiled, compile_model
from biomodel.formats.decoding import typed
from biomodel.formats.loading import PathLike, load
from biomodel.language.reader import Reader
from biomodel.language.scope import Scope
from biomodel.model.errors import Fault, Faults, InputError, suggest
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.rule import Claim
from biomodel.model.scenario import Scenario, Setting
from biomodel.model.text import Passage
from isat_engine.errors import non_negative, whole_number
from isat_engine.support.deadline import Deadline

ModelLike = Model | PathLike
Texts = str | Iterable[str] | None
Clamps = Mapping[str, Any] | Texts

_BRACKETS = {"both": "[]", "left": "[)", "right": "(]", "neither": "()"}
_CLAMP = re.compile(r'\s*("(?:[^"]|"")+"|[^=<>≤≥]+?)\s*(?:=(?!=)|(?=[=<>≤≥]))(.*\S.*)', re.DOTALL)


@dataclass(frozen=True)
class Question:
    model: Model
    scenario: Scenario | None
    options: Setting  # the clamps and givens that were passed, apart from the scenario's
    deadline: Deadline
    reader: Reader

    @cached_property
    def setting(self) -> Setting:
        return self.scenario.setting.overlaid(self.options) if self.scenario else self.options

    def compile(self, *claims: Claim, concise: bool = False) -> Compiled:
        return compile_model(self.model, self.setting.claims + claims, self.deadline, concise)

    def claim(self, argument: str, text: str) -> Claim:
        if not isinstance(text, str):
            raise InputError(f'{argument} must be a condition such as "A high", not {text!r}')
        claim = self.reader.claim(typed(argument, text).whole(), argument)
        self.reader.faults.raise_any()
        return claim

    def chosen(self, argument: str, names: Texts) -> list[str]:
        """The components named, or all of them if none is."""
        return self.names(argument, names) or list(self.model.components)

    def candidates(self, names: Texts, but: Iterable[str]) -> list[str]:
        """The components named; by default all but some."""
        if names is None or names == ():  # an option that was not given
            barred = set(but)
            return [name for name in self.model.components if name not in barred]
        return self.names("candidates", names)

    def names(self, argument: str, names: Texts) -> list[str]:
        """Components' own names, each once."""
        found = [self.reader.component(name) for name in _names(argument, names, self.reader.scope)]
        self.reader.faults.raise_any()
        return list(dict.fromkeys(component.name for component in found if component))


def as_model(model: ModelLike) -> Model:
    return model if isinstance(model, Model) else load(model)


def pose(
    model: ModelLike,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
) -> Question:
    with checking_options():
        deadline = Deadline(None if time_limit is None else non_negative("the time limit", time_limit))
    model = as_model(model)
    reader = Reader(Scope(model.components.values()), Faults())
    if scenario is not None and str(scenario) not in model.scenarios:
        mend = (
            suggest(str(scenario), model.scenarios, "scenarios") if model.scenarios else "The model has none."
        )
        reader.faults.add(Fault(f'unknown scenario "{scenario}"', mend=mend))
    givens = [typed("given", text).whole() for text in _texts("given", given)]
    options = reader.setting(
        _clamps(clamp, reader.faults), _names("knockout", knockout, reader.scope), givens
    )
    reader.faults.raise_any()
    return Question(
        model, None if scenario is None else model.scenarios[str(scenario)], options, deadline, reader
    )


@contextmanager
def checking_options() -> Iterator[None]:
    """Lets the engine's checks on plain arguments raise this package's error."""
    try:
        yield
    except isat_engine.InputError as error:
        raise InputError(str(error)) from None


def checked_limit(limit: int | None) -> int | None:
    with checking_options():
        return None if limit is None else whole_number("the limit", limit, 0)


def value_text(value: Any) -> str:
    """A Python value as a user would type it."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Interval):
        return value.bracketed()
    if isinstance(value, Mapping) and {"low", "high"} <= set(value):
        opening, closing = tuple(_BRACKETS.get(value.get("closed", "both"), "??"))
        return f"{opening}{value['low']}, {value['high']}{closing}"
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list | tuple) else str(value)


def _texts(argument: str, texts: Texts) -> list[str]:
    listed = (
        []
        if texts is None
        else [texts]
        if isinstance(texts, str) or not isinstance(texts, Iterable)
        else [*texts]
    )
    if not all(isinstance(text, str) for text in listed):
        raise InputError(f"{argument} must be text or a list of texts, not {texts!r}")
    return listed


def _names(argument: str, names: Texts, scope: Scope) -> list[Passage]:
    """Commas separate names, unless they are part of one."""
    pieces = (
        piece.strip()
        for text in _texts(argument, names)
        for piece in (
            [text] if scope.find(text) or not text.strip(", ") else re.findall(r'(?:"[^"]*"|[^,])+', text)
        )
    )
    return [typed(argument, piece).whole() for piece in pieces]


def _clamps(clamp: Clamps, faults: Faults) -> list[tuple[Passage, Passage]]:
    if isinstance(clamp, Mapping):
        typed_in = [(typed("clamp", f"{name}={value_text(value)}"), name) for name, value in clamp.items()]
        split = [(document, len(typed("clamp", str(name)).text), 1) for document, name in typed_in]
    else:
        split = []
        for text in _texts("clamp", clamp):
            document = typed("clamp", text)
            if parts := _CLAMP.fullmatch(document.text):
                split.append((document, parts.end(1), parts.start(2) - parts.end(1)))
            else:
                faults.add(document.fault(0, "a clamp is a name, = and a value", "For example: EGF=high"))
    return [
        (
            Passage(document.text[:end], document),
            Passage(document.text[end + gap :], document, ((0, end + gap),)),
        )
        for document, end, gap in split
    ]
