"""Reads `.isat` and DIMACS CNF. The header says which it is."""

import re
from collections.abc import Iterator
from io import BufferedReader
from itertools import chain
from typing import NamedTuple

import numpy as np

from isat_engine.errors import InputError
from isat_engine.formula import MAX_SIZE, Floats, Formula, Ints
from isat_engine.support.deadline import Deadline
from isat_engine.support.paths import PathName, as_path
from isat_engine.text.source import MAX_FAULTS, Block, Faults, Place, blocks, quoted
from isat_engine.text.words import Words

MAX_VARIABLES = 10**8  # a header costs a few bytes, and each variable that it declares costs memory
MAX_CLAUSES = 10**9
# A Boolean is true from here up, so that the 1/2 of a free step is one of its two values.
TRUE_FROM = 0.5

_EXPECTED_HEADER = "expected the header 'p isat VARIABLES CLAUSES' or 'p cnf VARIABLES CLAUSES'"
_TRAILER = re.compile(r"^[ \t]*%[ \t]*$", re.MULTILINE)


class Header(NamedTuple):
    boolean: bool
    variables: int
    clauses: int
    clauses_at: Place


class Part(NamedTuple):
    """The literals of one block."""

    ends: Ints  # for each clause that ends in the block, how many of its literals come before that
    variables: Floats  # counted from 1
    low: Floats
    high: Floats
    unfinished: Place | None = None  # the last literal, if its clause goes on


class Reading(NamedTuple):
    formula: Formula
    boolean: bool  # whether it was DIMACS


def load(path: PathName) -> Formula:
    """Read a `.isat` or DIMACS CNF file, gzipped or not. A DIMACS variable is true from 0.5 up."""
    return read_file(path, Deadline()).formula


def read_file(path: PathName, deadline: Deadline) -> Reading:
    file = as_path("path", path)
    try:
        with file.open("rb") as stream:
            return read(stream, str(file), deadline)
    except OSError as error:
        raise InputError(f"{file}: cannot read the file: {error.strerror or error}") from None


def read(stream: BufferedReader, name: str, deadline: Deadline) -> Reading:
    faults = Faults(name)
    header, body = _split_header(blocks(stream, faults), faults, deadline)
    starts, variables, low, high = [np.zeros(1, np.int32)], [], [], []
    literals, unfinished = 0, None
    for block in _before_trailer(body, faults) if header.boolean else body:
        deadline.check()
        words = Words(block, faults)
        part = (_dimacs_part if header.boolean else _isat_part)(words, header.variables)
        faults.raise_above(MAX_FAULTS)
        if literals + len(part.variables) > MAX_SIZE:
            raise faults.ending(block.place(0), f"a formula holds at most {MAX_SIZE:,} literals")
        starts.append((part.ends + literals).astype(np.int32))
        with np.errstate(invalid="ignore"):  # such a variable is among the faults
            variables.append((part.variables - 1).astype(np.int32))
        low.append(part.low)
        high.append(part.high)
        literals += len(part.variables)
        if len(words.values):
            unfinished = part.unfinished
    if unfinished:
        faults.add(unfinished, "the last clause does not end with 0; is the file cut short?")
    found = sum(map(len, starts)) - 1 + bool(unfinished)
    if found != header.clauses:
        faults.add(header.clauses_at, f"the header declares {header.clauses} clauses, but there are {found}")
    faults.raise_above(0)
    columns = (np.concatenate(starts), np.concatenate(variables), np.concatenate(low), np.concatenate(high))
    return Reading(Formula(header.variables, *columns), header.boolean)


def _split_header(
    text: Iterator[Block], faults: Faults, deadline: Deadline
) -> tuple[Header, Iterator[Block]]:
    for block in text:
        deadline.check()
        if line := re.search(r"\S.*", block.text):
            return _header(block, line, faults), chain([block.after(line.end())], text)
    raise faults.ending((1, 1), f"the file holds no formula: {_EXPECTED_HEADER}")


