"""Files that were stored with a release open whole in every later one. Never edit them: add a folder."""

import pytest

import biomodel
import isat_engine
from tests.fuzz import STORED


@pytest.mark.parametrize(
    ("suffix", "components", "rules", "states"),
    [("rules", 6, 4, 370), ("yaml", 6, 4, 39), ("bnet", 4, 3, 2), ("sif", 5, 3, 4), ("sbml", 3, 2, 4)],
)
def test_models(suffix, components, rules, states):
    model = biomodel.load(STORED / f"model.{suffix}")
    assert (len(model.components), len(model.rules), biomodel.count(model).count) == (
        components,
        rules,
        states,
    )
    assert biomodel.check(model).passed


def test_tables():
    def measured(name):
        return [
            {m.name: str(m.measured) for m in fit.measurements}
            for fit in biomodel.compare(STORED / "model.yaml", STORED / name).conditions
        ]

    assert measured("plain.csv") == [{"ERK": "120.5", "p53": "2", "NO": "[0, 0.1)"}, {"p53": "1"}]
    assert measured("midas.csv") == [{"ERK": "240", "p53": "2"}, {"ERK": "40", "p53": "1"}]


def test_formulas():
    assert list(isat_engine.load(STORED / "formula.isat").clauses()) == [
        [(0, 0.1, 0.4), (2, 0.5, 0.9)],
        [(1, 0, 0.2)],
        [(0, 0.5, 1)],
    ]
    assert isat_engine.solve(isat_engine.load(STORED / "formula.cnf")).values.round().tolist() == [1, 1, 0]
