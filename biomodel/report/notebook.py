"""A model or a result as a short table in a notebook."""

from dataclasses import replace
from itertools import islice
from typing import Any, cast

from biomodel.analysis.convert import Conversion
from biomodel.analysis.examples import Examples
from biomodel.analysis.interventions.control import Control
from biomodel.analysis.result import Listing, Result, source_table
from biomodel.analysis.states import States
from biomodel.analysis.why import Why
from biomodel.formats.result_table import Table
from biomodel.model.display import Displayed
from biomodel.model.errors import shorten
from biomodel.model.model import Model
from biomodel.report.consistency import size_text
from biomodel.report.markup import Markup, cells, table, tag
from biomodel.report.page import counted, source_text

_ROWS, _COLUMNS, _CHARACTERS = 50, 30, 200
_LAZY_ITEMS = 10


def notebook_html(shown: Displayed) -> str:
    if isinstance(shown, Model):
        heading, tables = f"{shown.name}: {size_text(shown)}", _model_tables(shown)
    elif isinstance(shown, Examples):
        rows = [list(entry) for entry in shown.examples.items()]
        heading = f"Wrote {' and '.join(shown.files)}" if shown.files else "Examples"
        tables = [Table(["example", "about"], rows)]
    elif isinstance(shown, Conversion):
        warnings = "; ".join(warning.message for warning in shown.warnings)
        heading, tables = "Converted", [Table(["file", "warnings"], [[shown.file, warnings]])]
    elif isinstance(shown, States | Control):
        heading, tables = _first_items(shown)
    else:
        assert isinstance(shown, Result)
        heading, tables = f"{shown._model.name}: {_outcome(shown)}", [shown._table()]
        if not tables[0].rows and (conflict := getattr(shown, "conflict", None)):
            tables = [source_table(conflict)]
    return str(tag("div", tag("p", tag("strong", heading)), *map(_bounded, tables)))


def _model_tables(model: Model) -> list[Table]:
    components = [
        [each.name, "whole levels" if each.whole else "continuous", f"{each.range} {each.unit}"]
        for each in model.components.values()
    ]
    rules = [[rule.source.place, source_text(rule.source)] for rule in model.rules]
    return [Table(["component", "kind", "range"], components), Table(["place", "rule"], rules)]


def _first_items(result: States | Control) -> tuple[str, list[Table]]:
    """Searches no further than it shows."""
    items: list[Any] = list(islice(result, _LAZY_ITEMS))
    found = counted(len(items), "state" if isinstance(result, States) else "intervention")
    if len(items) == _LAZY_ITEMS:
        found = f"the first {found}"
    elif not result.complete:
        found += ", and there may be more"
    return f"{result._model.name}: {found}", [
        replace(cast(Any, result), _listing=Listing(iter(items), None))._table()
    ]


def _outcome(result: Result) -> str:
    if isinstance(result, Why) and result.holds is not None:
        claim = f'"{result._claim.source.text}"'
        return f"{claim} holds, because of these" if result.holds else f"{claim} fails in this state"
    return str(getattr(result, "status", "undecided" if result._verdict() is None else "finished"))


def _bounded(whole: Table) -> Markup:
    def texts(row: list[Any]) -> list[str]:
        return ["" if value is None else shorten(str(value), _CHARACTERS) for value in row[:_COLUMNS]]

    rows = (tag("tr", cells(*texts(row), style="text-align: left")) for row in whole.rows[:_ROWS])
    left_out = {"more row": len(whole.rows) - _ROWS, "more column": len(whole.header) - _COLUMNS}
    notes = (tag("p", f"and {counted(number, noun)}") for noun, number in left_out.items() if number > 0)
    return tag("div", table(texts(whole.header), rows, style="text-align: left"), *notes)
