"""The page's tables. Components and rules are referred to by number, never by name."""

from collections.abc import Mapping, Sequence

from biomodel.analysis.compare import Comparison
from biomodel.analysis.graph.interactions import ACTIVATING, BOTH, INHIBITING, Interaction
from biomodel.analysis.graph.loops import feedback_loops
from biomodel.analysis.result import CONSISTENT, UNDECIDED
from biomodel.model.component import Component
from biomodel.model.errors import shorten
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.rule import Rule
from biomodel.report.comparison import fit_text, measured_text, show_fit_tally, worst_fits
from biomodel.report.consistency import show_conflict
from biomodel.report.interventions import values_text
from biomodel.report.markup import HtmlPage, Markup, cells, joined, table, tag
from biomodel.report.page import counted, source_text
from biomodel.report.shades import marks
from biomodel.report.web.network import LONGEST_LEVEL
from biomodel.report.web.views import View

_MOST_LOOPS, _MOST_CONDITIONS, _MOST_READOUTS, _MOST_RULES = 25, 100, 100, 20_000
_ARROWS = {ACTIVATING: "→", INHIBITING: "⊣", BOTH: "◆"}


def section(title: str, note: str, *contents: str) -> Markup:
    anchor = title.lower().replace(" ", "-")
    return tag("section", tag("h2", title), note and tag("p", note, class_="faint"), *contents, id=anchor)


def levels_section(model: Model, names: Sequence[str], views: Sequence[View]) -> Markup:
    rules: dict[str, list[str]] = {}
    for number, rule in enumerate(model.rules):
        for name in rule.components():
            rules.setdefault(name, []).append(str(number))
    numbers = {name: number for number, name in enumerate(names)}
    clashing = [view.clashing() for view in views]
    rows = (
        tag(
            "tr",
            tag("th", tag("button", name, class_="link"), scope="row"),
            *(_level_cell(each, view, name in own) for view, own in zip(views, clashing, strict=True)),
            data_component=numbers[name],
            data_rules=" ".join(rules.get(name, ())),
        )
        for name, each in model.components.items()
        if name in numbers
    )
    note = "Each bar spans a component's range, and marks every value that the rules allow."
    if len(names) < len(model.components):
        note += (
            f' These are {len(names):,} of {len(model.components):,} components; "biomodel ranges" has all.'
        )
    header = ["Component", *(view.name for view in views)]
    return section("Possible levels", note, _scrolling(table(header, rows, id="levels")))


def loops_section(edges: Sequence[Interaction], names: Sequence[str]) -> Markup:
    numbers = {name: number for number, name in enumerate(names)}
    rows = []
    for loop in feedback_loops(edges, _MOST_LOOPS):
        text = loop.steps[0].source + "".join(f" {_ARROWS[step.sign]} {step.target}" for step in loop.steps)
        members = " ".join(str(numbers.get(step.source, -1)) for step in loop.steps)
        button = tag("button", shorten(text, 600), class_="link", data_loop=members)
        rows.append(tag("tr", cells(loop.sign, f"{len(loop.steps):,}", button)))
    if not rows:
        return section("Feedback loops", "There are none.")
    note = (
        f"The shortest loop through each interaction, up to {_MOST_LOOPS}. A negative loop can damp a signal "
        "or make it oscillate; a positive one can act as a switch. Choose one to see it in the network."
    )
    return section("Feedback loops", note, _scrolling(table(("Sign", "Length", "Loop"), rows)))


def measurements_section(result: Comparison) -> Markup:
    tally, blocks, shown = HtmlPage(), [], worst_fits(result, _MOST_CONDITIONS)
    show_fit_tally(tally, result)
    for fit in shown:
        rows = []
        for each in fit.measurements[:_MOST_READOUTS]:
            component = result._model.components[each.name]
            remark = "✕ outlier" if each.outlier else "" if each.testable else "any value fits"
            contents = cells(
                each.name,
                _bar(component, each.predicted, each.measured),
                (component.boolean and component.level_name(each.measured))
                or f"{measured_text(each.measured)} {component.unit}",
                values_text(component, each.predicted) if each.predicted else "",
                remark if each.predicted else "",
            )
            rows.append(tag("tr", contents, class_="outlier" if each.outlier else None))
        details = HtmlPage()
        if len(fit.measurements) > len(rows):
            details.say(f"and {counted(len(fit.measurements) - len(rows), 'more readout')}")
        if fit.conflict:
            show_conflict(details, fit.conflict)
        mood = {CONSISTENT: "good", UNDECIDED: "unsure"}.get(fit.status, "bad")
        blocks.append(tag("h3", f"{fit.name}: {fit_text(fit)}", class_=mood))
        blocks += [table(("Readout", "", "Measured", "Predicted", ""), rows, class_="fit"), details.markup()]
    note = "Blue marks what the model allows under a condition's clamps. The measurement is outlined."
    if len(shown) < len(result.conditions):
        note += f' These are the {len(shown)} conditions that fit worst; "biomodel compare" has all.'
    return section("Measurements", note, tally.markup(), *blocks)


def rules_section(numbers: Mapping[Rule, int]) -> Markup:
    rows = [
        tag("tr", cells(rule.source.place, tag("code", source_text(rule.source))), id=f"rule-{number}")
        for rule, number in numbers.items()
        if number < _MOST_RULES
    ]
    note = f"The first {len(rows):,} of {len(numbers):,}." if len(rows) < len(numbers) else ""
    return section("Rules", note, _scrolling(table(("Where", "Rule"), rows)))


def _level_cell(component: Component, view: View, clashes: bool) -> Markup:
    name = component.name
    spans, held = view.found.ranges.get(name, []), name in view.setting.suspended
    values = "" if component.boolean or not spans else values_text(component, spans)
    notes = filter(None, (values, "clamped" * held, "in the conflict" * clashes))
    return tag(
        "td",
        _bar(component, spans) if spans else "",
        tag("b", shorten(view.level(name), LONGEST_LEVEL)),
        tag("small", f" {', '.join(notes)}"),
        data_shade=view.shade(name).name,
        data_held=held,
        data_clash=clashes,
    )


def _bar(component: Component, spans: Sequence[Interval], measured: Interval | None = None) -> Markup:
    def drawn(name: str, own: Sequence[Interval]) -> Markup:
        stretches = ((min(max(start, 0), 1), max(min(end, 1), 0)) for start, end in marks(component, own))
        return joined(
            tag(name, style=f"left:{a:.1%};width:{b - a:.1%}", class_="dot" if b - a < 0.02 else None)
            for a, b in stretches
        )

    return tag("span", drawn("i", spans), drawn("u", [measured] if measured else []), class_="bar")


def _scrolling(content: Markup) -> Markup:
    return tag("div", content, class_="scrolling", tabindex=0)
