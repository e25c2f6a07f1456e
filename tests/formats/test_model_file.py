import pytest

import biomodel


def levels(model, name):
    return {level: span.bracketed() for level, span in model.components[name].levels.items()}


def test_levels_and_components(write):
    write("egf.rules", "if EGF high then ERK active\n")
    write("net.bnet", "Apoptosis, !Survival\n")
    model = biomodel.load(
        write(
            "m.yaml",
            """
            name: EGF response
            levels:
              low: below 0.2
              medium: "[0.2, 0.6)"
              high: [0.6, 1]
            components:
              EGF: continuous
              NO:
              on: {range: [1e-3, 1], levels: {off: below 2e-3}}
              ERK: {range: [0, 400], unit: nM, levels: {basal: below 50, active: at least 50, High: 400}}
              p53: {max: 2}
              Apoptosis: boolean
            rules:
              - egf.rules
              - net.bnet
              - if NO high then EGF low
              - tied: Survival on iff on off
            scenarios:
              p53 null:
                clamp: {EGF: high, NO: [0, 0.1]}
                knockout: [p53]
                given: ERK active
                expect: p53 off
                possible: [NO low, Apoptosis on]
            """,
        )
    )
    assert list(model.components) == ["EGF", "NO", "on", "ERK", "p53", "Apoptosis", "Survival"]
    assert levels(model, "ERK") == {
        "basal": "[0, 50)", "active": "[50, 400]", "High": "[400, 400]",
        "low": "[0, 80)", "medium": "[80, 240)", "off": "[0, 0]", "on": "(0, 400]",
    }  # fmt: skip
    assert levels(model, "p53") == {
        "low": "[0, 0]",
        "medium": "[1, 1]",
        "high": "[2, 2]",
        "off": "[0, 0]",
        "on": "[1, 2]",
    }
    assert levels(model, "on")["off"] == "[0.001, 0.002)"
    assert [(rule.source.place, rule.source.label) for rule in model.rules] == [
        ("egf.rules:1", None), ("net.bnet:1", None), ("m.yaml:16", None), ("m.yaml:17", "tied"),
    ]  # fmt: skip
    assert biomodel.check(model).passed


def test_a_level_may_be_called_range(write):
    text = "levels: {low: below 0.2, high: above 0.8, range: [0.4, 0.5]}\nrules: if A in [low,high] and B high then C in range"
    assert 0.4 <= biomodel.solve(write("m.yaml", text), given="B high").assignment["C"] <= 0.5


