"""Other tools' files, which declare their own components."""

from collections.abc import Callable
from pathlib import Path

from biomodel.formats.bnet import read_bnet
from biomodel.formats.decoding import read_document, read_xml_document
from biomodel.model.model import Model

SBML_SUFFIXES = (".sbml", ".xml")
NETWORK_SUFFIXES = (".bnet", *SBML_SUFFIXES, ".sif")


def read_network(path: Path, name: str, tick: Callable[[], None]) -> Model:
    suffix = path.suffix.lower()
    if suffix in SBML_SUFFIXES:
        from biomodel.formats.sbml import read_sbml

        return read_sbml(read_xml_document(path, name), tick)
    if suffix == ".sif":
        from biomodel.formats.sif import read_sif

        return read_sif(read_document(path, name), tick)
    return read_bnet(read_document(path, name), tick)
