from itertools import product

import pytest

import biomodel


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("a & !b | c", lambda a, b, c: (a and not b) or c),
        ("!(a | b) &! c", lambda a, b, c: not (a or b or c)),
        ("a ^ b & c", lambda a, b, c: (a != b) and c),
        ("a => b => c", lambda a, b, c: not a or not b or c),
        ("a <=> b | c", lambda a, b, c: a == (b or c)),
        ("a & TRUE | 0 | b & c & 1", lambda a, b, c: a or (b and c)),
        ("all(a, any(b, !c))", lambda a, b, c: a and (b or not c)),
        ("maj(a, b, c, 0)", lambda a, b, c: a and b and c),
        ("sumgt(a, b, c, 1)", lambda a, b, c: a + b + c > 1),
        ("sumlt(a, b | c, 1)", lambda a, b, c: not (a or b or c)),
        ("sumlt(a, b, c, 0)", lambda a, b, c: False),
        ("!sumis(a, b, c, 2)", lambda a, b, c: a + b + c != 2),
    ],
)
def test_functions(write, function, expected):
    model = biomodel.load(write("m.bnet", f"x, {function}  # remark\na, a\nb, b\nc, c"))
    for a, b, c in product((0, 1), repeat=3):
        assert biomodel.solve(model, clamp={"a": a, "b": b, "c": c}).assignment["x"] == expected(a, b, c)


@pytest.mark.parametrize(
    "header", ["", "targets,factors", "Targets, Functions", "targets, factors,", "# x\n\ntargets , factors"]
)
def test_headers_and_free_inputs(write, header):
    assert list(biomodel.load(write("m.bnet", f"{header}\nA, !a\n")).components) == ["A", "a"]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("A, B\nC, A\nA, C", "3:1", "lines 1 and 3"),
        ("targets, factors, probabilities\nA, B, 0.5", "2:5", "probabilistic"),
        ("A, B[-2]", "1:4", "temporal"),
        ("A, any[t=-3..-1](B[t])", "1:4", "temporal"),
        ("A, timegt(3)", "1:4", "temporal"),
        ("A, (B & C", "1:4", "never closed"),
        ("A, B)", "1:5", "never opened"),
        ("A, B &", "1:7", "ends where"),
        ("A, B C", "1:6", 'not "C"'),
        ("A, 2", "1:4", 'not "2"'),
        ("A, xor(B, C)", "1:4", "unknown function"),
        ("A, sumgt(B, C)", "1:14", "whole number"),
        ("A = B", "1:1", "a comma"),
        ("targets, factors\n", "1:1", "no functions"),
    ],
)
def test_mistakes(faults, text, place, words):
    message = faults("m.bnet", text)
    assert message.startswith(f"m.bnet:{place}: ")
    assert words in message


def test_deep_nesting(write):
    depth = 20_000
    name = write("m.bnet", "A, " + "(B | !(C & " * depth + "A" + "))" * depth)
    assert biomodel.solve(name, clamp={"B": 1}).assignment["A"] == 1
