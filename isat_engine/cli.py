"""The `isat` command: argument parsing and printing only."""

import json
import sys
from dataclasses import replace
from io import BufferedReader
from typing import Any, NoReturn, cast

import click

import isat_engine
from isat_engine.errors import InputError, non_negative
from isat_engine.lab.number_list import number_list
from isat_engine.portfolio import ENGINES
from isat_engine.result import Result
from isat_engine.support.command import CONTEXT, UNDECIDED, YES, exit_status, run
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.support.files import write_whole
from isat_engine.support.options import jobs_option, json_option, scheduler_option
from isat_engine.support.paths import output_path
from isat_engine.support.workers import WorkerLost
from isat_engine.text.reading import TRUE_FROM, read, read_file
from isat_engine.text.writing import isat_text

k_option = click.option("-k", "--k", default=3, show_default=True, metavar="K", help="Literals per clause.")
regular_option = click.option("--regular", is_flag=True, help="Draw only intervals that reach 0 or 1.")
levels_option = click.option(
    "--levels", type=int, metavar="L", help="Put the ends on L evenly spaced values."
)
planted_option = click.option("--planted", is_flag=True, help="Hide a solution in the formula.")
seed_option = click.option(
    "--seed", default=0, show_default=True, metavar="N", help="Fixes every random choice."
)
engine_option = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default="auto",
    show_default=True,
    help="How to search. Only auto and cdcl always decide.",
)
repair_option = click.option(
    "--repair/--no-repair", default=True, help="Whether unit-clause repairs a clash.  [default: repair]"
)
greedy_option = click.option(
    "--greedy", is_flag=True, help="Let unit-clause take the value that satisfies most open literals."
)
time_limit_option = click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Give a formula up as unknown after this long."
)
csv_option = click.option("-o", "--output", metavar="FILE", help="Write the table as CSV.")
plot_option = click.option("--plot", metavar="FILE", help="Draw a .png, .svg or .pdf picture.")


@click.group(context_settings=CONTEXT)
@click.version_option(package_name="biomodel", message="isat %(version)s")
def isat() -> None:
    """Solve formulas of interval clauses, and experiment on random ones.

    \b
    Examples:
      isat generate --n 1000 --ratio 2.3 -o random.isat
      isat solve random.isat
      isat sweep --n 1000 --ratio 1.8:2.6:0.2 --engine unit-clause
      isat theory

    Exit status: 0 done or sat, 1 unsat, 2 bad input, 3 unknown.
    """


@isat.command()
@click.option("-n", "--n", type=int, required=True, metavar="N", help="Variables.")
@click.option("--ratio", type=float, required=True, metavar="C", help="Clauses per variable.")
@k_option
@regular_option
@levels_option
@planted_option
@seed_option
@click.option("-o", "--output", metavar="FILE", help="Write a .isat or .isat.gz file instead of printing.")
@json_option
def generate(as_json: bool, **options: Any) -> None:
    """Make a random formula.

    \b
    Examples:
      isat generate --n 100000 --ratio 2.3 --seed 1 -o big.isat.gz
      isat generate --n 50 --ratio 9 --levels 5 --planted | isat solve -
    """
    result = isat_engine.generate(**options)
    formula = result.formula
    if as_json:
        click.echo(json.dumps(result.to_dict()))
    elif result.output:
        click.echo(f"Wrote {result.output}: {formula.n:,} variables, {formula.m:,} clauses.", err=True)
    else:
        sys.stdout.writelines(isat_text(formula, [result.command]))


