from itertools import product

import pytest

import biomodel
from biomodel.analysis.question import pose
from biomodel.compiler.three_isat import to_three_isat
from isat_engine import Formula, solve
from tests.oracle import COUNTS, random_case


def three_isat(model, **options):
    question = pose(model, **options)
    compiled = question.compile()
    circuit, blocks = compiled.under(question.setting)
    return compiled, blocks, to_three_isat(circuit.encoding, blocks)


def test_the_formula_has_exactly_the_states_of_the_model(tmp_path):
    for seed in range(40):
        _, case = random_case(seed, size=2)
        compiled, blocks, three = three_isat(case.write(tmp_path), **case.options)
        assert three.formula.lengths.max(initial=0) <= 3
        assert len(three.block_of) == three.formula.m and all(
            0 <= block < len(blocks) for block in three.block_of
        )
        numbers = [case.cell_numbers(part) for part in case.parts]
        wanted = {
            tuple(own[x[p.name]] for own, p in zip(numbers, case.parts, strict=True))
            for x in case.solutions()
        }
        clauses, found = list(three.formula.clauses()), set()
        sizes = [len(cells) for cells in compiled.cells]
        for state in product(*map(range, sizes)):
            pins = [[(i, cell / sizes[i], cell / sizes[i])] for i, cell in enumerate(state)]
            if solve(Formula.from_clauses(three.formula.n, clauses + pins)).status == "sat":
                found.add(state)
        assert found == wanted, seed


@pytest.mark.parametrize("word", COUNTS)
def test_counting_for_every_size_and_threshold(word):
    for size in range(1, 8):
        for threshold in range(size + 2):
            model = biomodel.parse(
                f"require {word} {threshold} of ({', '.join(f'X{i} on' for i in range(size))})"
            )
            for true in range(size + 1):
                clamp = {f"X{i}": (5 * i + 2) % size < true if size != 5 else i < true for i in range(size)}
                status = biomodel.solve(model, clamp=clamp, engine="cdcl").status
                assert (status == "consistent") == COUNTS[word](sum(clamp.values()), threshold)


@pytest.mark.parametrize(
    "rule",
    [
        lambda n: "require " + " or ".join(f"(A{i} high and B{i} medium)" for i in range(n)),
        lambda n: (
            "if "
            + " and ".join(f"A{i} high" for i in range(n))
            + " then "
            + " and ".join(f"B{i} low" for i in range(n))
        ),
        lambda n: " else ".join(f"if A{i} high then B{i} low" for i in range(n)),
        lambda n: f"require at least 3 of ({', '.join(f'A{i} high' for i in range(n))})",
    ],
)
def test_size_is_linear(rule):
    small, large = (three_isat(biomodel.parse(rule(n)))[2].formula.m for n in (100, 1000))
    assert large < 11 * small


def test_a_repeated_subexpression_is_defined_once():
    shared = " and ".join(f"A{i} high" for i in range(50))
    one, many = (
        three_isat(biomodel.parse("\n".join(f"if ({shared}) or C{i} on then B{i} low" for i in range(n))))[
            2
        ].formula.m
        for n in (1, 21)
    )
    assert many - one <= 20 * 4
