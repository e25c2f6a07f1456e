import json
import random
from pathlib import Path

import libsbml
import pytest

import biomodel
import isat_engine
from biomodel.language.printer import Printer
from tests import oracle
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.formats.helpers import count_of, levels_of
from tests.formats.sbml_samples import sbml, species, transition

BOOLEANS = "components: {A: boolean, B: boolean, C: boolean}\nrules: |\n  "


def sbml_errors(path):
    document = libsbml.readSBMLFromFile(str(path))
    document.checkConsistency()
    errors = (document.getError(number) for number in range(document.getNumErrors()))
    return [error.getMessage() for error in errors if error.isError() or error.isFatal()]


@pytest.mark.parametrize("seed", range(40))
def test_printed_rules_and_isat_mean_the_same(seed, tmp_path):
    _, case = oracle.random_case(seed)
    path = case.write(tmp_path)
    model = biomodel.load(path)
    printed = [Printer(model.components).rule(rule, width=30) for rule in model.rules]
    head = path.read_text(encoding="utf-8").partition("rules: |")[0]
    (tmp_path / "p.rules").write_text("\n".join(printed), encoding="utf-8")
    (tmp_path / "p.yaml").write_text(head + "rules: p.rules", encoding="utf-8")
    biomodel.convert(tmp_path / "p.yaml", tmp_path / "c.yaml")
    cells = {part.name: case.cell_numbers(part) for part in case.parts}
    states = {tuple(cells[name][value] for name, value in x.items()) for x in case.solutions()}
    assert count_of(tmp_path / "c.yaml", **case.options) == len(states)

    case.clamps, case.givens = {}, []
    formula = isat_engine.load(biomodel.convert(model, tmp_path / "m.isat").file)
    assert (isat_engine.solve(formula, engine="cdcl").status == "sat") == bool(case.solutions())


@pytest.mark.parametrize("seed", range(40))
def test_functions_however_written(seed, tmp_path):
    rng = random.Random(seed)
    parts = [oracle.Part(name, 0, rng.choice([1, 2] if seed % 2 else [1]), True) for name in "ABCD"]

    def sets(*some):
        pieces = [
            oracle.on_part(part, f"= {level}", lambda value, level=level: value == level)
            for part, level in ((part, rng.randint(0, part.high)) for part in some)
        ]
        return oracle.Cond(
            " and ".join(piece.text for piece in pieces), pieces[0].holds, pieces[0].tests, tuple(pieces)
        )

    def chain(*some):
        branches = [(oracle.random_condition(rng, parts, 2), sets(*some)) for _ in range(rng.randint(1, 3))]
        return oracle.Statement("if", (*branches, (None, sets(*some))))

    third = oracle.Statement("iff", ((oracle.random_condition(rng, parts, 3), sets(parts[2])),))
    case = oracle.Case(
        parts, {"pair": chain(*parts[:2]), "third": third if parts[2].high == 1 else chain(parts[2])}
    )
    copies = [
        biomodel.convert(case.write(tmp_path), tmp_path / name).file
        for name in ["c.sbml", "c.bnet"][: 2 - seed % 2]
    ]
    assert not sbml_errors(copies[0])
    for case.clamps in ({}, {"A": ("on", oracle.on_part(parts[0], "on", bool))}):
        for copy in copies:
            assert levels_of(copy, **case.options) == {tuple(x.values()) for x in case.solutions()}


@pytest.mark.parametrize(
    ("text", "output", "message"),
    [
        (BOOLEANS + "r: if A on then B on", "c.bnet", 'm.yaml:3: .bnet cannot hold the rule "r": without "else"'),
        (BOOLEANS + "require A on", "c.sbml", "a clamp does not suspend it"),
        (BOOLEANS + "A on and B on iff C on", "c.sbml", "exactly one component"),
        (BOOLEANS + "if A on then B on or C on else B off", "c.bnet", "exactly one component"),
        (BOOLEANS + "if A on then B on and C on else B off", "c.bnet", "leaves C more than one level"),
        (BOOLEANS + "A on iff B on\n  A on iff C on", "c.bnet", "A has a function already, at m.yaml:3"),
        (BOOLEANS + f"A on iff at least 100 of ({', '.join(['B on'] * 200)})", "c.bnet", "than the limit"),
        (BOOLEANS + "A on iff B on", "c.rules", "A is Boolean"),
        ("components: {A: {max: 2}}\nrules: A = 2 iff A = 1", "c.sbml", "leaves A more than one level"),
        ("components: {A: {max: 2}}\nrules: []", "c.bnet", "A has the levels 0 to 2"),
        ("rules: A on iff B on", "c.sbml", "B is continuous"),
        ("levels: {up: above 0.5}\nrules: require A up", "c.rules", "A has declared levels"),
        ("rules: require A on", "c.docx", "must end in one of"),
        ("rules: require A on", "./m.yaml", "not written over"),
        ("rules: own.rules", "own.rules", "not written over"),
        ("rules: require A on", "nowhere/c.yaml", "cannot write"),
    ],
    ids=lambda value: value[-25:],
)  # fmt: skip
def test_refusals(text, output, message, write):
    write("own.rules", "require A on")
    with pytest.raises(biomodel.InputError) as caught:
        biomodel.convert(write("m.yaml", text), output)
    assert message in str(caught.value)
    assert sorted(path.name for path in Path().iterdir()) == ["m.yaml", "own.rules"]