@isat.command()
@click.argument("file")
@engine_option
@repair_option
@greedy_option
@seed_option
@time_limit_option
@click.option("-o", "--output", metavar="FILE", help="Write the answer there, and print only the verdict.")
@json_option
def solve(file: str, time_limit: float | None, output: str | None, as_json: bool, **options: Any) -> int:
    """Decide a .isat or DIMACS CNF file.

    FILE may be gzipped, or - for standard input. After sat comes a line for each variable and its value.

    \b
    Examples:
      isat solve random.isat
      isat solve problem.cnf.gz --engine cdcl --time-limit 60 --json
    """
    path = None if output is None else output_path("output", output)
    deadline = Deadline(None if time_limit is None else non_negative("time_limit", time_limit))
    try:
        if file == "-":
            formula, boolean = read(cast(BufferedReader, sys.stdin.buffer), "<stdin>", deadline)
        else:
            formula, boolean = read_file(file, deadline)
    except TimeUp:
        result = Result("unknown")
    else:
        if path and file != "-" and path.exists() and path.samefile(file):
            raise InputError(f"{path}: the answer would overwrite the formula")
        result = isat_engine.solve(formula, time_limit=deadline.remaining, **options)
        if boolean and result.values is not None:
            result = replace(result, values=(result.values >= TRUE_FROM).astype(float))
    verdict = f"{result.status}, by {result.solved_by}" if result.solved_by else result.status
    text = json.dumps(result.to_dict()) if as_json else "\n".join([verdict, *_value_lines(result)])
    if path:
        write_whole(path, text + "\n")
    click.echo(verdict if path and not as_json else text)
    return exit_status(None if result.status == "unknown" else result.status == "sat")


@isat.command()
@click.option("-n", "--n", required=True, metavar="LIST", callback=number_list, help="Numbers of variables.")
@click.option("--ratio", required=True, metavar="LIST", callback=number_list, help="Clauses per variable.")
@click.option("--trials", default=20, show_default=True, metavar="N", help="Formulas at each point.")
@k_option
@regular_option
@levels_option
@planted_option
@engine_option
@repair_option
@greedy_option
@seed_option
@time_limit_option
@csv_option
@plot_option
@jobs_option
@scheduler_option
@json_option
def sweep(as_json: bool, **options: Any) -> int:
    """Measure how often random formulas are solved.

    A LIST has numbers or FIRST:LAST:STEP ranges, separated by commas. With -o, a stopped sweep keeps
    its finished runs, and the same command resumes it.

    \b
    Examples:
      isat sweep --n 1000,10000 --ratio 1.8:2.6:0.1 --engine unit-clause -o rates.csv
      isat sweep --k 2 --n 1000 --ratio 1:2:0.1 --trials 100 --plot threshold.png
    """
    try:
        result = isat_engine.sweep(**options, progress=True)
    except WorkerLost as error:
        click.echo(f"isat: {error}", err=True)
        return UNDECIDED
    if result.resumed:
        click.echo(f"Resumed after {result.resumed:,} finished runs.", err=True)
    click.echo(json.dumps(result.to_dict()) if as_json else result)
    return YES


@isat.command()
@click.option(
    "-k",
    "--k",
    metavar="LIST",
    callback=number_list,
    help="Literals per clause.  [default: 3:8:1, or 3 with --ratio]",
)
@click.option("--ratio", type=float, metavar="C", help="Predict the course of a run at this ratio.")
@click.option("-n", "--n", type=int, metavar="N", help="Compare it with a real run on N variables.")
@repair_option
@time_limit_option
@click.option("--xi", metavar="LIST", callback=number_list, help="Estimate xi(lambda) at these lambdas.")
@click.option("--samples", default=100_000, show_default=True, metavar="N", help="Samples for each estimate.")
@seed_option
@csv_option
@plot_option
@json_option
def theory(as_json: bool, **options: Any) -> None:
    """Compute what the analysis of unit-clause predicts.

    By default: the highest ratio that it solves for each k, and the constants behind that.

    \b
    Examples:
      isat theory --k 3,4,10
      isat theory --ratio 2.0 --n 100000 --plot trace.png
      isat theory --xi 0:20:1 -o xi.csv
    """
    result = isat_engine.theory(**options)
    click.echo(json.dumps(result.to_dict()) if as_json else result)


def _value_lines(result: Result) -> list[str]:
    values = [] if result.values is None else result.values.tolist()
    return [f"{variable} {value!r}".removesuffix(".0") for variable, value in enumerate(values, 1)]


def main() -> NoReturn:
    run(isat, "isat", InputError)
