"""From a text file or a workbook to rows of cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from stochopt.engine.checks import quoted, unknown
from stochopt.problems.tables.choices import SEPARATORS, Choices
from stochopt.problems.tables.files import MAX_BYTES, decode, gunzipped
from stochopt.problems.tables.numbers import MISSING, UNCOMPUTED, is_number
from stochopt.problems.tables.times import TIME
from stochopt.problems.tables.workbook import read_sheets

_DECIMAL = re.compile(r"(?<![^ \t;|])[-−+]?[\d.'\xa0\u202f]*,\d[\d.eE+-]*(?![^ \t;|])")


def is_value(cell: str) -> bool:
    return is_number(cell) or bool(TIME.fullmatch(cell)) or cell.lower() in (UNCOMPUTED, "inf", "∞")


class Row(NamedTuple):
    line: int
    """Where it starts in the file, from 1."""
    cells: list[str]
    """Trimmed, and without the empty ones at the end."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def label(self) -> str:
        return next(filter(None, self.cells), "")

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def shape(self) -> frozenset[int]:
        """The columns in which it has numbers or times."""
        return frozenset(k for k, cell in enumerate(self.cells) if is_value(cell))

    @property
    def word(self) -> str:
        """The first cell that is neither a value nor a sign for a missing one."""
        return next((c for c in self.cells if not (is_value(c) or MISSING.fullmatch(c))), "")

    @property
    def is_comment(self) -> bool:
        """Labels such as #1 and #N/A open none."""
        first = self.cells[0]
        return first[:1] == "#" and not (MISSING.fullmatch(first) or re.match(r"# ?\d+\w?$", first))


def cells_of(rows: list[Row], column: int) -> list[str]:
    return [cells[column] if column < len(cells) else "" for _, cells in rows]


class Sheet(NamedTuple):
    rows: list[Row]
    """All that are not blank: titles, comments and the headings too."""
    choices: Choices
    separator: str = ""
    """Empty for a workbook. A space stands for any run of blanks."""
    notes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """Of this sheet, and then of all in its workbook."""
    last_is_quoted: bool = False

    @property
    def body(self) -> list[Row]:
        """The rows that the choices `header` and `lines` leave for the data."""
        header, spans = self.choices.header or 0, self.choices.spans()
        rows = [row for row in self.rows if row.line > header]
        return [r for r in rows if any(r.line in s for s in spans)] if spans else rows


def is_workbook(data: bytes | str) -> bool:
    return isinstance(data, bytes) and data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheet(
    data: bytes | str, choices: Choices | None = None, most: int = 0, limit: int = MAX_BYTES
) -> Sheet:
    """At `most` so many rows of pasted text or of a file, which has at most `limit` bytes."""
    data, choices = gunzipped(data, limit), choices or Choices()
    if isinstance(data, bytes) and is_workbook(data):
        return _read_workbook(data, choices, most)
    text, notes = decode(data, choices.encoding, limit)
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text = text[declared.end() - 1 :]
    given = SEPARATORS.get(choices.separator or "") or (declared and declared[1])
    separator = given or _separator(text)
    quotes = text.rstrip().rpartition("\n")[2].startswith('"')
    return Sheet(_rows(_split(text, separator), most), choices, separator, notes, (), quotes)


def _separator(text: str) -> str:
    # Titles and comments say nothing about the table, so the sample is its lines with digits.
    lines = re.findall(r"(?m)^[ \t]*+(?!# |#(?!\d)[^,;\t|\n]*$)(?=.*\d)(.*\S)", text[:20_000])
    lines = lines[-200:] or text.splitlines()[:1]  # there are only headings
    # CleverCSV would split `1,5 2,5` at its decimal commas, so those do not count.
    bare = [_DECIMAL.sub("0", line) if re.search(r"[ \t;|]", line) else line for line in lines]
    signs = [sign for sign in ";\t|," if 2 * sum(sign in line for line in bare) >= len(bare) > 0]
    if len(signs) < 2:
        return signs[0] if signs else " "
    import clevercsv

    dialect = clevercsv.Detector().detect("\n".join(bare), delimiters=signs)
    return (dialect and dialect.delimiter) or signs[0]


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        text = text.replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    last = line = 1
    try:
        for cells in reader:
            yield line, [*map(str.strip, cells)]
            last, line = line, reader.line_num + 1
    except csv.Error:
        raise ValueError(f"Line {line}: a cell is too long. Is a quote left open?") from None
    if line - last > 1 and text.split("\n", last - 1)[-1].count('"') % 2:
        raise ValueError(f"Line {last}: a quote is opened and never closed.")


def trimmed(lines: Iterable[tuple[int, list[str]]]) -> Iterator[Row]:
    for line, cells in lines:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _rows(lines: Iterable[tuple[int, list[str]]], most: int) -> list[Row]:
    rows = [*islice(trimmed(lines), most or None)]
    if rows and not any(row.cells[0] for row in rows):
        margin = min(row.cells.index(row.label) for row in rows)
        return [Row(line, cells[margin:]) for line, cells in rows]
    return rows


def _read_workbook(data: bytes, choices: Choices, most: int) -> Sheet:
    """The chosen sheet, or else the first visible one that has a table."""
    try:
        grids = read_sheets(data, choices.sheet)
    except MemoryError:
        raise ValueError("The workbook unpacks to too much. Save its table as CSV.") from None
    except Exception:  # whatever the parsers of zip and XML raise
        raise ValueError("This workbook is damaged or locked. Save its table as CSV.") from None
    if not grids or (choices.sheet and choices.sheet not in grids):
        raise unknown("sheet", choices.sheet, grids)
    sheets = {name: _rows(enumerate(grid, 1), most) for name, grid in grids.items()}
    tables = [name for name, rows in sheets.items() if sum(bool(r.shape) for r in rows[:200]) > 1]
    name = choices.sheet or (tables or [name for name in sheets if sheets[name]] or [*sheets])[0]
    note = f"Read the sheet {quoted(name)}, the first of {len(tables)} with a table."
    return Sheet(sheets[name], choices, "", (note,) * (len(tables) > 1), (name, *sheets))
