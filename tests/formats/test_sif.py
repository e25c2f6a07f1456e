from itertools import product

import pytest

import biomodel
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.formats.helpers import levels_of


def test_edges_and_gates(write):
    name = write("m.sif", "A\t1\tAND1 androgen\nB -1  AND1\n\nAND1\t1\tC\nandrogen -1 C  # a remark\n")
    model = biomodel.load(name)
    assert model.rules[1].source.text == "C on iff A on and B off or androgen off"
    expected = {(a, b, int((a and not b) or not a), a) for a, b in product((0, 1), repeat=2)}
    assert levels_of(model) == levels_of(write("m.yaml", "rules: m.sif")) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no edges"),
        ("A 1 B\nA pp B", 'm.sif:2:3: the sign must be 1 or -1, not "pp"'),
        ("A,1,B", "expected a source, a sign and a target"),
        ("A 1 B B -1 C", "not the sign -1"),
        ("and1 1 B", "and1 has no inputs"),
        ("A 1 and1", "and1 leads to nothing"),
        ("and1 1 and2 B\nand2 1 and1", "feeds itself"),
    ],
)
def test_refusals(text, message, faults):
    assert message in faults("m.sif", text)


@needs_corpus
@each_entry([entry for entry in listed("manifest.json") if entry["file"].endswith(".sif")])
def test_published_networks(entry):
    words = set((CORPUS / entry["file"]).read_text().split()) - {"1", "-1"}
    names = {word for word in words if not (word[:3].lower() == "and" and word[3:].isdigit())}
    assert set(biomodel.load(CORPUS / entry["file"]).components) == names
