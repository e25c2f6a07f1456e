"""Writes a model in another format."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from biomodel.analysis.graph.interactions import interaction_graph
from biomodel.analysis.question import ModelLike, as_model
from biomodel.formats.loading import PathLike, path_text
from biomodel.formats.writing import write_file
from biomodel.model.display import Displayed
from biomodel.model.model import Notice

_GRAPHML = ".graphml"
_ONLY_THE_GRAPH = Notice(
    "dropped", "a GraphML file holds only the graph of who acts on whom; it cannot be read back as a model"
)


@dataclass(frozen=True)
class Conversion(Displayed):
    file: str
    warnings: list[Notice]  # of what was left out or changed

    def to_dict(self) -> dict[str, Any]:
        return {"file": self.file, "warnings": [warning.to_dict() for warning in self.warnings]}


def convert(model: ModelLike, output: PathLike) -> Conversion:
    """Write a model in the format that the extension of `output` names. The result has the warnings."""
    from biomodel.formats.saving import WRITERS, check_output, write_model

    file = path_text(output)
    model = as_model(model)
    path = Path(file)
    check_output(model, path, (*WRITERS, _GRAPHML))
    if path.suffix.lower() == _GRAPHML:
        from biomodel.formats.graphml import graphml_bytes

        write_file(path, graphml_bytes(interaction_graph(model)))
        return Conversion(file, [*model.notices, _ONLY_THE_GRAPH])
    return Conversion(file, [*model.notices, *write_model(model, path, {})])


def save(model: ModelLike, path: PathLike) -> Conversion:
    """The same as `convert`, but each warning is also issued through the `warnings` module."""
    conversion = convert(model, path)
    for warning in conversion.warnings:
        warnings.warn(warning.message, stacklevel=2)
    return conversion
