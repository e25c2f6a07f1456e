"""Reads what a writer has made, so that a file that would not load is never written."""

from collections.abc import Callable, Iterable

from biomodel.formats.decoding import tidy
from biomodel.model import limits
from biomodel.model.errors import Fault, InputError
from biomodel.model.model import Model
from biomodel.model.text import Document


def reread(
    text: str,
    target: str,
    read: Callable[[Document, Callable[[], None]], Model],
    names: Iterable[str],
    rules: int,
) -> Model:
    """Raises InputError unless the text gives a model with these components and this many rules."""
    if len(text.encode(errors="replace")) > limits.FILE_BYTES:
        raise InputError(
            f"the {target} file would be larger than the limit of {limits.FILE_BYTES // 10**6} MB"
        )
    try:
        model = read(Document(f"<{target}>", tidy(text)), lambda: None)
    except InputError as error:
        raise unfaithful(target, error.faults[0]) from None
    if set(model.components) != set(names) or len(model.rules) != rules:
        raise unfaithful(target)
    return model


def unfaithful(target: str, *faults: Fault) -> InputError:
    return InputError(f"the model cannot be written as {target} in a way that reads back the same", *faults)
