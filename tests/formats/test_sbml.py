import operator
import random
from itertools import product

import pytest

import biomodel
from biomodel.model import limits
from tests.corpus import CORPUS, each_entry, listed, needs_corpus
from tests.formats.helpers import count_of, levels_of
from tests.formats.sbml_samples import apply, sbml, species, transition

RELATIONS = {"eq": operator.eq, "neq": operator.ne, "lt": operator.lt, "leq": operator.le, "gt": operator.gt, "geq": operator.ge}  # fmt: skip
CONNECTIVES = {"and": all, "or": any, "xor": lambda values: sum(values) % 2 == 1, "not": lambda values: not values[0], "implies": lambda values: values[0] <= values[1]}  # fmt: skip
AB = [species("A"), species("B")]
A_ON = apply("eq", "A", 1)


def random_math(rng, depth):
    if rng.random() < 0.05:
        value = rng.random() < 0.5
        return f"<{str(value).lower()}/>", lambda x: value
    if depth == 0 or rng.random() < 0.3:
        relation, sides = (
            rng.choice(list(RELATIONS)),
            [rng.choice("ABC"), rng.choice([0, 1, 1, 2, 3, 0.5, "B"])],
        )
        rng.shuffle(sides)
        return apply(relation, *sides), lambda x: RELATIONS[relation](*(x.get(side, side) for side in sides))
    word = rng.choice(list(CONNECTIVES))
    parts = [
        random_math(rng, depth - 1) for _ in range({"not": 1, "implies": 2}.get(word, rng.randint(1, 3)))
    ]
    return apply(word, *(text for text, _ in parts)), lambda x: CONNECTIVES[word](
        [holds(x) for _, holds in parts]
    )


@pytest.mark.parametrize("seed", range(80))
def test_random_files_have_their_steady_states_and_keep_them(seed, write):
    rng = random.Random(seed)
    tops = {name: rng.choice([1, 1, 2, 3] if seed % 2 else [1]) for name in "ABC"}
    functions = {
        name: (
            [(rng.randint(0, top), *random_math(rng, 2)) for _ in range(rng.randint(0, 3))],
            rng.randint(0, top),
        )
        for name, top in tops.items()
        if rng.random() < 0.7
    }
    transitions = [
        transition(name, [term[:2] for term in terms], default)
        for name, (terms, default) in functions.items()
    ]
    model = biomodel.load(
        write("m.sbml", sbml([species(name, maxLevel=top) for name, top in tops.items()], *transitions))
    )
    grid = [dict(zip(tops, x, strict=True)) for x in product(*(range(top + 1) for top in tops.values()))]

    def holding(name, x):
        return {level for level, _, holds in functions[name][0] if holds(x)}

    def steady(names):
        return {
            tuple(x.values())
            for x in grid
            if all(x[n] == max(holding(n, x), default=functions[n][1]) for n in names)
        }

    overlapping = [name for name in functions if any(len(holding(name, x)) > 1 for x in grid)]
    assert [notice.message.split('"')[1] for notice in model.notices] == [f"t_{name}" for name in overlapping]
    copies = [
        biomodel.convert(model, name).file for name in ["c.yaml", "c.xml", *([] if seed % 2 else ["c.bnet"])]
    ]
    for each in (model, *copies):
        assert levels_of(each) == steady(functions)
        assert levels_of(each, knockout="A") == {x for x in steady(set(functions) - {"A"}) if x[0] == 0}
    assert not biomodel.load("c.xml").notices


def test_names_thresholds_inputs_and_initial_levels(write):
    all_species = [
        species("s1", name="IL-2  R", maxLevel=2, initialLevel=2, constant="true"),
        species("s2", name="twin", initialLevel=0),
        species("s3", name="twin"),
        species("s4", name="s1"),
    ]
    theta = '<qual:input qual:id="theta" qual:qualitativeSpecies="s1" qual:thresholdLevel="2"/>'
    rules = (
        transition("s2 s3", [(2, apply("geq", "s1", "theta"))], inputs=theta),
        transition("s4", default=None),
    )
    model = biomodel.load(write("m.xml", sbml(all_species, *rules)))
    assert list(model.components) == ["IL-2 R", "s2", "s3", "s4"]
    assert model.rules[0].source.text == 'if "IL-2 R" = 2 then s2 = 2 else s2 = 0'
    assert (model.rules[0].source.line, model.rules[0].imported, count_of(model)) == (9, True, 6)
    assert (
        levels_of(model, scenario="initial")
        == levels_of(model, clamp={"s1": 2})
        == {(2, 2, 2, 0), (2, 2, 2, 1)}
    )
    assert count_of(write("m.yaml", "rules: [m.xml, require s1 = 2]")) == 2
    for copy in ("c.yaml", "c.sbml"):
        biomodel.convert(model, copy)
        assert count_of(copy, scenario="initial", given="s1 = 2") == 2


