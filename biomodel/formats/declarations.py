"""The `levels` and `components` sections of a model file."""

from dataclasses import replace
from decimal import Decimal

from biomodel.formats.yaml_tree import Node, needs_quotes
from biomodel.language.reader import Reader
from biomodel.model import limits
from biomodel.model.component import UNIT_RANGE, Component, Levels, continuous, discrete
from biomodel.model.errors import suggest
from biomodel.model.interval import Interval
from biomodel.model.numbers import read_number
from biomodel.model.text import Passage

COMPONENT_KEYS = ("range", "max", "unit", "levels", "aliases")
_KINDS = ("continuous", "boolean")


def value_passage(node: Node) -> Passage:
    """A level, number or interval. YAML reads a bare `[0.6, 1]` as a list, so that is put together again."""
    if node.items is None:
        return node.passage("a level, a number or an interval")
    if len(node.items) != 2 or any(item.text is None for item in node.items):
        raise needs_quotes(node.document, node.start) or node.error("an interval has two ends: [0.2, 0.6]")
    low, high = (item.passage("a number") for item in node.items)
    anchors = ((0, node.start), (1, low.locate(0)), (len(low.text) + 3, high.locate(0)))
    return Passage(f"[{low.text}, {high.text}]", node.document, anchors)


def read_fractions(node: Node, reader: Reader) -> Levels:
    """The model's own levels."""
    return _levels(node, Component("a fraction", UNIT_RANGE, False, {}), reader)


def declare_components(node: Node, reader: Reader) -> None:
    if node.items is None:
        entries = list(node.mapping("the components").values())
    else:  # a list of names, or of one-line mappings
        blank = Node(node.document, node.start, text="")
        entries = [pair for item in node.items for pair in (item.pairs or {"": (item, blank)}).values()]
    taken: set[str] = set()
    for key, entry in entries:
        with reader.faults.collecting():
            name = _name(key, taken)
            reader.scope.declare(continuous(name))  # so that a faulty entry is not also an unknown name
            component = _component(name, entry, reader, taken)
            reader.scope.declare(replace(component, line=node.document.line_of(key.start)))


def _name(node: Node, taken: set[str]) -> str:
    name = node.passage("a component's name").text.strip()
    if not name.isprintable():
        raise node.error("a name cannot hold line breaks or control characters")
    if name in taken:
        raise node.error(f'the name "{name}" is declared twice')
    taken.add(name)
    return name


def _component(name: str, entry: Node, reader: Reader, taken: set[str]) -> Component:
    fractions = reader.scope.fractions
    if entry.items is not None:
        raise entry.error(
            f'expected "continuous", "boolean" or keys for {name}', "For a range: {range: [0, 400]}"
        )
    if entry.text is not None:
        kind = "continuous" if entry.blank else entry.passage("a kind of component").text.strip().lower()
        if kind not in _KINDS:
            mend = f"{suggest(kind, _KINDS, 'kinds')} For whole levels write {{max: 2}}."
            raise entry.error(f'unknown kind of component "{entry.text}"', mend)
        return discrete(name) if kind == "boolean" else continuous(name, fractions=fractions)

    fields = entry.fields("a component", COMPONENT_KEYS, reader.faults)
    if "max" in fields and "range" in fields:
        raise fields["max"].error(
            'give "range" for a continuous component or "max" for whole levels, not both'
        )
    top = _top(fields["max"]) if "max" in fields else None
    span = Interval.between(0, top) if top else _range(fields["range"]) if "range" in fields else UNIT_RANGE
    own = (
        _levels(fields["levels"], Component(name, span, bool(top), {}), reader)
        if "levels" in fields
        else None
    )
    component = discrete(name, top, own) if top else continuous(name, span, fractions, own)
    unit = (
        fields["unit"].passage("a unit").text.strip() if "unit" in fields and not fields["unit"].blank else ""
    )
    aliases = (
        tuple(_name(alias, taken) for alias in fields["aliases"].entries()) if "aliases" in fields else ()
    )
    return replace(component, unit=unit, aliases=aliases)


def _number(text: str, node: Node) -> Decimal:
    try:
        return read_number(text.strip())
    except ValueError as error:
        raise node.error(str(error)) from None


def _top(node: Node) -> int:
    top = _number(node.passage("the highest level").text, node)
    if top != int(top) or not 1 <= top <= limits.LEVELS:
        mend = 'For a continuous component, write "range: [0, 400]".'
        raise node.error(f'"max" must be a whole number from 1 to the limit of {limits.LEVELS:,}', mend)
    return int(top)


def _range(node: Node) -> Interval:
    text = value_passage(node).text.strip()
    if text[0] != "[" or text[-1] != "]" or text.count(",") != 1:
        raise node.error("a range is two numbers in square brackets: [0, 400]")
    low, high = (_number(end, node) for end in text[1:-1].split(","))
    if low >= high:
        raise node.error("a range must run from a lower number to a higher one")
    return Interval.between(low, high)


def _levels(node: Node, bare: Component, reader: Reader) -> Levels:
    pairs = node.mapping("levels")
    if len(pairs) > limits.LEVELS:
        raise node.error(f"there are more levels here than the limit of {limits.LEVELS:,}")
    levels: dict[str, Interval] = {}
    seen: set[str] = set()
    for name, (key, value) in pairs.items():
        with reader.faults.collecting():
            if name.casefold() in seen:
                raise key.error(f'the level "{name}" is declared twice; level names ignore case')
            seen.add(name.casefold())
            levels[name] = bare.range  # so that a faulty level is not also an unknown one
            levels[name] = reader.value(value_passage(value), bare) or bare.range
    return levels
