"""Puts the page together."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from importlib.resources import files

from biomodel.analysis.check import Check
from biomodel.analysis.compare import Comparison
from biomodel.analysis.graph.interactions import Interaction, interactions
from biomodel.analysis.result import INCONSISTENT, UNDECIDED
from biomodel.model.model import Model
from biomodel.model.rule import Rule
from biomodel.report.comparison import show_fit_tally
from biomodel.report.consistency import OUT_OF_TIME, show_conflict, show_failure, show_verdict, show_warnings
from biomodel.report.markup import HtmlPage, Markup, joined, tag
from biomodel.report.page import BAD, GOOD, UNSURE
from biomodel.report.shades import SHADES
from biomodel.report.web import sections
from biomodel.report.web.network import VERBS, Network
from biomodel.report.web.views import View

_MOST_BOXES, _MOST_EDGES = 500, 2500  # in the drawing
_MOST_CELLS = 20_000  # in the table of levels


def document(checked: Check, views: Sequence[View], comparison: Comparison | None) -> str:
    model = checked._model
    edges, rule_numbers = interactions(model), {rule: number for number, rule in enumerate(model.rules)}
    drawn = _drawn(model, edges, views)
    listed = list(dict.fromkeys([*drawn, *model.components]))[: max(len(drawn), _MOST_CELLS // len(views))]
    verdict, warnings = HtmlPage(), HtmlPage()
    show_verdict(verdict, checked)
    if comparison:
        show_fit_tally(verdict, comparison)
    show_warnings(warnings, list(checked._notices()))
    body = tag(
        "main",
        tag("h1", model.name),
        model.description and tag("p", model.description, class_="faint"),
        tag("div", verdict.markup(), id="verdict"),
        _network_section(model, drawn, edges, views, rule_numbers),
        sections.levels_section(model, listed, views),
        sections.measurements_section(comparison) if comparison else "",
        sections.loops_section(edges, drawn),
        sections.section("Warnings", "" if warnings.lines else "There are none.", warnings.markup()),
        sections.rules_section(rule_numbers),
    )
    return _wrapped(model.name, body)


def _wrapped(title: str, body: Markup) -> str:
    style, script = (files(__package__).joinpath(name).read_text("utf-8") for name in ("page.css", "page.js"))
    style += "".join(f'[data-shade="{s.name}"] {{ --fill: {s.fill}; --ink: {s.ink}; }}\n' for s in SHADES)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("link", rel="icon", href="data:,"),
        tag("title", title),
        tag("style", Markup(style)),
    )
    return (
        f"<!DOCTYPE html>\n{tag('html', head, tag('body', body, tag('script', Markup(script))), lang='en')}\n"
    )


def _drawn(model: Model, edges: Sequence[Interaction], views: Sequence[View]) -> list[str]:
    """Every component; or if they are too many, those around the conflicts or else the best connected one."""
    near: dict[str, list[str]] = {name: [] for name in model.components}
    for edge in edges:
        near[edge.source].append(edge.target)
        near[edge.target].append(edge.source)
    clashing = set().union(*(view.clashing() for view in views))
    queue = [name for name in near if name in clashing]
    starts = iter(sorted(near, key=lambda name: -len(near[name])))
    chosen: set[str] = set()
    links = position = 0
    while len(chosen) < min(len(near), _MOST_BOXES) and links < _MOST_EDGES:
        if position == len(queue):
            queue.append(next(starts))
        name, position = queue[position], position + 1
        if name not in chosen:
            links += sum(other in chosen for other in near[name])
            chosen.add(name)
            queue += near[name]
    return [name for name in near if name in chosen]


def _network_section(
    model: Model,
    names: Sequence[str],
    edges: Sequence[Interaction],
    views: Sequence[View],
    rule_numbers: Mapping[Rule, int],
) -> Markup:
    chosen = set(names)
    network = Network(names, [edge for edge in edges if {edge.source, edge.target} <= chosen], views)
    choices = (
        tag(
            "label",
            tag("input", type="radio", name="scenario", value=number, checked=not number),
            view.name,
            "" if not view.outcome or view.outcome.passed else tag("b", " not passed", class_="bad"),
        )
        for number, view in enumerate(views)
    )
    tools = tag(
        "div",
        tag(
            "input", type="search", id="search", placeholder="Find a component", aria_label="Find a component"
        ),
        tag("span", id="found", class_="faint", role="status"),
        tag("button", "−", id="zoom-out", aria_label="Zoom out"),
        tag("button", "+", id="zoom-in", aria_label="Zoom in"),
        tag("button", "Fit", id="zoom-fit"),
        id="tools",
    )
    partial = f"{len(names):,} of the {len(model.components):,} components are drawn."
    return sections.section(
        "Network",
        partial if len(names) < len(model.components) else "",
        tag("fieldset", tag("legend", "Scenario"), *choices, hidden=len(views) == 1 and not views[0].outcome),
        *(_about(view, number, rule_numbers) for number, view in enumerate(views)),
        tools,
        tag("figure", tag("div", network.svg(rule_numbers), id="canvas", tabindex=0), _legend()),
        tag(
            "div",
            tag("p", "Choose a component to see its rules.", class_="faint"),
            id="details",
            role="status",
        ),
    )


def _about(view: View, number: int, rule_numbers: Mapping[Rule, int]) -> Markup:
    page, model, conflict = HtmlPage(), view.found._model, set(view.found.conflict)
    for label, claims in (("Clamped", view.setting.clamps), ("Given", view.setting.givens)):
        if claims:
            page.say(f"{label}: {'; '.join(claim.source.text for claim in claims)}")
    if view.found.status == INCONSISTENT:
        page.say("No state obeys all the rules here.", BAD)
        show_conflict(page, view.found.conflict)
    elif view.found.status == UNDECIDED:
        page.say(OUT_OF_TIME, UNSURE)
    if view.outcome:
        scenario = model.scenarios[view.name]
        wishes = [claim.source.text for claim in scenario.expect]
        wishes += [f"{claim.source.text} is possible" for claim in scenario.possible]
        if wishes and view.outcome.passed:
            page.say(f"As expected: {'; '.join(wishes)}", GOOD)
        for failure in view.outcome.failures:
            show_failure(page, model, failure)
    clashing = " ".join(str(own) for rule, own in rule_numbers.items() if rule.source in conflict)
    return tag("div", page.markup(), class_="about", data_rules=clashing, hidden=bool(number))


def _legend() -> Markup:
    def entry(meaning: str, sample: Markup, **attributes: object) -> Markup:
        return tag("span", tag("svg", sample, width=30, height=16, aria_hidden="true"), meaning, **attributes)

    def box(meaning: str, shade: str, kind: str = "") -> Markup:
        sample = tag("rect", x=3, y=2, width=24, height=12, rx=3)
        return entry(
            meaning, tag("g", sample, class_=f"key {kind}", data_shade=shade), data_key=kind or shade
        )

    return tag(
        "figcaption",
        joined(
            entry(verb, tag("path", d="M1 8H20", class_=f"key {sign}"), data_key=sign)
            for sign, verb in VERBS.items()
        ),
        joined(box(shade.meaning, shade.name) for shade in SHADES),
        box("clamped", "open", "held"),
        box("in the conflict", "open", "clash"),
    )
