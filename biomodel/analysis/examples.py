"""Lists the example models, or copies one out to edit."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from biomodel.formats.examples import PREFIX, example_files, example_names
from biomodel.formats.loading import MODEL_SUFFIXES, PathLike, load, path_text
from biomodel.formats.writing import write_file
from biomodel.model.display import Displayed
from biomodel.model.errors import Fault, InputError


@dataclass(frozen=True)
class Examples(Displayed):
    examples: dict[str, str]  # each name, with a line about it
    files: list[str]  # those that were written

    def to_dict(self) -> dict[str, Any]:
        listed = [{"name": name, "description": about} for name, about in self.examples.items()]
        return {"examples": listed, "files": self.files}


def examples(name: str | None = None, output: PathLike | None = None) -> Examples:
    """List the examples; or copy one to `output`, a folder (by default this one) or a `.yaml` file."""
    if name is None:
        if output is not None:
            raise InputError("name the example to copy")
        return Examples({each: _about(each) for each in example_names()}, [])
    name = str(name).removeprefix(PREFIX)
    place = Path("." if output is None else path_text(output))
    main = place if place.suffix.lower() in MODEL_SUFFIXES else place / f"{name}.yaml"
    model_file, *companions = example_files(name)
    copies = {main: model_file} | {main.with_suffix(source.suffix): source for source in companions}
    for copy in copies:
        if copy.exists():
            raise InputError(
                Fault("this file exists already", str(copy), mend="Move it, or name another folder.")
            )
    for copy, source in copies.items():
        write_file(copy, source.read_bytes(), make_folder=True)
    return Examples({name: _about(name)}, [str(copy) for copy in copies])


def _about(name: str) -> str:
    return load(PREFIX + name).description
