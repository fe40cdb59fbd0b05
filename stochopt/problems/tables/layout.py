"""Where a table's headings and rows are, among the titles and the notes of a sheet."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import pairwise, takewhile, zip_longest

from stochopt.engine.checks import quoted
from stochopt.problems.tables.blocks import find_rows
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.numbers import MISSING, is_number
from stochopt.problems.tables.sheet import Row, Sheet, is_value
from stochopt.problems.tables.table import Table

MAX_COLUMNS, HEAD_ROOM = 1000, 500
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_UNIT = re.compile(r"[nµμumck]?(m|s|g|l|L|M|V|A|W|N|J|Hz|Pa|mol)|min|h|K|deg|rad|\W.*|.*/.*|")
_ADVICE = {",": " With decimal commas, separate by semicolons.", " ": " Quote a text with spaces."}
Knows = Callable[[list[str]], int]


def find_table(sheet: Sheet, knows: Knows, least: int = 2) -> Table:
    """A row has at `least` so many numbers. `knows` is above 0 for headings that are sought."""
    choices, spaced, spans = sheet.choices, sheet.separator == " ", sheet.choices.spans()
    every = _with_whole_names(sheet.rows) if spaced else sheet.rows
    for row in (row for row in every if len(row.cells) > MAX_COLUMNS):
        raise ValueError(f"Line {row.line} has more columns than the limit of {MAX_COLUMNS:,}.")
    rows = [r for r in every if r.line > (choices.header or 0) and any(r.line in s for s in spans)]
    head = [row for row in rows[:HEAD_ROOM] if row.cells[1:] and len(row.shape) >= least]
    if not (head := [row for row in head if not row.is_comment] or head):
        cells = ((k, cell) for k, row in rows[:HEAD_ROOM] for cell in row if not is_value(cell))
        odd = (f" Line {k} has {quoted(cell)}." for k, cell in cells if re.match(r"\W?\d", cell))
        advice = "It needs columns of plain numbers, with any units in the headings."
        raise ValueError(f"No table was found. {advice}{next(odd, '')}")
    counts = Counter(row.shape for row in head)
    usual = max(counts, key=lambda shape: (counts[shape], len(shape)))
    full = [row for row in head if usual <= row.shape]

    if choices.header is None:
        above = [row for row in every if row.line < full[0 if choices.lines else -1].line]
        header = _header(above[-2 * HEAD_ROOM :], full, knows, sheet)
    else:
        header = next((_headings(row, spaced) for row in every if row.line == choices.header), None)
    start = header.line + 1 if header else full[0].line
    for upper, row in () if header else reversed([*pairwise(rows[:HEAD_ROOM])]):
        if upper.line + 1 == row.line == start and len(upper.cells) == len(row.cells):
            start = upper.line  # a first row that is merely damaged is no title
    rows = find_rows([row for row in rows if row.line >= start], usual, header, bool(choices.lines))
    return _named(Table(sheet, header, [*header.cells] if header else [], rows), usual)


def words_of(heading: str) -> list[str]:
    """In small letters, without accents or what follows a bracket, for looking up its role."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*", "", heading[:200]))
    plain = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l"))
    return re.findall("[a-z0-9]+", re.sub("[\u0300-\u036f]", "", plain))


def _with_whole_names(rows: list[Row]) -> list[Row]:
    """Between spaces, rejoins New and York where other rows have a name of one word."""
    data = (row for row in rows if not row.is_comment and all(map(is_value, row.cells[-2:])))
    words = {line: len([*takewhile(lambda c: not is_value(c), cells)]) for line, cells in data}
    if len({*words.values()} - {0}) < 2:
        return rows
    cuts = ((line, cells, words.get(line) or 1) for line, cells in rows)
    return [Row(line, [" ".join(cells[:cut]), *cells[cut:]]) for line, cells, cut in cuts]


def _header(rows: list[Row], full: list[Row], knows: Knows, sheet: Sheet) -> Row | None:
    """The row with the most headings that are sought, or else the last that could be headings."""
    spaced, first = sheet.separator == " ", full[0]
    usual = frozenset.intersection(*(row.shape for row in full))
    rows = [_headings(row, spaced) for row in rows if row.cells[1:] and not usual <= row.shape]
    fitting = [row for row in rows if not spaced or 0 <= len(first.cells) - len(row.cells) <= 1]
    for among in (fitting, rows):
        if top := max((knows(row.cells) for row in among), default=0):
            best = [row for row in among if knows(row.cells) == top]
            valued = (r.line for r in sheet.rows if r.line > best[0].line and len(r.shape) > 1)
            end = first.line if sheet.choices.lines else next(valued, first.line)
            return [best[0], *(row for row in best if row.line < end)][-1]
    names = {cell for row in full for cell in row.cells if not is_value(cell)}
    found: list[Row] = []
    for row in (row for row in fitting if row.line < first.line and row.label not in names):
        shift = spaced and len(row.cells) < len(first.cells)
        over = [cell for k, cell in enumerate(row.cells, shift) if k in usual]
        over = [cell for cell in over if not MISSING.fullmatch(cell)]
        numbered = 0 in usual and row.label[:1].isalpha() and len(over) > 2 and not found
        found += [row] * (sum(not is_value(c) for c in over) >= min(2, len(usual)) or numbered)
    units = len(found) > 1 and all(map(_UNIT.fullmatch, found[-1].cells))
    return found[-1 - units] if found else None


def _headings(row: Row, spaced: bool) -> Row:
    """Between spaces, a unit is a cell of its own, and so is a sign that opens the line."""
    cells: list[str] = []
    for cell in row.cells[spaced and (row.cells[0] in ("#", "%") or row.cells[0].endswith(":")) :]:
        if spaced and cells and _BRACKETED.fullmatch(cell) and not _BRACKETED.search(cells[-1]):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell if cells else cell.lstrip("#% "))
    return Row(row.line, cells)


def _named(table: Table, usual: frozenset[int]) -> Table:
    """With a heading for each column. Cells that may stand under the wrong one are a question."""
    sheet, rows, headings = table.sheet, table.rows, table.headings
    widths, count = sorted(len(row.cells) for row in rows), len(headings)
    middle, spaced, stray = widths[len(widths) // 2], sheet.separator == " ", []
    if given := sheet.choices.columns:
        pairs = zip_longest(map(str.strip, given.split(",")), headings, fillvalue="")
        headings, count = ["" if new == "-" else new or old for new, old in pairs], 0
    elif sheet.separator and count and widths[0] == widths[-1] == count + 1:
        firsts = {row.cells[0] for row in rows}
        if sheet.last_is_quoted or (not spaced and 0 not in usual and count in usual):
            headings.insert(0, "")
            table.notes.append("The first column has no heading, and was read as R's row names.")
        elif len(firsts) == len(rows) and (0 not in usual or all(map(str.isdecimal, firsts))):
            stray = rows
    width = max(len(headings), 0 if count else middle, 0 if sheet.separator else widths[-1])
    stray = stray or [row for row in rows if any(map(is_number, row.cells[width:]))]
    for line, cells in (stray or rows * (spaced and widths[-1] < count))[:1]:
        doubt = f"Line {line} has {len(cells)} cells, but there are {width} columns."
        raise Question(doubt + _ADVICE.get(sheet.separator, ""), "columns", row=cells)
    table.headings = headings + [""] * (width - len(headings))
    return table
