"""`screen` and `control` in the terminal."""

from biomodel.analysis.interventions.control import Control
from biomodel.analysis.interventions.screen import Row, Screen
from biomodel.analysis.ranges import spans_text
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED
from biomodel.model.component import Component
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.numbers import plain
from biomodel.report.consistency import OUT_OF_TIME
from biomodel.report.page import BAD, FAINT, GOOD, STRONG, UNSURE, Page, counted

_MOST_SHOWN = 200  # rows of each kind


def row_name(row: Row) -> str:
    return (
        ", ".join(f"{name} {'at top' if raised else 'off'}" for name, raised in row._members)
        or "no intervention"
    )


def show_screen(page: Page, result: Screen) -> None:
    first = result.rows[0]
    if first.status != UNDECIDED:
        page.say("With no intervention", STRONG)
        page.table(["", *result.readouts], [["", *_cells(result, first, None)]])
        effective = result._effective()
        _show_changes(page, result, 1, [row for row in effective if len(row._members) == 1])
        _show_changes(page, result, 2, [row for row in effective if len(row._members) == 2])
    if not result.complete:
        page.gap()
        page.say(
            f"{OUT_OF_TIME} {counted(result.remaining, 'row')} remain.",
            UNSURE,
        )


def show_control(page: Page, result: Control) -> None:
    found = result.interventions
    if found == [{}]:
        page.say(f'"{result.goal}" holds in every state already: no intervention is needed.', GOOD)
    elif found:
        page.say(f'{counted(len(found), "minimal intervention")} to force "{result.goal}":', GOOD)
        page.table(
            ("Size", "Clamps"), ([str(len(each)), _clamps_text(result._model, each)] for each in found)
        )
    elif result.complete:
        page.say(f'No set of at most {counted(result.max_size, "clamp")} forces "{result.goal}".', BAD)
    if not result.complete:
        page.gap()
        page.say(
            OUT_OF_TIME if result._listing.timed_out else "The list is cut off. For more, raise --limit.",
            UNSURE,
        )


def _show_changes(page: Page, result: Screen, size: int, rows: list[Row]) -> None:
    total = sum(len(row._members) == size for row in result.rows)
    if not total:
        return
    page.gap()
    if size == 1:
        page.say(f"{len(rows):,} of {counted(total, 'single intervention')} change a readout", STRONG)
    else:
        page.say(f"{len(rows):,} of {counted(total, 'pair')} do what neither member does alone", STRONG)
    shown = sorted(rows, key=lambda row: row.status != CONSISTENT)[:_MOST_SHOWN]
    if shown:
        page.table(
            ["", *result.readouts], ([row_name(row), *_cells(result, row, result.rows[0])] for row in shown)
        )
    if len(rows) > len(shown):
        page.say(f"and {len(rows) - len(shown):,} more; -o and --json have every row", FAINT, indent=2)


def _cells(result: Screen, row: Row, against: Row | None) -> list[str]:
    if row.status == INCONSISTENT:
        return ["no state"] + [""] * (len(result.readouts) - 1)
    changed = result._changes(row, against) if against else result.readouts
    components = result._model.components
    return [
        values_text(components[name], row.ranges[name]) if name in changed else "same"
        for name in result.readouts
    ]


def values_text(component: Component, spans: list[Interval]) -> str:
    if component.boolean:
        return " or ".join(("off", "on")[int(spans[0].low) : int(spans[0].high) + 1])
    return f"{spans_text(spans)} {component.unit}".strip()


def _clamps_text(model: Model, clamps: dict[str, float]) -> str:
    def one(name: str, value: float) -> str:
        component = model.components[name]
        if value != plain(component.range.high):
            return f"{name} off"
        return f"{name} on" if component.boolean else f"{name} = {value} {component.unit}".strip()

    return ", ".join(one(name, value) for name, value in clamps.items())
