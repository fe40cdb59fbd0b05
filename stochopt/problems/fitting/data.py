"""A user's table, as named columns of numbers."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from stochopt.engine import Array
from stochopt.engine.checks import quoted
from stochopt.problems.formula.equation import plain_name
from stochopt.problems.tables.choices import Choices, Question
from stochopt.problems.tables.layout import find_table
from stochopt.problems.tables.numbers import MISSING, as_csv, cell_text
from stochopt.problems.tables.sheet import Row, Sheet, read_sheet
from stochopt.problems.tables.table import Reading, Table
from stochopt.problems.tables.times import TIME, read_times

_SPARE_ROWS, _MOST_CARRIED = 1000, 50
_UNIT = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\])\s*$|\s+/\s*\S.*$")


class Data:
    """A column is read only when it is asked for, so a fault in an unused one does no harm."""

    def __init__(self, table: Table) -> None:
        self.table, self.rows, self.headings = table, table.rows, table.headings
        self.names = ["x", "y"] if self.headings == ["", ""] else names_of(self.headings)
        self._columns: dict[int, tuple[str, Any]] = {}
        self._labels = dict(zip(self.names, self.headings, strict=True))

    @property
    def reading(self) -> Reading:
        """Of the columns that have been asked for."""
        return self.table.reading(self._columns)

    def heading(self, name: str) -> str:
        return " ".join(self._labels[name].split()) or name

    def column(self, name: str) -> Array:
        """NaN stands for a missing value."""
        if self.names.count(name) > 1:
            raise self.table.unclear(doubt=f"two columns are named {quoted(name)}.")
        if (place := self.names.index(name)) in self._columns:
            return self._columns[place][1]
        # Where only spaces separate, nothing tells which cell of a short row is the missing one.
        width = len(self.names) if self.table.sheet.separator == " " else place + 1
        cells = {line: row[place] for line, row in self.rows if len(row) >= width}
        if missing := {*filter(MISSING.fullmatch, cells.values())}:
            cells = {line: cell for line, cell in cells.items() if cell not in missing}
        if TIME.fullmatch(next(iter(cells.values()), "")):
            values, how = read_times(cells, self.table.sheet.choices.times)
            self.table.notes.append(f"{quoted(name)} is in {how}.")
            self._labels[name] = f"{name} ({how.split()[0]})"
        else:
            values = self.table.numbers(place).each([*cells.values()], cells, "a value")
        column = np.full(len(self.rows), np.nan)
        column[[row.line in cells for row in self.rows]] = values
        self._columns[place] = name, column
        return column

    def as_text(self) -> str:
        """The columns of numbers as a clean table. Notes say why others with one are left out."""
        columns, faults = {}, []
        numeric = sorted({column for row in self.rows for column in row.shape})
        if len(numeric) > _MOST_CARRIED:
            raise ValueError(f"A lesson takes at most {_MOST_CARRIED} columns of numbers.")
        for name in (self.names[column] for column in numeric if column < len(self.names)):
            try:
                columns[name] = self.column(name).tolist()
            except ValueError as error:
                if isinstance(error, Question):
                    raise
                faults.append(f"The column {quoted(name)} cannot be used. {error}")
        if len(columns) < 2:
            raise ValueError(faults[0] if faults else "The table needs two columns of numbers.")
        self.table.notes += faults[:3]
        return as_csv([*map(self.heading, columns)], zip(*columns.values(), strict=True))


def read_data(
    source: bytes | str, wanted: Iterable[str] = (), most: int = 0, choices: Choices | None = None
) -> Data:
    """From a file's bytes or pasted text. Two `wanted` names tell the headings from a title."""
    sheet, sought = read_sheet(source, choices, most and most + _SPARE_ROWS), {*wanted}
    table = find_table(sheet, lambda cells: max(len({*names_of(cells)} & sought) - 1, 0))
    if most and (len(table.rows) > most or len(sheet.rows) == most + _SPARE_ROWS):
        raise ValueError(f"A lesson takes at most {most:,} rows. Use `stochopt fit` for more.")
    return Data(table)


def from_frame(frame: Any, choices: Choices | None = None) -> Data:
    """From a pandas DataFrame. A named index counts as a column, and lines count rows from 1."""
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [Row(k, [*map(cell_text, row)]) for k, row in enumerate(cells, 1)]
    return Data(Table(Sheet(rows, choices or Choices()), None, [*map(str, frame.columns)], rows))


def names_of(headings: list[str]) -> list[str]:
    """As a model spells them: without the units, unless it takes them to tell two apart."""

    def name(heading: str) -> str:
        text = "_".join(re.findall(r"\w+", plain_name(heading[:200])))
        return f"_{text}" if text[:1].isdigit() else text

    short = [name(_UNIT.sub("", plain_name(heading[:200]))) for heading in headings]
    counts = Counter(short)
    return [
        (brief if brief and counts[brief] == 1 else name(heading)) or f"col{k + 1}"
        for k, (brief, heading) in enumerate(zip(short, headings, strict=True))
    ]