def test_anchors_and_merges(write):
    text = "components:\n  A: &big {range: [0, 9]}\n  B: *big\n  C: {<<: *big, unit: nM}\nrules: require B = 9 and C = 9"
    assert biomodel.solve(write("m.yaml", text)).assignment["C"] == 9


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("", "1:1", "empty"),
        ("if A high then B low", "1:1", ".rules"),
        ("name: x", "1:1", "no rules"),
        ("rules:", "1:1", "no rules"),
        ("rules: require A on\nscenario: {}", "2:1", "Did you mean scenarios? Known keys: name,"),
        ("rules: require A on\nrules: require B on", "2:1", "line 1"),
        ("rules: gone.rules", "1:8", "gone.rules: no such file"),
        ("rules: other.yaml", "1:8", ".rules"),
        ("levels:\n  low: [0, 0.3)\nrules: require A low", "2:8", 'Quote it: "[0, 0.3)"'),
        ("levels:\n  high: >= 0.7\nrules: require A high", "2:9", 'Quote it: ">= 0.7"'),
        ("levels:\n  high: >1\nrules: require A high", "2:9", 'Quote it: ">1"'),
        ("levels: {mid: (0.2, 0.6)}\nrules: require A mid", "1:15", 'Quote it: "(0.2, 0.6)"'),
        ("levels: {mid: (0.2, 0.6]}\nrules: require A mid", "1:15", 'Quote it: "(0.2, 0.6]"'),
        ("rules: require A on\nscenarios:\n  s: {clamp: {A: >= 0.7}}", "3:18", "Quote it"),
        ("levels: {low: below 20}\nrules: require A low", "1:21", "outside the range"),
        ("levels: {low: [0, 0.2], LOW: 0}\nrules: require A low", "1:25", "ignore case"),
        ("levels: {basal: below 0.2}\nrules: require A high", "2:18", "Known levels: basal, off, on."),
        ("components: {ERK: }\nrules: require Erk high", "2:16", "Did you mean ERK?"),
        ("components: {A: bool}\nrules: require A on", "1:17", "Did you mean boolean?"),
        ("components: {A: {max: 0}}\nrules: require A on", "1:23", "whole number"),
        ("components: {A: {max: 1e9}}\nrules: require A on", "1:23", "limit"),
        ("components: {A: {range: [5, 1]}}\nrules: require A on", "1:25", "lower number"),
        ("components: {A: {range: [0, .inf]}}\nrules: require A on", "1:25", "not a number"),
        ("components: {A: {range: [0, 1], max: 2}}\nrules: require A on", "1:38", "not both"),
        ("rules: require A on\nscenarios:\n  s:\n    expects: A on", "4:5", "Did you mean expect?"),
        ("rules: require A on\nscenarios:\n  s:\n    knockout: [a]", "4:16", "Did you mean A?"),
        ("# é\nrules: |\n  # remark\n\n  if A high\n    then B lwo\n", "6:12", "Did you mean low?"),
        ("rules:\n  - >\n    if A high\n    then B lwo\n", "4:12", "Did you mean low?"),
        ("rules:\n  - 'if \"x y\" high then B lwo'\n", "2:27", "Did you mean low?"),
        ('rules:\n  - "x y" on iff B on\n', "2:11", "single quotes"),
        ("rules:\n\t- require A on\n", "2:1", "tabs"),
        ("rules: !!python/object/apply:os.getcwd []", "1:8", "tag"),
        ("rules: require A on\n---\nrules: require B on", "3:1", "second YAML document"),
        ("rules: &a [*a]", "1:12", "anchor"),
        ("rules: " + "[" * 500, "1:57", "nests more than 50"),
    ],
)
def test_mistakes(faults, text, place, words):
    message = faults("m.yaml", text)
    assert message.startswith(f"m.yaml:{place}: ")
    assert words in message


def test_faults_of_all_kinds_come_in_one_run(faults, write):
    write("empty.rules", "\n")
    message = faults(
        "m.yaml",
        """
        levels:
          low: [0, 0.3)
          high: >= 0.7
        colour: red
        components: {A: , B: }
        rules:
          - empty.rules
          - if A low then C high
        """,
    )
    places = [line.split(": ")[0] for line in message.splitlines() if not line.startswith(" ")]
    assert places == ["m.yaml:2:8", "m.yaml:3:9", "m.yaml:4:1", "m.yaml:8:19", "empty.rules:1:1"]


def test_alias_expansion_has_a_limit(faults):
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x]"]
    lines += [f"a{i}: &a{i} [{', '.join([f'*a{i - 1}'] * 8)}]" for i in range(1, 30)]
    assert "aliases expand" in faults("m.yaml", "\n".join(lines))


def test_a_declaration_must_match_an_imported_component(faults, write):
    write("net.bnet", "A, !B\n")
    assert "{max: 1}" in faults("m.yaml", "components: {A: continuous}\nrules: net.bnet")


def test_on_follows_a_redefined_off(write):
    model = biomodel.load(
        write("m.yaml", "levels: {off: below 0.1, very high: above 0.9}\nrules: require A on")
    )
    assert levels(model, "A")["on"] == "[0.1, 1]"
    assert biomodel.solve(model, clamp={"A": "very high"}).assignment == {"A": 0.95}
