"""`convert`."""

import click

import biomodel
from biomodel.cli.shared import emit, model_argument, warn
from isat_engine.support.options import json_option


@click.command()
@model_argument
@click.argument("output", metavar="OUT")
@json_option
def convert(model: str, output: str, as_json: bool) -> None:
    """Write the model in another format.

    OUT ends in .yaml, .rules, .sbml, .xml, .bnet or .isat. What the format cannot express is refused,
    and whatever is left out or renamed gets a warning. With .graphml, OUT is the graph of who acts on
    whom, for Cytoscape.

    \b
    Examples:
      biomodel convert published.sbml editable.yaml
      biomodel convert example:lambda-phage lambda.sbml
    """
    conversion = biomodel.convert(model, output)
    emit(conversion, lambda page, result: page.say(f"Wrote {result.file}."), as_json)
    warn(conversion.warnings)


COMMANDS = [convert]
