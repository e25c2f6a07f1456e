"""From a path or a text to a model."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from biomodel.formats import examples
from biomodel.formats.decoding import read_bytes, read_document, typed
from biomodel.formats.networks import NETWORK_SUFFIXES, read_network
from biomodel.formats.rules import RULE_SUFFIXES, read_rules
from biomodel.model import limits
from biomodel.model.errors import Fault, InputError
from biomodel.model.model import Model

PathLike = str | os.PathLike[str]

MODEL_SUFFIXES = (".yaml", ".yml")


def load(path: PathLike) -> Model:
    """Read a model from a file in any readable format, or from `example:NAME`."""
    return load_with(path, lambda: None)


def parse(rule_text: str) -> Model:
    """Read a model from rule text. Every name in it is continuous on [0, 1]."""
    if not isinstance(rule_text, str):
        raise InputError(f"expected rule text, not {type(rule_text).__name__}")
    if len(rule_text) > limits.FILE_BYTES:
        raise InputError(f"the text is longer than the limit of {limits.FILE_BYTES // 10**6} MB")
    return replace(read_rules(typed("rules", rule_text), lambda: None), name="model")


def load_with(path: PathLike, tick: Callable[[], None]) -> Model:
    """`tick` is called often, and may raise to stop a long read."""
    name = path_text(path)
    file = examples.example_files(name.removeprefix(examples.PREFIX))[0] if is_example(name) else Path(name)
    suffix = file.suffix.lower()
    if suffix in MODEL_SUFFIXES:
        from biomodel.formats.model_file import read_model_file

        model = read_model_file(read_document(file, name), file.parent, tick)
    elif suffix in RULE_SUFFIXES:
        model = read_rules(read_document(file, name), tick)
    elif suffix in NETWORK_SUFFIXES:
        model = read_network(file, name, tick)
    elif name in examples.example_names() and not file.exists():
        raise InputError(Fault("no such file", name, mend=f"For the example, write {examples.PREFIX}{name}."))
    else:
        read_bytes(file, name)  # a missing file is the likelier mistake
        known = ", ".join(MODEL_SUFFIXES + RULE_SUFFIXES + NETWORK_SUFFIXES)
        raise InputError(
            Fault("cannot tell the format from the name", name, mend=f"It must end in one of: {known}.")
        )
    origin = replace(model.origin, paths=(file.absolute(), *model.origin.paths))
    return replace(model, name=model.name or file.stem, file=name, origin=origin)


def is_example(name: str) -> bool:
    return name.startswith(examples.PREFIX)


def path_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {type(path).__name__}")
    return os.fsdecode(path)
