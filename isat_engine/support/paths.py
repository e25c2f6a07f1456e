"""Checks on paths, made before the work that would be lost to a bad one."""

import os
from pathlib import Path

from isat_engine.errors import InputError

PathName = str | os.PathLike[str]


def as_path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value) or "\0" in str(value):
        raise InputError(f"{name} must be the name of a file, not {value!r}")
    return Path(value)


def output_path(name: str, value: object) -> Path:
    path = as_path(name, value)
    if path.is_dir():
        raise InputError(f"{path}: cannot write the file: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{path}: cannot write the file: there is no folder {path.parent}")
    if not path.exists() and not os.access(path.parent, os.W_OK):
        raise InputError(f"{path}: cannot write the file: its folder is read-only")
    return path
