import pytest

import biomodel
from biomodel.model import limits

RULES = 'if "café au lait" high then NF-kB in [0.2, 0.4]\nrequire "café au lait" high\n'
FILES = {
    "m.rules": RULES,
    "m.yaml": 'name: "it"\nrules: |\n' + "".join(f"  {line}\n" for line in RULES.splitlines()),
    "m.bnet": "targets, factors\n# café - noir\nA, !B\nB, 0\n",
}
SAVED_AS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "dashes": lambda text: text.replace("-", "–").encode("cp1252"),
    "quotes": lambda text: text.replace('"c', "“c").replace('t"', "t”").replace('"i', "“i").encode(),
    "decomposed accents": lambda text: text.replace("é", "e\u0301").encode(),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("way", SAVED_AS)
def test_reads_like_the_clean_file(write, name, way):
    clean = biomodel.load(write(name, FILES[name]))
    saved = biomodel.load(write(name, SAVED_AS[way](FILES[name])))
    assert [rule.source for rule in saved.rules] == [rule.source for rule in clean.rules]
    assert biomodel.solve(saved).assignment == biomodel.solve(clean).assignment


def test_curly_quotes_inside_straight_ones_are_text(write):
    assert (
        biomodel.load(write("m.yaml", 'name: "the “best” one"\nrules: require A on')).name == "the “best” one"
    )


def test_binary_and_huge_files_are_refused(faults, monkeypatch):
    assert "binary" in faults("m.rules", b"PK\x03\x04\x00\x00\x08\x00" + bytes(range(1, 120)))
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert "larger than the limit" in faults("m.rules", RULES)


def test_utf8_with_a_stray_byte_is_not_garbled(faults):
    assert "line 3" in faults("m.rules", RULES.encode() + b"# \xe9")


def test_missing_files_and_unknown_formats(write, faults):
    write("model.rules", RULES)
    with pytest.raises(biomodel.InputError, match=r"modle.rules: no such file\n  Did you mean model.rules"):
        biomodel.load("modle.rules")
    with pytest.raises(biomodel.InputError, match="Did you mean t-cell"):
        biomodel.load("example:tcell")
    assert ".yaml" in faults("model.doc", RULES)
