"""The published models, which are not part of the project."""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORPUS = Path(os.environ.get("BIOMODEL_CORPUS", ROOT.parent / "shared" / "corpus"))

needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="no corpus: set BIOMODEL_CORPUS to its folder")


def listed(name):
    return json.loads((CORPUS / name).read_text(encoding="utf-8")) if CORPUS.is_dir() else []


def each_entry(entries, key="file"):
    return pytest.mark.parametrize("entry", entries, ids=[Path(entry[key]).name for entry in entries])
