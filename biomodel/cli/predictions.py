"""`ranges`, `states`, `count` and `why`."""

from typing import Any

import click

import biomodel
from biomodel.analysis.states import DEFAULT_LIMIT
from biomodel.cli.shared import (
    answer,
    limit_option,
    model_argument,
    plot_option,
    question_options,
    table_option,
)
from biomodel.report.predictions import show_count, show_ranges, show_states, show_why

only_option = click.option("--only", multiple=True, metavar="A,B", help="Look at these components alone.")


@click.command()
@model_argument
@question_options
@only_option
@table_option
@plot_option
def ranges(**options: Any) -> int:
    """Show every value that each component can take.

    \b
    Examples:
      biomodel ranges example:egf-response --clamp EGF=high
      biomodel ranges example:t-cell --knockout PAG-Csk -o ranges.csv
    """
    return answer(biomodel.ranges, show_ranges, **options)


@click.command()
@model_argument
@question_options
@only_option
@limit_option(DEFAULT_LIMIT)
@table_option
def states(**options: Any) -> int:
    """List the states in which every rule holds.

    \b
    Examples:
      biomodel states example:t-cell
      biomodel states example:egf-response --only ERK,Proliferation --limit 20
    """
    return answer(biomodel.states, show_states, **options)


@click.command()
@model_argument
@question_options
@only_option
@table_option
def count(**options: Any) -> int:
    """Count the states exactly, however many.

    \b
    Examples:
      biomodel count example:t-cell
      biomodel count example:egf-response --only Proliferation,Apoptosis
    """
    return answer(biomodel.count, show_count, **options)


@click.command()
@model_argument
@click.argument("condition")
@question_options
@table_option
def why(**options: Any) -> int:
    """Tell whether a condition must hold, and why.

    \b
    Examples:
      biomodel why example:egf-response "Apoptosis on" --scenario starved
      biomodel why example:t-cell "NFAT off" --knockout LAT
    """
    return answer(biomodel.why, show_why, **options)


COMMANDS = [ranges, states, count, why]