def _header(block: Block, line: re.Match[str], faults: Faults) -> Header:
    match = re.fullmatch(r"p\s+(isat|cnf)\s+(\S+)\s+(\S+)\s*", line[0], re.IGNORECASE)
    if not match:
        raise faults.ending(block.place(line.start()), f"{_EXPECTED_HEADER}, not {quoted(line[0])}")
    places = {group: block.place(line.start() + match.start(group)) for group in (2, 3)}
    for group, what, limit in ((2, "variables", MAX_VARIABLES), (3, "clauses", MAX_CLAUSES)):
        if not re.fullmatch(r"[0-9]{1,30}", match[group]) or int(match[group]) > limit:
            cause = f"the number of {what} must be a whole number from 0 to {limit:,}"
            faults.add(places[group], f"{cause}, not {quoted(match[group])}")
    faults.raise_above(0)
    return Header(match[1].lower() == "cnf", int(match[2]), int(match[3]), places[3])


def _before_trailer(body: Iterator[Block], faults: Faults) -> Iterator[Block]:
    """SATLIB's files end with a line `%` and a line `0`, which is no clause."""
    for block in body:
        if "%" in block.text and (trailer := _TRAILER.search(block.text)):
            yield Block(block.text[: trailer.start()], block.first_line)
            for rest in chain([block.after(trailer.end())], body):
                if extra := re.search(r"[^\s0]", rest.text):
                    raise faults.ending(
                        rest.place(extra.start()), "the formula goes on after the closing '%'"
                    )
            return
        yield block


def _isat_part(words: Words, n: int) -> Part:
    values, counts = words.values, words.per_line()
    line_ends = np.cumsum(counts)
    line_starts, lengths = line_ends - counts, counts // 3
    closed = (counts % 3 == 1) & (values[line_ends - 1] == 0)  # by a 0, as in DIMACS
    ragged = (counts % 3 != 0) & ~closed
    # A line with a word that is no number has its fault already.
    readable = ~np.isin(np.arange(len(counts)), line_ends.searchsorted(np.isnan(values).nonzero(), "right"))
    leftover = (line_starts + 3 * lengths)[ragged & readable]
    words.reject(leftover, "a literal is three numbers, 'variable low high', but the line ends too soon")
    lengths[ragged] = 0
    ends = np.cumsum(lengths)
    at = np.repeat(line_starts - 3 * (ends - lengths), lengths) + 3 * np.arange(lengths.sum())
    variables, low, high = values[at], values[at + 1], values[at + 2]
    words.reject(
        at[_undeclared(variables, n)], f"the variable must be a whole number from 1 to {n}, not {{}}"
    )
    outside = [(end < 0) | (end > 1) for end in (low, high)]
    for column, mask in enumerate(outside, 1):
        words.reject(at[mask] + column, "the end of an interval must lie within [0, 1], not at {}")
    reversed_at = at[(low > high) & ~outside[0] & ~outside[1]] + 1
    words.reject(reversed_at, "the interval is reversed: its low end {} lies above its high end")
    return Part(ends, variables, low, high)


def _dimacs_part(words: Words, n: int) -> Part:
    values = words.values
    closing = (values == 0) & ~np.signbit(values)  # "-0" comes from counting variables from 0
    at = np.flatnonzero(~closing)
    variables, true = np.abs(values[at]), (values[at] > 0).astype(np.float64)
    cause = f"a literal must be a whole number from 1 to {n}, or its negative, not {{}}"
    words.reject(at[_undeclared(variables, n)], cause)
    zeros = np.flatnonzero(closing)
    unfinished = words.place(len(values) - 1) if len(values) and not closing[-1] else None
    return Part(zeros - np.arange(len(zeros)), variables, true * TRUE_FROM, true, unfinished)


def _undeclared(variables: Floats, n: int) -> Ints:
    """Phrased so that NaN passes, since it has been reported."""
    return np.flatnonzero((variables < 1) | (variables > n) | (np.floor(variables) < variables))
