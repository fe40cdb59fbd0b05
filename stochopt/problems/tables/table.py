"""A table that was found in a sheet, and the account of how it was read."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import chain, groupby
from typing import NamedTuple

from stochopt.engine.checks import listed, quoted
from stochopt.problems.tables.choices import SEPARATORS, Question
from stochopt.problems.tables.numbers import LARGEST, Numbers
from stochopt.problems.tables.sheet import Row, Sheet, cells_of

SHOWN = 200
PRINTER: ContextVar[Callable[[str], None] | None] = ContextVar("printer", default=None)
"""A command sets it, to print every reading."""
Used = Mapping[int, tuple[str, Sequence[object]]]
"""By column, its role and its values."""


class Reading(NamedTuple):
    summary: tuple[str, str]
    """What was read and how; what was left out or assumed."""
    notes: tuple[str, ...]
    """Those parts of it that deserve a warning."""
    headings: list[str]
    lines: list[int]
    used: Used
    left_out: list[Row]


def report(reading: Reading | None, notes: Iterable[str] = (), prefix: str = "") -> None:
    """For callers that have no page: a command prints the reading, and Python gets warnings."""
    printer = PRINTER.get()
    for note in (*((reading.summary if printer else reading.notes) if reading else ()), *notes):
        printer(prefix + note) if printer else warnings.warn(prefix + note, stacklevel=3)


def spans_of(rows: list[Row]) -> list[str]:
    """Their lines, as in 2-9 and 12."""
    runs = ([*run] for _, run in groupby(enumerate(rows), lambda pair: pair[1].line - pair[0]))
    return [f"{run[0][1].line}" + f"-{run[-1][1].line}" * (len(run) > 1) for run in runs]


def _lines(rows: list[Row]) -> str:
    return f"line{'s' * (len(rows) > 1)} {listed(spans_of(rows), 8)}"


@dataclass
class Table:
    sheet: Sheet
    header: Row | None
    headings: list[str]
    """One for each column; empty where there is none."""
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    formats: set[str] = field(default_factory=set)

    def numbers(self, *columns: int, more: Sequence[str] = ()) -> Numbers:
        """What reads the cells of these columns, and any `more` of their kind."""
        cells = [*chain(*(cells_of(self.rows, column) for column in columns), more)]
        others = (cell for row in self.rows for cell in row.cells)
        return Numbers(cells, others, self.sheet.choices.decimal, self.formats, self.notes)

    def column(self, column: int, what: str, largest: float = LARGEST) -> list[float]:
        number = self.numbers(column)
        return number.each(number.cells, (row.line for row in self.rows), what, largest)

    def names(self, column: int | None) -> list[str]:
        """A row that has none gets its number."""
        given = ("" if column is None else row.cell(column) for row in self.rows)
        return [name or str(number) for number, name in enumerate(given, 1)]

    @property
    def left_out(self) -> list[Row]:
        taken = {row.line for row in (*self.rows, self.header) if row}
        return [row for row in self.sheet.rows if row.line not in taken]

    def note_unused(self, used: Iterable[int]) -> None:
        unused = sorted({*range(len(self.headings))} - {*used})
        if headings := [quoted(self.headings[k]) for k in unused if self.headings[k]]:
            self.notes.append(f"No use was made of {listed(headings, 6)}.")

    def unclear(self, answers: Mapping[str, str] = {}, doubt: str = "") -> Question:
        """The question of what the columns are."""
        row = self.header or self.rows[0]
        doubt = doubt or f"what are the columns of {quoted(row.text)}?"
        return Question(f"Line {row.line}: {doubt}", "columns", answers, row.cells)

    def reading(self, used: Used, what: str = "{}") -> Reading:
        """`what` describes the table, with a place for the roles."""
        sheet, out, rows = self.sheet, self.left_out, self.rows
        used = {k: (used[k][0], used[k][1][:SHOWN]) for k in sorted(used)}
        names = {k: quoted(h) if h else f"column {k + 1}" for k, h in enumerate(self.headings)}
        roles = [f"{names[k]} as {r}".removeprefix(f"'{r}' as ") for k, (r, _) in used.items()]
        form = [f"split at {name}s" for name, sign in SEPARATORS.items() if sign == sheet.separator]
        form += [*(f"sheet {quoted(name)}" for name in sheet.names[:1]), *sorted(self.formats)]
        read = f"Read {_lines(rows)}: {what.format(listed(roles, 8, 80))}; {', '.join(form)}"
        texts = f": {listed([quoted(row.text, 30) for row in out], 3)}"
        left = f"Left out {_lines(out)}{texts}." if out else "Every line was read."
        # Titles and units are no loss, so Python is warned only of lines that may have been data.
        lost = any(row.line > rows[0].line or len(row.shape) > 1 for row in out)
        notes, lines = (*sheet.notes, *self.notes), [row.line for row in rows[:SHOWN]]
        summary = (f"{read.rstrip('; ')}.", " ".join([left, *notes]))
        return Reading(summary, (left,) * lost + notes, self.headings, lines, used, out[:SHOWN])
