import math

import numpy as np
import pytest

from isat_engine import Formula, InputError, solve


@pytest.mark.parametrize(
    ("literal", "cause"),
    [
        ((3, 0, 1), "not one of the 3"),
        ((-1, 0, 1), "not one of the 3"),
        ((0.5, 0, 1), "not one of the 3"),
        ((0, 0.6, 0.4), "reversed"),
        ((0, -0.1, 0.4), r"within \[0, 1\]"),
        ((0, 0, math.nan), r"within \[0, 1\]"),
    ],
)
def test_bad_literal_is_named_with_its_clause(literal, cause):
    with pytest.raises(InputError, match=f"clause 1, .*{cause}"):
        Formula.from_clauses(3, [[(0, 0, 1)], [(1, 0, 1), literal]])


@pytest.mark.parametrize("clauses", [[[(0, 1)]], [(0, 0, 1)], [[("a", 0, 1)]], None])
def test_clauses_must_be_triples(clauses):
    with pytest.raises(InputError, match="triples"):
        Formula.from_clauses(1, clauses)


def test_arrays_must_share_a_shape():
    with pytest.raises(InputError, match="shape"):
        Formula.from_arrays(2, [[0, 1]], [[0, 0]], [[1, 1, 1]])


def test_arrays_are_copied_and_left_writable():
    variables, low, high = np.array([[0, 1]], np.int32), np.zeros((1, 2)), np.ones((1, 2))
    formula = Formula.from_arrays(2, variables, low, high)
    variables[0, 0], low[0, 0] = 99, 0.5
    assert list(formula.clauses()) == [[(0, 0, 1), (1, 0, 1)]]


def test_satisfied_by_treats_ends_as_closed():
    formula = Formula.from_clauses(2, [[(0, 0.1, 0.4), (1, 0.5, 0.9)], [(1, 0.0, 0.2)]])
    assert formula.satisfied_by([0.4, 0.0])
    assert not formula.satisfied_by([0.41, 0.0])
    assert not formula.satisfied_by([0.4, 0.5])


@pytest.mark.parametrize("options", [{"engine": "dpll"}, {"seed": -1}, {"seed": 0.5}, {"time_limit": -1}])
def test_bad_options(options):
    with pytest.raises(InputError, match=next(iter(options))):
        solve(Formula.from_clauses(1, []), **options)
