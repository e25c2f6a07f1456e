import gzip
import lzma
import random
from itertools import product

import pytest

from isat_engine import Formula, InputError, load, random_formula, save, solve
from isat_engine.text import source

SAMPLE = "c größe\np isat 3 3\n1 0.1 0.4 3 .5 9e-1\n\n  c more\n0\n2\t0 0.2 0"
CLAUSES = [[(0, 0.1, 0.4), (2, 0.5, 0.9)], [], [(1, 0, 0.2)]]


@pytest.fixture(autouse=True, params=[7, source.BLOCK_BYTES])
def _block_size(request, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", request.param)


def message(write, contents):
    with pytest.raises(InputError) as caught:
        load(write("f", contents))
    return str(caught.value)


@pytest.mark.parametrize("name", ["f.isat", "f.isat.gz"])
def test_round_trip(tmp_path, name):
    clauses = [*random_formula(50, 2).clauses(), [], [(0, 5e-324, 1 - 2**-53), (0, 0, 1)]]
    save(Formula.from_clauses(60, clauses), tmp_path / name, ["two\rlines", "β"])
    formula = load(tmp_path / name)
    assert (formula.n, list(formula.clauses())) == (60, clauses)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_however_it_was_saved(write, encoding, line_end, pack):
    assert list(load(write("f", pack(SAMPLE.replace("\n", line_end).encode(encoding)))).clauses()) == CLAUSES


def test_dimacs_agrees_with_brute_force(write):
    rng = random.Random(1)
    for _ in range(40):
        clauses = [
            rng.choices([1, 2, 3, 4, -1, -2, -3, -4], k=rng.randint(1, 4)) for _ in range(rng.randint(0, 14))
        ]
        body = "".join(
            f"{number}{rng.choice([' ', chr(10)])}" for clause in clauses for number in [*clause, 0]
        )
        result = solve(load(write("f", f"p cnf 4  {len(clauses)} \n{body}" + rng.choice(["", "\n%\n0\n\n"]))))
        models = [
            bits
            for bits in product([False, True], repeat=4)
            if all(any(bits[abs(literal) - 1] == (literal > 0) for literal in clause) for clause in clauses)
        ]
        assert tuple(result.values >= 0.5) in models if models else result.status == "unsat"


def test_all_faults_come_in_one_run(write):
    text = "p isat 2 7\n3 0 1\n1 0.6 0.5\n1 0 1 2 0\n1 0 1.5\n1 nan 0,5\n1.5 0 1\n"
    expected = [
        "f:1:10: the header declares 7 clauses, but there are 6",
        "f:2:1: the variable must be",
        "f:3:3: the interval is reversed",
        "f:4:7: a literal is three numbers",
        "f:5:5: the end of an interval",
        "f:6:3: expected a number, not 'nan'",
        "f:6:7: expected a number, not '0,5'; write decimals with a point",
        "f:7:1: the variable must be",
    ]
    for line, start in zip(message(write, text).splitlines(), expected, strict=True):
        assert line.startswith(start)


@pytest.mark.parametrize(
    ("contents", "start"),
    [
        ("", "f:1:1: the file holds no formula"),
        ("c\n1 2 0\n", "f:2:1: expected the header"),
        ("p cnf 99999999999 0", "f:1:7: the number of variables"),
        ("p cnf 2 -1", "f:1:9: the number of clauses"),
        ("p cnf 2 1\n1 -3 0", "f:2:3: a literal must be"),
        ("p cnf 2 1\n1 -0 0", "f:2:3: a literal must be"),
        ("p cnf 2 1\n1 1e999 0", "f:2:3: a literal must be"),
        ("p cnf 20 1\n1 1_0 0", "f:2:3: expected a number"),
        ("p cnf 2 2\n1 0\n1 2\n\n", "f:3:3: the last clause does not end"),
        ("p cnf 2 1\n1 0\n%\n0\n2 0\n", "f:5:1: the formula goes on"),
        (lzma.compress(b"p cnf 0 0"), "f:1:1: this is a"),
        (gzip.compress(b"p cnf 0 0", mtime=0)[:-4], "f:1:1: the gzip data is damaged"),
        (bytes(range(128)), "f:1:1: this is a binary file"),
    ],
)
def test_faults(write, contents, start):
    assert message(write, contents).startswith(start)


def test_faults_are_capped(write):
    lines = message(write, "p cnf 1 99\n" + "2 0\n" * 99).splitlines()
    assert lines[source.MAX_FAULTS :] == [f"f: stopped after {source.MAX_FAULTS} faults"]


def test_the_decompressed_size_is_limited(write, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    assert "longer than the limit" in message(write, gzip.compress(b"p cnf 0 0" + b"\n" * 2000))
