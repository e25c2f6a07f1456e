"""Plain tables: a row for each condition; columns `condition`, `clamp:NAME`, and measured components."""

import re
from dataclasses import replace
from fractions import Fraction

from biomodel.formats.data.columns import OFFER_NORMALIZE, Columns, in_units
from biomodel.formats.data.grid import Cell, Grid
from biomodel.formats.data.numerals import MISSING, Numerals, number_in, stretched
from biomodel.language.reader import Reader
from biomodel.language.scope import Scope
from biomodel.model.component import Component
from biomodel.model.experiment import Experiment, Measurement
from biomodel.model.interval import Interval
from biomodel.model.numbers import NUMBER, show
from biomodel.model.rule import Source
from biomodel.model.scenario import Clamp, Setting, clamp_to

CLAMP = re.compile(r"clamp\s*:(.*)", re.IGNORECASE | re.DOTALL)
CONDITION = re.compile(r"conditions?", re.IGNORECASE)

_INDEX = re.compile(r"|Unnamed: 0")  # how pandas and R head their row names
_OWN_NUMBER = re.compile(rf"(?<![\w.-]){NUMBER.pattern}(?![\w.-])")


def read_plain(grid: Grid, columns: Columns) -> list[Experiment]:
    return _Plain(grid, columns).read()


class _Plain:
    def __init__(self, grid: Grid, columns: Columns) -> None:
        self.grid, self.columns, self.faults = grid, columns, columns.faults
        self.reader = Reader(Scope(), columns.faults)
        self.numerals = Numerals(cell for row in grid.rows for cell in row)
        self._values: dict[tuple[str, bool, str], Interval | None] = {}

    def read(self) -> list[Experiment]:
        rows = self.grid.rows
        names = [f"condition {number}" for number in range(1, len(rows) + 1)]
        clamps: list[list[Clamp]] = [[] for _ in rows]
        measurements: list[list[Measurement]] = [[] for _ in rows]
        for place, head in enumerate(self.grid.header):
            cells = [row[place] for row in rows]
            names_rows = CONDITION.fullmatch(head.text) and head.text not in self.columns.model.components
            if names_rows or (place == 0 and _INDEX.fullmatch(head.text)):
                names = [" ".join(cell.text.split()) or name for cell, name in zip(cells, names, strict=True)]
            elif not head.text:
                if filled := next((cell for cell in cells if cell.text), None):
                    self.faults.add(*filled.error("this column has values but no name").faults)
            elif clamped := CLAMP.fullmatch(head.text):
                for index, component, interval, source in self._column(head, clamped[1], cells, "clamp"):
                    clamps[index].append(clamp_to(component, interval, source))
            else:
                for index, component, interval, source in self._column(head, head.text, cells, "measurement"):
                    measurements[index].append(Measurement(source, component.name, interval))
        return [
            Experiment(name, Setting(tuple(held)), tuple(measured))
            for name, held, measured in zip(names, clamps, measurements, strict=True)
        ]

    def _column(
        self, head: Cell, name: str, cells: list[Cell], kind: str
    ) -> list[tuple[int, Component, Interval, Source]]:
        matched = self.columns.match(head, [name], kind)
        if matched is None:
            return []
        component = matched[0]
        normalize = kind == "measurement" and self.columns.options.normalize
        largest = None if normalize else max(abs(component.range.low), abs(component.range.high))
        texts: dict[int, str] = {}
        for index, cell in enumerate(cells):
            self.columns.tick()
            if cell.text.lower() not in MISSING or component.level(cell.text):
                with self.faults.collecting():
                    texts[index] = self.numerals.plain(cell, largest)
        if normalize:
            texts = self._normalized(head, cells, texts, component)
        found = []
        for index, text in texts.items():
            self.columns.tick()
            cell = cells[index]
            with self.faults.collecting():
                if interval := self._value(cell, text, component, kind == "clamp"):
                    said = (
                        f"{component.name} {text}"
                        if re.match(r"[<>=≤≥]", text)
                        else f"{component.name} = {text}"
                    )
                    found.append((index, component, interval, cell.document.source(cell.offset, kind, said)))
        return found

    def _normalized(
        self, head: Cell, cells: list[Cell], texts: dict[int, str], component: Component
    ) -> dict[int, str]:
        """Numbers in bounds and intervals are scaled too; levels stay as they are."""
        numbers = {}
        for index, text in texts.items():
            with self.faults.collecting():
                numbers.update(
                    {found: Fraction(number_in(cells[index], found)) for found in _OWN_NUMBER.findall(text)}
                )
        if (scale := stretched(numbers.values())) is None:
            if numbers:
                self.columns.flat_readout(head)
            return {index: text for index, text in texts.items() if not _OWN_NUMBER.search(text)}
        least, spread = scale
        scaled = {
            text: show(in_units((value - least) / spread, component)) for text, value in numbers.items()
        }

        # The detection limit is often the minimum, and nothing lies below that.
        return {
            index: re.sub(
                r"^([<>])(?!=)", r"\1=", _OWN_NUMBER.sub(lambda found: scaled.get(found[0], found[0]), text)
            )
            for index, text in texts.items()
        }

    def _value(self, cell: Cell, text: str, component: Component, clamp: bool) -> Interval | None:
        numbers = [number_in(cell, found) for found in _OWN_NUMBER.findall(text)]
        if outside := [number for number in numbers if not component.range.holds(number)]:
            message = f"{show(outside[0])} is outside the range of {component.name}, {component.range}"
            raise cell.error(message, "" if clamp else OFFER_NORMALIZE)
        if NUMBER.fullmatch(text) and not (clamp and component.whole):
            return Interval.between(numbers[0], numbers[0])
        key = (component.name, clamp, text)
        if self._values.get(key) is None:
            word = {"true": "on", "false": "off"}.get(text.lower()) if not component.level(text) else None
            # A reading of 0.8 on a Boolean component is no whole level, and must not be rounded to one.
            graded = replace(component, whole=False) if numbers and not clamp else component
            self._values[key] = component.level(word or text) or self.reader.value(cell.passage(text), graded)
        interval = self._values[key]
        if interval and interval.empty:
            raise cell.error(
                f'"{text}" holds none of the whole levels of {component.name}, {component.range}'
            )
        return interval
