"""Where a table's headings and rows are, among titles and notes. A second block is a question."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import pairwise, zip_longest

import numpy as np

from stochopt.engine.checks import listed, quoted
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.numbers import MISSING, Numbers, is_number
from stochopt.problems.tables.sheet import Row, Sheet, is_value
from stochopt.problems.tables.table import Table

MAX_COLUMNS, HEAD_ROOM = 1000, 500
_BRACKETED = re.compile(r"[(\[].*[)\]]")
_UNIT = re.compile(r"[nµμumck]?(m|s|g|l|L|M|V|A|W|N|J|Hz|Pa|mol)|min|h|K|deg|rad|\W.*|.*/.*|")
_ADVICE = {",": " With decimal commas, separate by semicolons.", " ": " Quote a text with spaces."}
# In English, Czech, Polish and German. The lesser words may also be names, such as Max or SE.
_WORD = (
    r"(?:sub)?totals?|sums?|means?|averages?|avg|median|deviation|variance|minimum|maximum"
    r"|st(?:d|andard)?\.? ?(?:dev|err|error)|celkem|součet|průměr|odchylka|suma|razem|średnia"
    r"|odchylenie|summe|gesamt|mittelwert|standardabweichung"
)
_LESSER = r"grand|values?|standard|error|std?|s\.?[de]\.?m?|min|max|range|slope|count|n|směrodatná"
SUMMARY = re.compile(rf"(?:(?:{_LESSER})\W+)?(?:{_WORD})(?:\W+(?:{_LESSER}))?\W*", re.IGNORECASE)
_MENTION, _HINT = (re.compile(rf"\b(?:{each})\b", re.I) for each in (_WORD, f"{_WORD}|{_LESSER}"))
Shape = frozenset[int]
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
    rows = _rows([row for row in rows if row.line >= start], usual, header, bool(choices.lines))
    return _named(Table(sheet, header, [*header.cells] if header else [], rows), usual)


def words_of(heading: str) -> list[str]:
    """In small letters, without accents or what follows a bracket, for looking up its role."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"[(\[].*", "", heading[:200]))
    plain = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l"))
    return re.findall("[a-z0-9]+", re.sub("[\u0300-\u036f]", "", plain))


def _with_whole_names(rows: list[Row]) -> list[Row]:
    """Between spaces, rejoins New and York where other rows have a name of one word."""
    data = (row for row in rows if not row.is_comment and all(map(is_value, row.cells[-2:])))
    words = {row.line: min(row.shape) for row in data}
    joins = len({*words.values()} - {0}) > 1
    cuts = ((line, cells, words.get(line) or 1) for line, cells in rows)
    return [Row(k, [" ".join(cells[:n]), *cells[n:]]) for k, cells, n in cuts] if joins else rows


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
        if shift and not (sheet.last_is_quoted or (0 in usual and row.line == first.line - 1)):
            continue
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


def _rows(rows: list[Row], usual: Shape, header: Row | None, chosen: bool) -> list[Row]:
    """`usual` is the shape of most. If the user has `chosen` the lines, there is no question."""
    data: list[Row] = []
    starts, parted, summed = [], False, False
    tagged = chosen or all(row.cells[0][:1] == "#" for row in rows)
    for place, (row, after) in enumerate(pairwise(rows + rows[-1:])):
        own, blanks = row.shape, max(row.line - rows[place - 1].line - 1, 0)
        words = [cell for k, cell in enumerate(row.cells) if cell and k not in own]
        label = "" if not words or MISSING.fullmatch(words[0]) else words[0]
        if row.is_comment or (row.cells[0][:1] == label[:1] == "#" and 0 in usual):
            # `#A1,2,4` may be a row with a label, or one that was commented out.
            labelled = usual <= own and label[:2].strip() != "#"
            if not (labelled and (tagged or re.search(r"\d", label))):
                parted |= blanks > 0 and 0 in usual
                continue
            parted |= not tagged
        dashes = not own and all(map(MISSING.fullmatch, row.cells))
        if not own and (re.fullmatch(r":?[-=_]{3,}:?", row.cells[-1]) or (dashes and not data)):
            continue  # a line drawn across the table, or dashes in place of units
        section = len(row.cells) == len(rows[0].cells) == 1
        repeated = header and row.cells == header.cells
        if repeated or (not own and (section or not _is_unfilled(row, usual, blanks > 0))):
            parted = True
            continue
        if data and not chosen:
            if (SUMMARY.fullmatch(label) and not words[1:]) or (summed and _HINT.search(label)):
                parted = summed = True
                continue
            if parted and label and not usual <= own:
                continue  # a note under the table
            if (left := len(rows) - place) <= (10 if len(data) < 2000 else 1):
                set_apart = blanks > 0 and left < min(len(data), 5) and not words[1:]
                parted |= _may_be_a_footer(row, label, data, set_apart)
            if row.line > data[-1].line + 1 and len(usual) > 1:  # a second run starts again
                old, new = ([r.cell(min(usual)) for r in two] for two in (data[:2], (row, after)))
                parted |= (old == new and len({*new}) == 2) or (blanks > 1 and 0 in usual)
        starts += [len(data)] * (not data or (parted and not chosen))
        data.append(row)
        parted = summed = False
    if not data:
        raise ValueError("No row of the table has numbers.")
    if starts[1:]:
        blocks = [data[a:b] for a, b in pairwise([*starts, len(data)])]
        spans = {f"{b[0].line}-{b[-1].line}": f"those from {quoted(b[0].text, 24)}" for b in blocks}
        answers = dict([*spans.items()][:4]) | ({",".join(spans): "all"} if len(spans) < 30 else {})
        doubt = f"The rows fall into blocks, on lines {listed([*spans], 4)}. Which are the table?"
        raise Question(doubt, "lines", answers)
    return data


def _is_unfilled(row: Row, usual: Shape, apart: bool) -> bool:
    """Whether a row with no numbers belongs to the table, as `A,B,far` and `C,n/a,n/a` do."""
    words, width = sum(not MISSING.fullmatch(row.cell(k)) for k in usual), len(row.cells)
    named = 0 not in usual and all(map(row.cell, range(min(usual)))) and ":" not in row.label
    if words:
        return named and not apart and words == 1 and width > max(usual)
    return width > min(usual) or (named and not apart and (width > 1 or " " not in row.label))


def _may_be_a_footer(row: Row, label: str, data: list[Row], set_apart: bool) -> bool:
    """By its label, or because it has the sums or the means of the columns above."""
    cells = [each.cell(row.cells.index(label) if label else 0) for each in (*data[-99:], row)]
    *above, size = (0 if is_value(cell) else len(re.sub(r"\d+", "0", cell)) for cell in cells)
    new = bool(label) and not any(label in each.cells for each in data[-99:])
    hinted, odd = new and _HINT.search(label), {*above} != {size}
    out_of_series = odd and len({*above}) == 1 < len(data) - 1
    if new and (_MENTION.search(label) or (set_apart and (hinted or out_of_series))):
        return True
    columns = [k for k, cell in enumerate(row.cells) if is_number(cell)]
    # The more a row looks like a footer, the more statistics it is compared with.
    tried = 5 if hinted else 2 if set_apart or odd or not label.isascii() else 1
    if len(data) < 3 + (tried == 1) or len(columns) < 1 + (tried < 5):
        return False
    number = Numbers(decimal="comma" if "," in "".join(map(row.cell, columns)) else "point")
    fits = np.ones(tried, bool)
    for k in (k for k in columns if fits.any()):
        *values, own = (number(r.cell(k), 0) for r in (*data, row) if is_number(r.cell(k)))
        with np.errstate(all="ignore"):
            spread = np.std(values := values if values[2:] else [0, 0], ddof=1)
            known = np.array([sum(values), np.mean(values), spread, min(values), max(values)])
            fits &= np.abs(known - own)[:tried] < spread / 100
    return bool(fits.any())


def _named(table: Table, usual: Shape) -> Table:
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
