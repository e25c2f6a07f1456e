"""`compare` and `repair`."""

from typing import Any

import click

import biomodel
from biomodel.analysis.repair.repair import DEFAULT_LIMIT
from biomodel.cli.shared import (
    answer,
    limit_option,
    model_argument,
    plot_option,
    question_options,
    stacked,
    table_option,
)
from biomodel.report.comparison import show_comparison, show_repairs
from isat_engine.support.options import jobs_option, scheduler_option

data_options = stacked(
    click.option(
        "--tolerance",
        type=float,
        metavar="FRACTION",
        help="Allowed error, as a fraction of the range.  [default: 0.1, or half a whole level]",
    ),
    click.option("--time", type=float, metavar="TIME", help="The MIDAS time point.  [default: the last]"),
    click.option("--cell-line", metavar="NAME", help="The MIDAS cell line."),
    click.option("--normalize", is_flag=True, help="Scale each readout from its minimum to its maximum."),
    click.option("--ignore-unknown", is_flag=True, help="Skip columns that name no component."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
)


@click.command()
@model_argument
@click.argument("data")
@question_options
@data_options
@jobs_option
@scheduler_option
@table_option
@plot_option
def compare(**options: Any) -> int:
    """Hold the model against measurements.

    DATA is a CSV, TSV or xlsx table: MIDAS, or a row for each condition with the columns
    condition, clamp:NAME and the measured components.

    \b
    Examples:
      biomodel compare example:egf-response example:egf-response
      biomodel compare network.sif midas.csv --time 30 --normalize
    """
    return answer(biomodel.compare, show_comparison, progress=True, **options)


@click.command()
@model_argument
@question_options
@click.option(
    "--widen", is_flag=True, help="Widen intervals as little as possible, instead of dropping rules."
)
@click.option("--data", metavar="FILE", help="Make the model fit every condition of this table.")
@data_options
@limit_option(DEFAULT_LIMIT)
@click.option("-o", "--output", metavar="FILE", help="Write the model with the first repair to a new file.")
def repair(**options: Any) -> int:
    """Find the least change that makes the model consistent.

    \b
    Examples:
      biomodel repair example:inconsistent
      biomodel repair example:egf-response --data example:egf-response --widen -o mended.yaml
    """
    return answer(biomodel.repair, show_repairs, **options)


COMMANDS = [compare, repair]
