"""Programs written against a release must keep working, so these may grow but never shrink."""

import inspect

import pytest

import biomodel
import isat_engine

SHARED = "clamp knockout given scenario time_limit"
FUNCTIONS = {
    biomodel: {
        "load": "path",
        "parse": "rule_text",
        "examples": "name output",
        "convert": "model output",
        "save": "model path",
        "interaction_graph": "model",
        "report": f"model output {SHARED} data tolerance time cell_line normalize ignore_unknown sheet",
        "ranges": f"model {SHARED} only output plot",
        "states": f"model {SHARED} only limit output",
        "count": f"model {SHARED} only output",
        "why": f"model condition {SHARED} output",
        "screen": f"model readouts {SHARED} candidates pairs overexpress jobs scheduler executor progress output plot",
        "control": f"model goal max_size {SHARED} candidates exclude limit output",
        "compare": f"model data {SHARED} tolerance time cell_line normalize ignore_unknown sheet jobs scheduler executor progress output plot",
        "repair": f"model {SHARED} widen data tolerance time cell_line normalize ignore_unknown sheet limit output",
        "check": f"model {SHARED} engine seed strict output",
        "solve": f"model {SHARED} engine seed output",
    },
    isat_engine: {
        "solve": "formula engine seed time_limit repair greedy trace",
        "random_formula": "n ratio k seed regular levels planted",
        "generate": "n ratio k seed regular levels planted output",
        "load": "path",
        "save": "formula path comments",
        "sweep": "n ratio k seed trials regular levels planted engine repair greedy time_limit "
        "output plot jobs scheduler executor progress",
        "theory": "k ratio n seed repair time_limit xi samples output plot",
    },
}
CLASSES = {biomodel: {"InputError", "Model"}, isat_engine: {"Formula", "InputError", "Result"}}


@pytest.mark.parametrize("package", FUNCTIONS)
def test_names_and_arguments(package):
    assert set(package.__all__) == set(FUNCTIONS[package]) | CLASSES[package]
    for name, arguments in FUNCTIONS[package].items():
        assert list(inspect.signature(getattr(package, name)).parameters) == arguments.split()


def test_json_keys():
    result = biomodel.check("example:inconsistent").to_dict()
    assert set(result) >= {
        "status",
        "assignment",
        "conflict",
        "minimal",
        "solved_by",
        "passed",
        "warnings",
        "scenarios",
    }
    assert set(result["conflict"][0]) == {"kind", "label", "file", "line", "text"}
    scenario = biomodel.check("example:t-cell").to_dict()["scenarios"][0]
    assert set(scenario) >= {"name", "status", "passed", "conflict", "failures"}
