import json
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import pytest

import biomodel
from tests.report.browser import CHROMIUM, Browser

EGF = "example:egf-response"
ODD_NAMES = ["</script>", "<img src=x onerror=alert(1)>", 'it\'s "so"', "$x$", "__proto__", "&amp;"]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM or sys.platform == "win32":
        pytest.skip("no Chromium")
    started = Browser(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


@pytest.fixture
def page(browser, tmp_path):
    """Opens a model's report, which must then cause no error and no request."""

    def page(model, **options):
        biomodel.report(model, tmp_path / "report.html", **options)
        browser.open(tmp_path / "report.html")
        return browser

    yield page
    browser.value("0")
    assert not browser.seen("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded")
    requested = {each["request"]["url"] for each in browser.seen("Network.requestWillBeSent")}
    assert requested - {"data:,"} == {(tmp_path / "report.html").resolve().as_uri()}


def each(browser, selector, expression="e.textContent"):
    return browser.value(f"[...document.querySelectorAll({json.dumps(selector)})].map(e => {expression})")


def boxes(browser, expression):
    return dict(each(browser, ".node", f"[e.firstChild.textContent, {expression}]"))


def test_a_scenario_recolours_the_network(page):
    browser = page(EGF, data=EGF)
    look = "[getComputedStyle(e.querySelector('rect')).fill, e.lastChild.textContent]"
    browser.press("Tab")
    browser.press("ArrowRight")
    starved = boxes(browser, look)
    browser.press("ArrowRight")
    stimulated = boxes(browser, look)
    assert (starved["Apoptosis"][1], stimulated["Apoptosis"][1]) == ("on", "off")
    assert starved["Apoptosis"][0] == stimulated["Proliferation"][0] != stimulated["Apoptosis"][0]
    assert each(browser, ".outlier td:first-child") == ["AKT"]
    assert each(browser, "[data-loop]") == ["ERK ⊣ SOS → RAS → RAF → MEK → ERK"]


def test_the_keyboard_shows_a_components_rules(page):
    browser = page(EGF)
    for _ in range(20):
        browser.press("Tab")
        if each(browser, ".node:focus .name") == ["SOS"]:
            break
    browser.press("Enter")
    assert [text.split(":")[0] for text in each(browser, "#details code")] == [
        "recruitment",
        "feedback",
        "ras",
    ]
    browser.press("Escape")
    assert not each(browser, "#details code")


def test_search_finds_a_component_and_boxes_do_not_overlap(page):
    browser = page("example:t-cell")
    places = boxes(browser, "e.querySelector('rect').getBoundingClientRect().toJSON()")
    for a, b in combinations(places.values(), 2):
        assert (
            a["right"] < b["left"]
            or b["right"] < a["left"]
            or a["bottom"] < b["top"]
            or b["bottom"] < a["top"]
        )
    assert places["Ligand"]["top"] < places["ZAP70"]["top"] < places["NFAT"]["top"]
    each(browser, "#search", "e.focus()")
    browser.call("Input.insertText", text="ras")
    browser.press("Enter")
    assert sorted(each(browser, ".match .name")) == ["Ras", "RasGRP1"]
    assert each(browser, ".chosen .name") == ["Ras"]


def test_the_conflict_is_highlighted(page):
    browser = page("example:inconsistent")
    assert set(each(browser, ".node.clash .name")) == {"Stress", "p53", "p21", "Growth"}
    assert each(browser, ".edge:not(.clash)") == ["Stress activates Repair"]


def test_names_stay_text(page, write):
    quoted = ['"{}"'.format(name.replace('"', '""')) for name in ODD_NAMES]
    rules = [f"if {a} high then {b} high" for a, b in zip(quoted, quoted[1:] + quoted[:1], strict=True)]
    scenarios = {name: {"given": f"{quoted[0]} high", "expect": f"{quoted[1]} low"} for name in ODD_NAMES}
    model = {"name": "</title><img>", "description": "<img>", "rules": rules, "scenarios": scenarios}
    browser = page(write("m.yaml", json.dumps(model)))
    assert sorted(each(browser, ".node title")) == sorted(ODD_NAMES)
    for index, name in enumerate(ODD_NAMES):
        each(browser, f"#levels tr[data-component='{index}'] button", "e.click()")
        assert each(browser, "#details h3")[0].startswith(name)
        assert rules[index] in each(browser, "#details code")
    assert len(each(browser, "img, script", "0")) == 1


def test_a_large_model_is_drawn_in_part(page):
    browser = page(biomodel.parse("\n".join(f"if A{i // 3} high then A{i} high" for i in range(1, 700))))
    assert len(each(browser, ".node", "0")) == 500
    assert "500 of the 700" in each(browser, "#network")[0]


def test_the_command_exits_like_check_and_repeats_itself(run):
    for seed in "12":
        done = run("report", EGF, "--data", EGF, "-o", "r.html", "--json", PYTHONHASHSEED=seed)
        Path("r.html").rename(seed)
    assert done.returncode == 0
    assert json.loads(done.stdout).items() >= biomodel.check(EGF).to_dict().items()
    assert Path("1").read_bytes() == Path("2").read_bytes()
    assert run("report", "example:inconsistent", "-o", "r.html").returncode == 1


def test_out_of_time(tmp_path):
    assert biomodel.report(EGF, tmp_path / "r.html", data=EGF, time_limit=0).status == "undecided"
    assert "Undecided" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "options",
    [{"output": "r.txt"}, {"output": "no/r.html"}, {"output": None}, {"output": "r.html", "time": 3}],
)
def test_bad_options(write, options):
    with pytest.raises(biomodel.InputError):
        biomodel.report(EGF, **options)


def test_importing_is_light_and_report_stays_a_function(environment):
    code = """import sys, biomodel.cli
assert not {"matplotlib", "networkx", "biomodel.report.web"} & set(sys.modules)
import biomodel.report.web.document
assert callable(biomodel.report)"""
    subprocess.run([sys.executable, "-c", code], env=environment, check=True)
