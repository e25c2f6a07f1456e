"""Writes a model as 3-iSAT, with comments that lead back to its components and rules."""

from collections.abc import Iterator
from dataclasses import replace
from io import BufferedReader, BytesIO
from itertools import groupby

from biomodel.compiler.clauses import Compiled, compile_model
from biomodel.compiler.three_isat import ThreeIsat, to_three_isat
from biomodel.formats.losses import Draft, losses
from biomodel.formats.rereading import unfaithful
from biomodel.model.edit import Edits, edited_rules
from biomodel.model.errors import printable, shorten
from biomodel.model.model import Model
from isat_engine.support.deadline import Deadline
from isat_engine.text.reading import read
from isat_engine.text.writing import isat_text

_LONGEST_RULE = 200  # characters in a comment


def isat_draft(model: Model, edits: Edits) -> Draft:
    edited = replace(model, rules=tuple(edited_rules(model.rules, edits)))
    compiled = compile_model(edited, (), Deadline())
    three = to_three_isat(compiled.circuit.encoding, compiled.blocks)
    comments = [model.name, *_variables(compiled, three), *_clauses(compiled, three)]
    text = "".join(isat_text(three.formula, map(printable, comments)))
    again = read(BufferedReader(BytesIO(text.encode())), "<.isat>", Deadline()).formula
    if (again.n, again.m) != (three.formula.n, three.formula.m):
        raise unfaithful(".isat")
    return Draft(text, tuple(losses(model, ".isat", ("the model's name", "rule labels"))))


def _variables(compiled: Compiled, three: ThreeIsat) -> Iterator[str]:
    yield "Each component is a variable. Of its s cells, counted from 0, cell j lies at [j/s, (j + 1/2)/s]"
    yield "and the last reaches 1. A value in a gap stands for either neighbour."
    for name, position in compiled.position.items():
        cells = compiled.cells[position]
        yield f"variable {position + 1}: {name}; cells: {' '.join(map(str, cells))}"
    if three.formula.n > len(compiled.cells):
        yield f"{_numbered('variable', len(compiled.cells), three.formula.n)}: helpers"


def _clauses(compiled: Compiled, three: ThreeIsat) -> Iterator[str]:
    done = 0
    for rule, run in groupby(compiled.blocks[block].rule for block in three.block_of.tolist()):
        first, done = done, done + sum(1 for _ in run)
        source = rule.source
        label = f"{source.label}: " if source.label and not source.text.startswith(source.label) else ""
        text = shorten(label + source.text, _LONGEST_RULE)
        yield f"{_numbered('clause', first, done)}: {source.place}: {text}"


def _numbered(noun: str, before: int, last: int) -> str:
    return f"{noun} {last}" if last == before + 1 else f"{noun}s {before + 1} to {last}"
