"""`ranges`, `states`, `count` and `why` in the terminal."""

from decimal import Decimal

from biomodel.analysis.count import Count
from biomodel.analysis.ranges import Ranges, spans_text
from biomodel.analysis.result import INCONSISTENT, UNDECIDED
from biomodel.analysis.states import States
from biomodel.analysis.why import Why
from biomodel.model.component import Component
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.rule import Source
from biomodel.report.consistency import OUT_OF_TIME, show_conflict, show_counterexample
from biomodel.report.page import BAD, FAINT, GOOD, STRONG, UNSURE, Page, counted

_BAR = 20
_NO_STATES = (
    'The model is inconsistent here, so it has no states. "biomodel check" shows the rules that clash.'
)


def levels_text(component: Component, spans: list[Interval]) -> str:
    """Possible values in level names, or in numbers where no name fits."""
    return " or ".join(dict.fromkeys(component.describe(span) or str(span) for span in spans))


def show_ranges(page: Page, result: Ranges) -> None:
    if result.status == UNDECIDED:
        page.say(OUT_OF_TIME, UNSURE)
    elif result.status == INCONSISTENT:
        show_inconsistent(page, result._model, result.conflict)
    else:
        fixed = set(result.fixed)
        width = _BAR if (page.width or 80) >= 80 else _BAR // 2
        rows = []
        for name, spans in result.ranges.items():
            component = result._model.components[name]
            values = f"{spans_text(spans)} {component.unit}".strip()
            bar = _bar(component, spans, width, "█·" if page.unicode else "#.")
            rows.append([name, bar, values, levels_text(component, spans), "fixed" if name in fixed else ""])
        header = ["Component", "Range", "Values", "Level", ""]
        if width < _BAR:  # the level names give way first
            header, *rows = ([*row[:3], row[4]] for row in (header, *rows))
        page.table(header, rows, indent=0)
        page.gap()
        page.say(f"{len(fixed):,} of {counted(len(rows), 'component')} can take only one value.", FAINT)


def show_inconsistent(page: Page, model: Model, conflict: list[Source], minimal: bool = True) -> None:
    page.say(f"{model.name} is inconsistent, so it predicts nothing.", BAD)
    page.gap()
    show_conflict(page, conflict, minimal)


def show_states(page: Page, result: States) -> None:
    listed = result.states
    if result.status == INCONSISTENT:
        page.say(_NO_STATES, BAD)
        return
    varying = [name for name in result._names if len({state[name] for state in listed}) > 1]
    differing = set(varying)
    shared = [name for name in result._names if listed and name not in differing]
    if varying and len(listed) < len(varying):  # the longer side runs down the page
        header = ["State", *map(str, range(1, len(listed) + 1))]
        page.table(header, ([name, *(str(state[name]) for state in listed)] for name in varying), indent=0)
    elif varying:
        rows = (
            [str(number), *(str(state[name]) for name in varying)] for number, state in enumerate(listed, 1)
        )
        page.table(["State", *varying], rows, indent=0)
    if shared:
        page.gap()
        page.say("The same in all these states:" if varying else "State 1:", STRONG)
        page.table(None, ([name, str(listed[0][name])] for name in shared))
    page.gap()
    if result.complete:
        page.say(f"{counted(len(listed), 'state')} in all.", GOOD)
    elif result._listing.timed_out:
        page.say(
            f"The list is cut off: the time limit ran out after {counted(len(listed), 'state')}.", UNSURE
        )
    else:
        page.say(
            f'The list is cut off at {len(listed):,}. For more, raise --limit, or use "biomodel count".',
            UNSURE,
        )


def show_count(page: Page, result: Count) -> None:
    if result.count is None:
        page.say(f"{OUT_OF_TIME} There are at least {result.at_least:,} states.", UNSURE)
        return
    rough = f" (about {Decimal(result.count):.1e})" if result.count >= 10**7 else ""
    page.lines.append(f"{result._digits} state{'' if result.count == 1 else 's'}{rough}")
    if not result.count:
        page.say(_NO_STATES, BAD)


def show_why(page: Page, result: Why) -> None:
    text = result._claim.source.text
    if result.status == UNDECIDED:
        page.say(OUT_OF_TIME, UNSURE)
    elif result.status == INCONSISTENT:
        show_inconsistent(page, result._model, result.conflict, result.minimal)
    elif result.state is not None:
        page.say(
            f'No: "{text}" holds in {"some states, but not all" if result.possible else "no state"}.', BAD
        )
        page.gap()
        page.say("A state in which it fails:")
        show_counterexample(page, result._model, result.state, result._claim.as_rule().components())
    else:
        page.say(f'Yes: "{text}" holds in every state.', GOOD)
        page.gap()
        page.say(
            "It follows from these, in this order:" if result.reason else "It is true whatever the rules say."
        )
        page.sources(result.reason)
        if not result.minimal:
            page.say("The time limit ran out before this list was narrowed down.", UNSURE)


def _bar(component: Component, spans: list[Interval], width: int, marks: str) -> str:
    """Whole levels share the bar equally. A gap or a point too narrow to see still gets one character."""
    extra = int(component.whole)
    scale = width / float(component.width + extra)
    filled, previous_end = [False] * width, -1
    for span in spans:
        start, end = (
            round(float(value - component.range.low) * scale) for value in (span.low, span.high + extra)
        )
        start = min(max(start, previous_end + 1), width - 1)
        previous_end = max(end, start + 1)
        filled[start:previous_end] = [True] * (previous_end - start)
    return "".join(marks[not mark] for mark in filled[:width])
