"""`report`."""

from typing import Any

import click

import biomodel
from biomodel.cli.comparison import data_options
from biomodel.cli.shared import answer, model_argument, question_options
from biomodel.report.consistency import show_verdict
from biomodel.report.page import Page
from biomodel.report.report import Report


@click.command()
@model_argument
@click.option("-o", "--output", required=True, metavar="FILE", help="The page to write: .html.")
@question_options
@click.option("--data", metavar="FILE", help="Show the measurements of this table beside the predictions.")
@data_options
def report(**options: Any) -> int:
    """Write one web page that shows the model.

    It has the verdict, the network, the ranges in each scenario, the feedback loops and the rules,
    and opens without a network connection. The exit status is that of check.

    \b
    Examples:
      biomodel report example:t-cell -o report.html
      biomodel report example:egf-response --data example:egf-response -o report.html
    """
    return answer(biomodel.report, _show, **options)


def _show(page: Page, result: Report) -> None:
    show_verdict(page, result)
    page.say(f"Wrote {result.file}.")


COMMANDS = [report]
