"""`check`, `solve` and `examples`."""

from typing import Any

import click

import biomodel
from biomodel.cli.shared import (
    answer,
    emit,
    model_argument,
    question_options,
    stacked,
    table_option,
)
from biomodel.report.consistency import show_check, show_examples, show_solution
from isat_engine.portfolio import ENGINES
from isat_engine.support.options import json_option

engine_options = stacked(
    click.option(
        "--engine",
        type=click.Choice(ENGINES),
        default="auto",
        show_default=True,
        help="How to search. Only auto and cdcl always decide.",
    ),
    click.option(
        "--seed",
        type=click.IntRange(min=0),
        default=0,
        metavar="N",
        help="Another seed may find another state.",
    ),
)


@click.command()
@model_argument
@question_options
@engine_options
@click.option("--strict", is_flag=True, help="Fail if there is any warning.")
@table_option
def check(**options: Any) -> int:
    """Test that the rules agree and the scenarios pass.

    Where rules clash, it shows the few that do.

    \b
    Examples:
      biomodel check model.yaml
      biomodel check example:t-cell --scenario "no ZAP70"
    """
    return answer(biomodel.check, show_check, **options)


@click.command()
@model_argument
@question_options
@engine_options
@table_option
def solve(**options: Any) -> int:
    """Find one set of levels in which every rule holds.

    \b
    Examples:
      biomodel solve example:egf-response --clamp EGF=high
      biomodel solve example:egf-response --clamp "EGF=[0.4, 0.6)" --given "ERK active"
    """
    return answer(biomodel.solve, show_solution, **options)


@click.command()
@click.argument("name", required=False)
@click.argument("place", required=False, metavar="[FOLDER]")
@click.option("-o", "--output", metavar="PATH", help="The folder or .yaml file to copy to.")
@json_option
def examples(name: str | None, place: str | None, output: str | None, as_json: bool) -> None:
    """List the example models, or copy one out to edit.

    \b
    Examples:
      biomodel examples
      biomodel examples egf-response
    """
    emit(biomodel.examples(name, output or place), show_examples, as_json)


COMMANDS = [check, solve, examples]
