"""Imports follow the flow of data, in functions too."""

import ast
from graphlib import TopologicalSorter

from tests.corpus import ROOT

LAYERS = ["model", "language", "compiler", "formats", "analysis", "report", "cli"]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("biomodel", "isat_engine")
    for path in (ROOT / package).rglob("*.py")
}


def imported_by(module):
    found = set()
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            found.update(
                name if (name := f"{node.module}.{alias.name}") in FILES else node.module
                for alias in node.names
            )
    return found


IMPORTS = {module: imported_by(module) for module in FILES}


def layer(module):
    package, _, rest = module.partition(".")
    return LAYERS.index(name) if package == "biomodel" and (name := rest.split(".")[0]) in LAYERS else None


def test_there_is_no_cycle():
    ours = {module: names & set(FILES) for module, names in IMPORTS.items()}
    assert set(TopologicalSorter(ours).static_order()) == set(FILES)


def test_no_layer_imports_a_later_one():
    pairs = [(module, name) for module, names in IMPORTS.items() for name in names]
    assert [(a, b) for a, b in pairs if None not in (layer(a), layer(b)) and layer(b) > layer(a)] == []
    assert [(a, b) for a, b in pairs if a.startswith("isat_engine") and b.startswith("biomodel")] == []
    assert [(a, b) for a, b in pairs if layer(a) in (0, 1) and b.startswith("isat_engine")] == []


def test_only_the_engine_imports_solvers():
    outside = {
        name.split(".")[0]
        for module, names in IMPORTS.items()
        if module.startswith("biomodel")
        for name in names
    }
    assert not outside & {"numba", "llvmlite", "pysat", "pysolvers", "pyganak"}