@pytest.mark.parametrize(("declared", "actual"), [("UTF-16", "utf-16"), ("UTF-8", "utf-16"), ("UTF-16", "utf-8"), ("ISO-8859-7", "iso8859-7"), ("Shift_JIS", "shift_jis"), ("UTF-8", "utf-8-sig")])  # fmt: skip
def test_encodings(declared, actual, write):
    text = sbml([species("A", name="TGFβ")], encoding=declared).replace("\n", "\r\n")
    assert list(biomodel.load(write("m.sbml", text.encode(actual))).components) == ["TGFβ"]


def test_depth(write, faults):
    def nested(depth):
        return sbml(
            AB,
            transition(
                "B", [(1, f"<apply><or/>{A_ON}<apply><not/>" * depth + A_ON + "</apply>" * 2 * depth)]
            ),
        )

    biomodel.convert(write("m.sbml", nested(6_000)), "c.sbml")
    assert len(biomodel.load("c.sbml").rules) == 1
    deep_notes = "<model><annotation>" + "<a>" * 20_000 + "</a>" * 20_000 + "</annotation>"
    assert count_of(write("n.sbml", sbml(AB).replace("<model>", deep_notes))) == 4
    assert "nest more than" in faults("m.sbml", "<sbml>" + "<a>" * limits.NESTING)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "1:1: the file is empty"),
        ("<a><b></a>", "not well-formed XML"),
        ('<!DOCTYPE sbml [<!ENTITY a "b">]><sbml/>', "DOCTYPE"),
        ("<graphml/>", "<graphml>, not <sbml>"),
        (sbml(AB, encoding="klingon"), '"klingon" is unknown'),
        ("<sbml><model>\n<listOfReactions><reaction/></listOfReactions></model></sbml>", "2:1: this is reaction SBML"),
        (sbml([]), "no <qualitativeSpecies>"),
        (sbml([*AB, species("A")]), '6:1: the <qualitativeSpecies> id "A" is taken on line 4'),
        (sbml([species("A", maxLevel="two")]), 'not "two"'),
        (sbml([species("A", maxLevel=1)], transition("A", default=2)), "above the maxLevel of A"),
        (sbml(AB, transition("C")), 'unknown species "C"'),
        (sbml(AB, transition("B"), transition("B")), "on lines 7 and 8"),
        (sbml(AB, transition("B", [(1, A_ON)], None)), "no <defaultTerm>"),
        (sbml(AB, transition("B", [(1, "")])), '8:41: in the <transition> "t_B", <math> is empty'),
        (sbml(AB, transition("B", [(1, "<apply><ci>A</ci></apply>")])), "<apply> has no operator"),
        (sbml(AB, transition("B", [(1, apply("and"))])), "<and> has no arguments"),
        (sbml(AB, transition("B", [(1, apply("eq", apply("plus", "A", 1), 1))])), "<plus> cannot be read"),
        (sbml(AB, transition("B", [(1, apply("eq", "Z", 1))])), '<ci> names "Z"'),
        (sbml(AB, transition("B", [(1, A_ON)])).replace("functionTerm", "functionterm"), "<functionterm> is"),
        (sbml(AB, transition("B").replace("<qual:defaultTerm", '<qual:defaultTerm qual:resultLevel="1"/><qual:defaultTerm')), "<defaultTerm> is repeated"),
        (sbml(AB, transition("B", inputs='<qual:input qual:qualitativeSpecies="A" qual:transitionEffect="consumption"/>')), "Petri-net"),
    ],
    ids=lambda value: value[:30],
)  # fmt: skip
def test_refusals(text, message, faults):
    assert message in faults("m.sbml", text)


@needs_corpus
@each_entry([entry for entry in listed("manifest.json") if entry["file"].startswith("sbml/")])
def test_published_models(entry):
    if "refuse" in entry or "may_refuse" in entry:
        with pytest.raises(biomodel.InputError, match=r":\d+:\d+: .*<\w+>"):
            biomodel.load(CORPUS / entry["file"])
    else:
        model = biomodel.load(CORPUS / entry["file"])
        assert (len(model.components), count_of(model)) == (entry["components"], int(entry["states"]))