def test_names_stay_text(write):
    names = [
        "NO",
        "null",
        "a: b",
        "<x>&",
        "&amp;",
        "# 1",
        'say "hi"',
        "TGFβ",
        "TGFbeta",
        "if",
        "12",
        "<true/>",
        "all",
    ]
    escaped = [name.replace("&", "&amp;").replace("<", "&lt;").replace('"', "&quot;") for name in names]
    rules = (transition(f"s{n}", [(1, f"<ci>s{n + 1}</ci>")]) for n in range(len(names) - 1))
    write("a.sbml", sbml([species(f"s{n}", name=name) for n, name in enumerate(escaped)], *rules))
    for source, copy in (("a.sbml", "b.yaml"), ("b.yaml", "c.sbml"), ("c.sbml", "d.yml")):
        biomodel.convert(source, copy)
        assert (list(biomodel.load(copy).components), count_of(copy)) == (names, 2)
    assert not sbml_errors("c.sbml")
    assert "TGFβ to TGFbeta_2" in biomodel.convert("a.sbml", "e.bnet").warnings[0].message
    assert count_of("e.bnet") == 2


def test_warnings(write, run):
    done = run("convert", "example:lambda-phage", "l.sbml", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["file"], len(result["warnings"])) == (0, "l.sbml", 3)
    assert all(word in done.stderr for word in ("lysogeny", "repressor", "description", "comments"))
    with pytest.warns(UserWarning, match="left out") as caught:
        biomodel.save(biomodel.load("example:egf-response"), Path("e.isat"))
    assert any("units (ERK)" in str(warning.message) for warning in caught)
    assert "c variable 8: PTEN; cells: 0 1\n" in Path("e.isat").read_text()
    assert not biomodel.convert(write("m.bnet", "A, !B"), "c.bnet").warnings
    assert Path("c.bnet").read_text() == "targets, factors\nA, !B\nB, B\n"


SMALL = [
    entry
    for entry in listed("manifest.json")
    if "states" in entry and "may_refuse" not in entry and entry["components"] <= 60 and (CORPUS / entry["file"]).stat().st_size < 60_000
][::4]  # fmt: skip


@needs_corpus
@each_entry(SMALL)
def test_published_models_keep_their_count(entry, tmp_path):
    model = biomodel.load(CORPUS / entry["file"])
    boolean = all(component.boolean for component in model.components.values())
    for name in ["c.yaml", "c.sbml", "c.bnet"][: 2 + boolean]:
        assert count_of(biomodel.convert(model, tmp_path / name).file) == int(entry["states"])
    assert not sbml_errors(tmp_path / "c.sbml")


def test_aeon_opens_what_is_written(write):
    aeon = pytest.importorskip("biodivine_aeon")
    write("m.yaml", """
        components: {NF-kB: boolean, 4EBP1: boolean, TGFβ: boolean, "true": boolean, K: boolean}
        rules: |
          NF-kB off iff exactly 2 of (4EBP1 on, TGFβ on, "true" off)
          4EBP1 on iff not (TGFβ on and K on)
          K on iff true
    """)  # fmt: skip
    for name in ("c.bnet", "c.sbml"):
        network = aeon.BooleanNetwork.from_file(biomodel.convert("m.yaml", name).file).infer_valid_graph()
        assert aeon.FixedPoints.symbolic_vertices(aeon.AsynchronousGraph(network)).cardinality() == 4
