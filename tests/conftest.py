import os
import subprocess
import sys
import textwrap

import pytest

import biomodel
from tests.corpus import ROOT


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file in a new working folder, and return its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, contents):
        if isinstance(contents, str):
            contents = textwrap.dedent(contents).lstrip("\n").encode()
        (tmp_path / name).write_bytes(contents)
        return name

    return write


@pytest.fixture
def faults(write):
    """The message that loading a file gives."""

    def faults(name, contents):
        with pytest.raises(biomodel.InputError) as caught:
            biomodel.load(write(name, contents))
        return str(caught.value)

    return faults


@pytest.fixture
def environment():
    kept = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "NO_COLOR")}
    return kept | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}


@pytest.fixture
def run(write, environment):
    """Run a command as a user would."""

    def run(*arguments, package="biomodel", **variables):
        command = [sys.executable, "-m", package, *map(str, arguments)]
        done = subprocess.run(
            command, capture_output=True, encoding="utf-8", env=environment | variables, timeout=300
        )
        assert "Traceback" not in done.stderr
        return done

    return run
