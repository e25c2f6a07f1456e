"""Other tools' files, which declare their own components."""

from collections.abc import Callable
from pathlib import Path

from biomodel.formats.bnet import read_bnet
from biomodel.formats.decoding import read_document
from biomodel.model.model import Model

NETWORK_SUFFIXES = (".bnet",)


def read_network(path: Path, name: str, tick: Callable[[], None]) -> Model:
    return read_bnet(read_document(path, name), tick)
