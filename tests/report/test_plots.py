from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib.text import Text

import biomodel

EGF = "example:egf-response"
SIGNATURES = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


@pytest.fixture
def questions(write):
    """The three questions that can be drawn, on names that are not valid TeX."""
    model = write("m.rules", 'if "$a^$" high then "$\\b$" high else "$\\b$" low')
    data = write("d.csv", "condition,clamp:$a^$,$\\b$\n$_$,1,0.1\n")
    return [
        lambda **options: biomodel.ranges(model, **options),
        lambda **options: biomodel.screen(model, ["$\\b$"], **options),
        lambda **options: biomodel.compare(model, data, **options),
    ]


def test_each_format(questions):
    for ask, (suffix, signature) in zip(questions, SIGNATURES.items(), strict=True):
        result = ask(plot=f"p.{suffix}")
        assert Path(f"p.{suffix}").read_bytes().startswith(signature)
        assert "$\\b$" in texts(result.plot())


@pytest.mark.parametrize("options", [{"time_limit": 0}, {"given": "false"}])
def test_results_without_a_state(questions, options):
    for ask in questions:
        assert ask(**options).plot()._repr_png_().startswith(SIGNATURES["png"])


@pytest.mark.parametrize("path", ["p.jpg", "no/p.png", 3])
def test_the_path_is_checked_first(questions, path):
    for ask in questions:
        with pytest.raises(biomodel.InputError):
            ask(plot=path, output="t.csv")
        assert not Path("t.csv").exists()


def test_the_option(run):
    assert run("ranges", EGF, "--plot", "p.svg").returncode == 0
    assert Path("p.svg").exists()


def test_bars_lie_where_the_values_do():
    (axes,) = biomodel.ranges(EGF, clamp={"MEK": "medium"}, only="ERK").plot().axes
    assert axes.collections[-1].get_segments()[0][:, 0].tolist() == [80 / 400, 220 / 400]


def test_long_results_are_cut_and_say_so():
    screen, comparison = biomodel.screen(EGF, "ERK"), biomodel.compare(EGF, EGF)
    for result in (
        replace(screen, rows=screen.rows * 500),
        replace(comparison, conditions=comparison.conditions * 200),
    ):
        figure = result.plot()
        assert len(figure.axes[0].get_yticks()) <= 51
        assert "; the " in figure.get_suptitle()


def test_everything_is_a_table_in_a_notebook(write):
    model = biomodel.parse('if "<b>" high then B high')
    write("d.csv", "condition,<b>\n<b>,1\n")
    for shown in (
        model,
        biomodel.check(model),
        biomodel.solve(model, given="false"),
        biomodel.ranges(model),
        biomodel.ranges(model, given='"<b>" high and B low'),
        biomodel.states(model),
        biomodel.count(model),
        biomodel.why(model, '"<b>" low'),
        biomodel.screen(model, "B"),
        biomodel.control(model, "B high"),
        biomodel.compare(model, "d.csv"),
        biomodel.repair(model, given='"<b>" high and B low'),
        biomodel.report(model, "r.html"),
        biomodel.convert(model, "m.rules"),
        biomodel.examples(),
    ):
        tree = ElementTree.fromstring(shown._repr_html_())
        assert tree.findall(".//table/tbody/tr/td")
        assert not tree.findall(".//b")


def test_a_notebook_shows_only_the_start():
    model = biomodel.parse("\n".join(f"if A{i} high then B{i} high" for i in range(100)))
    for shown in (model, biomodel.ranges(model), biomodel.states(model, limit=None)):  # 3 ** 100 states
        assert shown._repr_html_().count("<tr>") <= 102
