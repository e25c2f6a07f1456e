"""`screen` and `control`."""

from typing import Any

import click

import biomodel
from biomodel.analysis.interventions.control import DEFAULT_MAX_SIZE
from biomodel.cli.shared import (
    answer,
    limit_option,
    model_argument,
    plot_option,
    question_options,
    table_option,
)
from biomodel.report.interventions import show_control, show_screen
from isat_engine.support.options import jobs_option, scheduler_option

candidates_option = click.option(
    "--candidates", multiple=True, metavar="A,B", help="Intervene on these components alone."
)


@click.command()
@model_argument
@click.option("--readouts", multiple=True, required=True, metavar="A,B", help="The components to watch.")
@candidates_option
@click.option("--pairs", is_flag=True, help="Try each pair as well.")
@click.option("--overexpress", is_flag=True, help="Try clamps to the top of the range as well.")
@question_options
@jobs_option
@scheduler_option
@table_option
@plot_option
def screen(**options: Any) -> int:
    """Knock out each component in turn, and watch some readouts.

    With -o, a screen that was stopped resumes where it left off.

    \b
    Examples:
      biomodel screen example:egf-response --readouts Proliferation,Apoptosis --clamp EGF=high
      biomodel screen example:t-cell --readouts AP1,NFAT --pairs -o screen.xlsx
    """
    return answer(biomodel.screen, show_screen, progress=True, **options)


@click.command()
@model_argument
@click.option("--goal", required=True, metavar="CONDITION", help="What must hold in every state.")
@click.option(
    "--max-size",
    type=click.IntRange(min=0),
    default=DEFAULT_MAX_SIZE,
    show_default=True,
    metavar="K",
    help="The most clamps in one intervention.",
)
@candidates_option
@click.option("--exclude", multiple=True, metavar="A,B", help="Leave these components alone.")
@limit_option(None)
@question_options
@table_option
def control(**options: Any) -> int:
    """Find the smallest interventions that force a goal.

    \b
    Examples:
      biomodel control example:egf-response --goal "Apoptosis on" --clamp EGF=high --exclude EGFR
      biomodel control example:t-cell --goal "NFAT on and AP1 off" --max-size 2
    """
    return answer(biomodel.control, show_control, **options)


COMMANDS = [screen, control]
