"""Text for a file, and warnings of what it leaves out."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from biomodel.model.component import Component, continuous, discrete
from biomodel.model.model import Model, Notice

COMMENT = re.compile(r"(?<!\S)#.*")

_NAMED = 8  # in one warning


class Draft(NamedTuple):
    text: str
    warnings: tuple[Notice, ...] = ()


def has_default_levels(component: Component) -> bool:
    plain = discrete("", int(component.range.high)) if component.whole else continuous("", component.range)
    return component.levels == plain.levels


def losses(model: Model, target: str, kept: Collection[str] = ()) -> Iterator[Notice]:
    """A warning for each kind of thing that the model has, apart from the kinds in `kept`."""
    components = model.components.values()
    having = {
        "scenarios": list(model.scenarios),
        "units": [each.name for each in components if each.unit],
        "level names": [each.name for each in components if not has_default_levels(each)],
        "aliases": [each.name for each in components if each.aliases],
        "rule labels": list(dict.fromkeys(rule.source.label for rule in model.rules if rule.source.label)),
    }
    for kind, names in having.items():
        if names and kind not in kept:
            yield dropped(f"{kind} ({listing(names)})", target)
    present = {
        "the model's name": model.name not in ("model", *(path.stem for path in model.origin.paths[:1])),
        "the description": model.description,
        "comments": _has_comments(model),
    }
    whole = [kind for kind, there in present.items() if there and kind not in kept]
    if kinds := list(dict.fromkeys([*whole, *model.origin.unread])):
        yield dropped(", ".join(kinds), target)


def dropped(what: str, target: str) -> Notice:
    return Notice("dropped", f"left out of the {target} file: {what}")


def listing(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")


def _has_comments(model: Model) -> bool:
    origin = model.origin
    texts = [re.sub(r'"[^"\n]*"', "", part.passage.text) for part in origin.parts if part.passage]
    return any("#" in text for text in texts) or bool(
        origin.model_file and COMMENT.search(origin.model_file.text)
    )
