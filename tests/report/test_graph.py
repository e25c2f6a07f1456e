import random
from itertools import pairwise, product

import networkx
import pytest

import biomodel
from biomodel.analysis.graph import signs
from biomodel.analysis.graph.interactions import interactions
from biomodel.analysis.graph.loops import feedback_loops
from tests.corpus import CORPUS, needs_corpus
from tests.oracle import Case, Part, Statement, random_case, random_condition

UP, DOWN, BOTH = "activating", "inhibiting", "both"


def signs_of(model):
    return {(a, b): sign for a, b, sign in biomodel.interaction_graph(model).edges(data="sign")}


@pytest.mark.parametrize(
    ("rules", "sign"),
    [
        ("if A low then B low", UP),
        ("if A high then B not high", DOWN),
        ("if A high then B in [0.5, 0.8]", UP),
        ("if A medium then B high", BOTH),
        ("if A high then B medium", BOTH),
        ("if A high then C high else B high", DOWN),
        ("B low iff A high", DOWN),
        ("B high iff at most 1 of (A high, C high)", DOWN),
        ("B high iff exactly 1 of (A high, C high)", BOTH),
        ("if A high then B high else if A medium then B medium else B low", UP),
        ("if A low then B low\nif A medium then B in [0.4, 0.7)\nif A high then B high", UP),
        ("if A high then B high\nif A high and C high then B low", BOTH),
        ("B high iff A medium or A high", UP),
        ("if A high then B high or C high", UP),
        ("B high iff C high and (A high or A not high)", None),
        ("require A high and B low", None),
    ],
)
def test_signs(rules, sign):
    assert signs_of(biomodel.parse(rules)).get(("A", "B")) == sign


def test_nodes_and_rules():
    graph = biomodel.interaction_graph("example:egf-response")
    assert list(graph) == list(biomodel.load("example:egf-response").components)
    assert [rule["label"] for rule in graph.edges["ERK", "SOS"]["rules"]] == ["feedback"]
    inhibitions = {(a, b) for a, b, sign in graph.edges(data="sign") if sign != UP}
    assert inhibitions == {("ERK", "SOS"), ("PTEN", "AKT"), ("ERK", "Apoptosis"), ("AKT", "Apoptosis")}


def brute_force(rule, inputs, target):
    def allowed(values):
        assignment = dict(zip((part.name for part in inputs), values, strict=True))
        return [value for value in target.points if rule.holds(assignment | {target.name: value})]

    table = {values: allowed(values) for values in product(*(part.points for part in inputs))}
    found = {}
    for index, part in enumerate(inputs):
        following = dict(pairwise(part.points))
        steps = [
            (before, table[(*values[:index], following[values[index]], *values[index + 1 :])])
            for values, before in table.items()
            if values[index] in following
        ]
        shifts = {b[0] + b[-1] - a[0] - a[-1] for a, b in steps if a and b} - {0}
        ways = {UP if shift > 0 else DOWN for shift in shifts}
        if any(before != after for before, after in steps):
            found[part.name, target.name] = ways.pop() if len(ways) == 1 else BOTH, bool(shifts)
    return found


@pytest.mark.parametrize("seed", range(150))
def test_against_brute_force(seed, tmp_path, monkeypatch):
    rng, case = random_case(seed, setting=False)
    target, form = Part("T", 0, rng.randint(1, 4), True), rng.choice(["if", "if", "iff"])
    branches = [
        (random_condition(rng, case.parts, 2), random_condition(rng, [target], 1))
        for _ in range(1 if form == "iff" else rng.randint(1, 3))
    ]
    if form == "if" and rng.random() < 0.5:
        branches.append((None, random_condition(rng, [target], 0)))
    rule = Statement(form, tuple(branches))
    path, expected = (
        Case([*case.parts, target], {"r": rule}).write(tmp_path),
        brute_force(rule, case.parts, target),
    )
    assert signs_of(path) == {edge: sign for edge, (sign, _) in expected.items()}
    monkeypatch.setattr(signs, "_MOST_ROWS", 0)
    rough = signs_of(path)
    assert all(rough[edge] in (sign, BOTH) for edge, (sign, moves) in expected.items() if moves)


def test_a_monotone_function_in_full_normal_form(write):
    rows = [row for row in product((0, 1), repeat=10) if sum(row[1:]) - row[0] >= 5]
    terms = " | ".join("&".join(f"{'!' * (not bit)}x{i}" for i, bit in enumerate(row)) for row in rows)
    found = signs_of(write("m.bnet", f"y, {terms}\n"))
    assert found == {(f"x{i}", "y"): UP if i else DOWN for i in range(10)}


def test_a_rule_too_wide_to_evaluate():
    inputs = ", ".join(f"A{i} high" for i in range(200))
    found = signs_of(biomodel.parse(f"B high iff at least 90 of ({inputs}) and not C on and D medium"))
    assert found == {(f"A{i}", "B"): UP for i in range(200)} | {("C", "B"): DOWN, ("D", "B"): BOTH}


@needs_corpus
@pytest.mark.parametrize("number", ["003", "032", "070", "242"])
def test_against_aeon(number):
    aeon = pytest.importorskip("biodivine_aeon")
    for path in sorted((CORPUS / "bnet").glob(f"bbm-{number}-*"))[:1]:
        network = aeon.BooleanNetwork.from_bnet(path.read_text()).infer_valid_graph()
        name, words = network.get_variable_name, {"+": UP, "-": DOWN, None: BOTH}
        expected = {(name(r["source"]), name(r["target"])): words[r["sign"]] for r in network.regulations()}
        assert signs_of(path) == expected


@needs_corpus
def test_deeply_nested_functions():
    for path in (CORPUS / "bnet").glob("bbm-248-*"):
        assert biomodel.interaction_graph(path).in_degree("v_v15_b1") == 23


@pytest.mark.parametrize("seed", range(10))
def test_loops_are_real_and_signed(seed):
    rng = random.Random(seed)
    inhibits = {pair: rng.random() < 0.5 for pair in rng.sample(list(product("ABCDEF", repeat=2)), 10)}
    rules = "\n".join(f"if {a} high then {b} {'low' if low else 'high'}" for (a, b), low in inhibits.items())
    loops = feedback_loops(interactions(biomodel.parse(rules)), 100)
    cycles = [set(pairwise([*c, c[0]])) for c in networkx.simple_cycles(networkx.DiGraph(list(inhibits)))]
    listed = [{step[:2] for step in loop.steps} for loop in loops]
    assert all(each in cycles for each in listed)
    assert set().union(*listed) == set().union(*cycles)
    for loop, edges in zip(loops, listed, strict=True):
        assert loop.sign == ("positive", "negative")[sum(map(inhibits.get, edges)) % 2]


def test_graphml(write):
    name = write("m.rules", 'if "<a&b>" high then B low\nrequire C on')
    conversion = biomodel.convert(name, "m.graphml")
    graph = networkx.read_graphml("m.graphml")
    assert list(graph) == ["<a&b>", "B", "C"]
    assert graph.edges["<a&b>", "B"]["sign"] == DOWN
    assert graph.edges["<a&b>", "B"]["rules"] == 'if "<a&b>" high then B low'
    assert "only the graph" in conversion.warnings[0].message
