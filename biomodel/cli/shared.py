"""The options that commands share, and the way from a question to printed output."""

import sys
import time
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from biomodel.analysis.result import UNDECIDED, Result
from biomodel.formats.loading import load_with
from biomodel.model.model import Notice
from biomodel.report.consistency import OUT_OF_TIME, show_warnings
from biomodel.report.json_text import json_text
from biomodel.report.page import Page
from isat_engine.support.command import exit_status
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.support.options import json_option

R = TypeVar("R", bound=Result)
Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def stacked(*decorators: Decorator) -> Decorator:
    def apply(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


table_option = click.option("-o", "--output", metavar="FILE", help="Also write a table: .csv, .tsv or .xlsx.")
plot_option = click.option("--plot", metavar="FILE", help="Also draw a picture: .png, .svg or .pdf.")
model_argument = click.argument("model")
question_options = stacked(
    click.option(
        "--clamp",
        multiple=True,
        metavar="NAME=VALUE",
        help="Hold a component at a level, number or interval, suspending what governs it. May repeat.",
    ),
    click.option("--knockout", multiple=True, metavar="NAME", help="Clamp a component to off. May repeat."),
    click.option(
        "--given",
        multiple=True,
        metavar="CONDITION",
        help="Add an observation; no rule is suspended. May repeat.",
    ),
    click.option("--scenario", metavar="NAME", help="Use the clamps and givens of a scenario in the model."),
    click.option(
        "--time-limit",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
        help="Answer undecided after this long.",
    ),
    json_option,
)


def limit_option(default: int | None) -> Decorator:
    return click.option(
        "--limit",
        type=click.IntRange(min=0),
        default=default,
        show_default=True,
        metavar="N",
        help="List at most this many.",
    )


def answer(
    ask: Callable[..., R], show: Callable[[Page, R], None], model: str, as_json: bool, **options: Any
) -> int:
    """Read the model, ask, print, and return the exit status."""
    limit, started = options["time_limit"], time.monotonic()
    try:
        loaded = load_with(model, Deadline(limit).for_reading().check)
    except TimeUp:
        click.echo(json_text({"status": UNDECIDED}) if as_json else OUT_OF_TIME)
        return exit_status(None)
    if limit is not None:
        options["time_limit"] = max(limit - (time.monotonic() - started), 0.0)
    result = ask(loaded, **options)
    emit(result, show, as_json)
    warn(result._notices())
    if options.get("output") and result._verdict() is None and not getattr(result, "file", None):
        warn([Notice("not written", "it is not written, since the answer is undecided", options["output"])])
    return exit_status(result._verdict())


def emit(result: Any, show: Callable[[Page, Any], None], as_json: bool) -> None:
    if as_json:
        click.echo(json_text(result.to_dict()))
        return
    page = Page.for_stream(sys.stdout)
    show(page, result)
    click.echo(str(page))


def warn(notices: Iterable[Notice]) -> None:
    page = Page.for_stream(sys.stderr)
    show_warnings(page, list(notices))
    if page.lines:
        click.echo(str(page), err=True)
