"""The `biomodel` command: argument parsing only."""

import gc
from typing import NoReturn

import click

from biomodel.cli import comparison, consistency, convert, interventions, predictions, report
from biomodel.model.errors import InputError
from isat_engine.support.command import CONTEXT, run


@click.group(
    context_settings=CONTEXT,
    commands=[
        *consistency.COMMANDS,
        *comparison.COMMANDS,
        *interventions.COMMANDS,
        *predictions.COMMANDS,
        *convert.COMMANDS,
        *report.COMMANDS,
    ],
)
@click.version_option(package_name="biomodel", message="biomodel %(version)s")
def biomodel() -> None:
    """Check rule-based models of biology, with levels as graded as you know them.

    MODEL is a .yaml, .rules, .bnet, SBML or SIF file, or example:NAME.

    \b
    Examples:
      biomodel examples
      biomodel check example:egf-response
      biomodel solve model.yaml --clamp EGF=high --knockout RAS

    Exit status: 0 yes, 1 no, 2 bad input, 3 undecided.
    """


def main() -> NoReturn:
    # A large model is millions of objects without cycles, which the collector would scan again and again.
    gc.set_threshold(200_000, 100, 100)
    run(biomodel, "biomodel", InputError)
