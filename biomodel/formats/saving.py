"""From a model to a file, in the format that the file's name gives."""

from collections.abc import Callable, Collection
from importlib import import_module
from pathlib import Path

from biomodel.formats.loading import MODEL_SUFFIXES
from biomodel.formats.losses import Draft
from biomodel.formats.networks import SBML_SUFFIXES
from biomodel.formats.writing import write_file
from biomodel.model.edit import Edits
from biomodel.model.errors import Fault, InputError
from biomodel.model.model import Model, Notice

# suffix -> FORMAT, where the module FORMAT_writer has the function FORMAT_draft. It is imported on first use.
WRITERS = {
    **dict.fromkeys(MODEL_SUFFIXES, "yaml"),
    ".rules": "rules",
    **dict.fromkeys(SBML_SUFFIXES, "sbml"),
    ".bnet": "bnet",
    ".isat": "isat",
}


def edited_text(model: Model, suffix: str, edits: Edits) -> Draft:
    """The text of a file, which has been read back, and warnings of what it leaves out or changes."""
    name = WRITERS[suffix.lower()]
    writer: Callable[[Model, Edits], Draft] = getattr(
        import_module(f"biomodel.formats.{name}_writer"), f"{name}_draft"
    )
    return writer(model, edits)


def write_model(model: Model, path: Path, edits: Edits) -> tuple[Notice, ...]:
    """Write the file, and return the warnings."""
    check_output(model, path)
    draft = edited_text(model, path.suffix, edits)
    write_file(path, draft.text)
    return draft.warnings


def check_output(model: Model, path: Path, suffixes: Collection[str] = tuple(WRITERS)) -> None:
    if path.suffix.lower() not in suffixes:
        mend = f"It must end in one of: {', '.join(suffixes)}."
        raise InputError(Fault("cannot tell from the name which format to write", str(path), mend=mend))
    if "\0" in str(path):
        raise InputError(Fault("a file's name cannot hold a null character", str(path)))
    if any(_same_file(path, source) for source in model.origin.paths):
        message = "the model was read from this file, so it is not written over"
        raise InputError(Fault(message, str(path), mend="Give the new file another name."))


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False
