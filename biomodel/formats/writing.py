"""The one way in which files are written."""

from pathlib import Path

from biomodel.model.errors import Fault, InputError
from isat_engine.support.files import write_whole


def write_file(path: Path, contents: str | bytes, make_folder: bool = False) -> None:
    """Write all of it or nothing."""
    try:
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, contents)
    except OSError as error:
        raise InputError(Fault(error.strerror or "cannot write the file", str(path))) from None
