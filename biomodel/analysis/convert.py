"""Writes a model in another format."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from biomodel.analysis.question import ModelLike
from biomodel.formats.loading import PathLike, load, path_text
from biomodel.model.model import Model, Notice


@dataclass(frozen=True)
class Conversion:
    file: str
    warnings: list[Notice]  # of what was left out or changed

    def to_dict(self) -> dict[str, Any]:
        return {"file": self.file, "warnings": [warning.to_dict() for warning in self.warnings]}


def convert(model: ModelLike, output: PathLike) -> Conversion:
    """Write a model in the format that the extension of `output` names. The result has the warnings."""
    from biomodel.formats.saving import write_model

    file = path_text(output)
    model = model if isinstance(model, Model) else load(model)
    return Conversion(file, [*model.notices, *write_model(model, Path(file), {})])


def save(model: ModelLike, path: PathLike) -> Conversion:
    """The same as `convert`, but each warning is also issued through the `warnings` module."""
    conversion = convert(model, path)
    for warning in conversion.warnings:
        warnings.warn(warning.message, stacklevel=2)
    return conversion
