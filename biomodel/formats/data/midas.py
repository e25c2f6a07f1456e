"""MIDAS tables: `TR:` treatments, `DA:` times and `DV:` values, as CellNOpt uses them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from statistics import mean

from biomodel.formats.data.columns import OFFER_NORMALIZE, Columns, in_units
from biomodel.formats.data.grid import Cell, Grid, Row
from biomodel.formats.data.numerals import Numerals, stretched
from biomodel.model.component import Component
from biomodel.model.errors import shorten, skeleton, suggest
from biomodel.model.experiment import Experiment, Measurement
from biomodel.model.interval import Interval
from biomodel.model.numbers import ONE, show
from biomodel.model.scenario import Setting, clamp_to

HEADING = re.compile(r"(TR|DA|DV|ID)\s*:\s*(.*)", re.IGNORECASE | re.DOTALL)

_ROLE = re.compile(r"(.*?)\s*:\s*(cell\s*-?(?:line|type)s?|stimul(?:i|us)|inhibitors?)", re.IGNORECASE)
_PLACEHOLDERS = {"nocyto", "noinhib", "nolig", "nostim"}
_BEAD = re.compile(r"\s*\([0-9]+\)$")  # Luminex exports add the bead's number to a readout

Key = tuple[int, ...]  # the columns of the treatments that were applied


@dataclass(frozen=True)
class _Treatment:
    name: str
    component: Component | None
    inhibits: bool


def read_midas(grid: Grid, columns: Columns) -> list[Experiment]:
    return _Midas(grid, columns).read()


class _Midas:
    def __init__(self, grid: Grid, columns: Columns) -> None:
        self.header, self.columns, self.faults, self.options = (
            grid.header,
            columns,
            columns.faults,
            columns.options,
        )
        self.numerals = Numerals(cell for row in grid.rows for cell in row)
        self.cell_lines: dict[str, int] = {}
        self.treatments: dict[int, _Treatment] = {}
        self.times: dict[str, int] = {}
        self.readouts: dict[int, tuple[str, Component]] = {}
        for place, head in enumerate(grid.header):
            self._classify(place, head, any(row[place].text for row in grid.rows))
        with self.faults.collecting():
            self.rows = self._of_one_cell_line(grid.rows)
        self.faults.raise_any()

    def read(self) -> list[Experiment]:
        groups: dict[Key, list[Row]] = {}
        for row in self.rows:
            with self.faults.collecting():
                groups.setdefault(
                    tuple(place for place in self.treatments if self._applied(row[place])), []
                ).append(row)
        measured: dict[Key, list[Measurement]] = {}
        seen_times: set[Decimal] = set()
        for place, (name, component) in self.readouts.items():
            with self.faults.collecting():
                timed = self._timed(groups, place, name)
                seen_times.update(time for time, _, _ in timed)
                for key, (cell, fraction) in self._means(timed, place, measured).items():
                    value = in_units(fraction, component)
                    source = cell.document.source(
                        cell.offset, "measurement", f"{component.name} = {float(value):.6g}"
                    )
                    measured[key].append(Measurement(source, component.name, Interval.between(value, value)))
        self.faults.raise_any()
        if self.options.time is not None and not measured and seen_times:
            known = ", ".join(map(show, sorted(seen_times)))
            raise self.header[0].error(
                f"nothing was measured at time {show(self.options.time)}", f"The times are {known}."
            )
        if dropped := [key for key in groups if key not in measured]:
            when = "the last time point" if self.options.time is None else f"time {show(self.options.time)}"
            names = shorten("; ".join(map(self._name, dropped)), 300)
            message = f"{len(dropped)} condition(s) not measured at {when} are left out (see --time): {names}"
            self.columns.notices.append(groups[dropped[0]][0][0].notice("condition left out", message))
        return [
            Experiment(self._name(key), self._setting(key, rows[0]), tuple(measured[key]))
            for key, rows in groups.items()
            if key in measured
        ]

    def _classify(self, place: int, head: Cell, filled: bool) -> None:
        heading = HEADING.fullmatch(head.text)
        if heading is None:
            if filled and head.text and skeleton(head.text) not in _PLACEHOLDERS:
                message = (
                    f'the column "{head.text}" is ignored: MIDAS columns begin with TR:, DA:, DV: or ID:'
                )
                self.columns.notices.append(head.notice("ignored column", message))
            return
        kind, name = heading[1].upper(), heading[2]
        if kind == "DA":
            self.times[name.casefold()] = place
        elif kind == "DV" and (found := self.columns.match(head, [name, _BEAD.sub("", name)], "measurement")):
            self.readouts[place] = (name, found[0])
        elif kind == "TR":
            name, role = (parts[1], parts[2].lower()) if (parts := _ROLE.fullmatch(name)) else (name, "")
            if role.startswith("cell"):
                self.cell_lines[name] = place
            elif skeleton(name) not in _PLACEHOLDERS:
                target = [name[:-1]] if name.endswith("i") and not role.startswith("stim") else []
                component, spelling = self.columns.match(head, [name, *target]) or (None, name)
                self.treatments[place] = _Treatment(
                    name, component, role.startswith("inhib") or spelling != name
                )

    def _of_one_cell_line(self, rows: list[Row]) -> list[Row]:
        by_line = {
            name: own
            for name, place in self.cell_lines.items()
            if (own := [row for row in rows if re.fullmatch(r"1([.,]0*)?", row[place].text)])
        }
        wanted, head = self.options.cell_line, self.header[0]
        if wanted is not None:
            matching = [name for name in by_line if name.casefold() == wanted.casefold()]
            if wanted not in by_line and len(matching) != 1:
                raise head.error(
                    f'the table has no cell line "{wanted}"', suggest(wanted, by_line, "cell lines")
                )
            return by_line.get(wanted) or by_line[matching[0]]
        if len(by_line) > 1:
            raise head.error(
                f"the table holds several cell lines: {', '.join(by_line)}", "Pick one with --cell-line."
            )
        for name, own in by_line.items():
            if len(own) < len(rows):
                message = f"{len(rows) - len(own)} row(s) that are not of the cell line {name} are left out"
                self.columns.notices.append(head.notice("rows left out", message))
            return own
        return rows

    def _applied(self, cell: Cell) -> bool:
        if cell.text.lower() in ("true", "false"):
            return cell.text.lower() == "true"
        dose = self.numerals.number(cell)
        if dose not in (None, 0, 1):
            raise cell.error(
                f"a treatment is 1, 0 or blank, not {cell.text}",
                "For doses, use a plain table with clamp:NAME.",
            )
        return dose == 1

    def _timed(self, groups: dict[Key, list[Row]], place: int, name: str) -> list[tuple[Decimal, Key, Cell]]:
        """A readout's cells, each with its time and its condition."""
        clock = self.times.get(name.casefold(), self.times.get("all"))
        if clock is None:
            raise self.header[place].error(
                f"there is no column DA:{name} or DA:ALL to give this readout's times"
            )
        timed = []
        for key, rows in groups.items():
            self.columns.tick()
            for row in rows:
                if (time := self.numerals.number(row[clock])) is not None:
                    timed.append((time, key, row[place]))
                elif self.numerals.number(row[place]) is not None:
                    raise row[clock].error(f"the time of {name} is missing")
        return timed

    def _means(
        self, timed: list[tuple[Decimal, Key, Cell]], place: int, measured: dict[Key, list[Measurement]]
    ) -> dict[Key, tuple[Cell, Fraction]]:
        """Replicates averaged, as fractions of the range. Conditions seen at that time enter `measured`."""
        wanted, normalize = self.options.time, self.options.normalize
        wanted = max((time for time, _, _ in timed), default=None) if wanted is None else wanted
        replicates: dict[Key, list[tuple[Cell, Fraction]]] = {}
        for _, key, cell in (entry for entry in timed if entry[0] == wanted):
            measured.setdefault(key, [])
            if (value := self.numerals.number(cell, None if normalize else ONE)) is None:
                continue
            if not normalize and not 0 <= value <= 1:
                message = f"{cell.text} in {self.header[place].text} is outside the range [0, 1]"
                raise cell.error(message, OFFER_NORMALIZE)
            replicates.setdefault(key, []).append((cell, Fraction(value)))
        means = {key: (own[0][0], mean(value for _, value in own)) for key, own in replicates.items()}
        if not normalize or not means:
            return means
        if (scale := stretched(value for _, value in means.values())) is None:
            self.columns.flat_readout(self.header[place])
            return {}
        return {key: (cell, (value - scale[0]) / scale[1]) for key, (cell, value) in means.items()}

    def _name(self, key: Key) -> str:
        return " + ".join(self.treatments[place].name for place in key) or "untreated"

    def _setting(self, key: Key, row: Row) -> Setting:
        """An inhibitor wins over a stimulus of the same component."""
        clamps = {}
        for place, treatment in sorted(self.treatments.items(), key=lambda item: item[1].inhibits):
            if (component := treatment.component) and (place in key or not treatment.inhibits):
                raised = place in key and not treatment.inhibits
                text = f"{component.name} = {show(component.range.high) if raised else 'off'}"
                source = row[place].document.source(row[place].offset, "clamp", text)
                clamps[component.name] = clamp_to(
                    component, component.top if raised else component.levels["off"], source
                )
        return Setting(tuple(clamps.values()))
