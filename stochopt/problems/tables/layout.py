"""Where a table's headings and rows are, among titles and notes. A second block is a question."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Container, Mapping
from itertools import pairwise, zip_longest

from stochopt.engine.checks import listed, quoted
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.footers import HINT, SUMMARY, odd_rows
from stochopt.problems.tables.numbers import MISSING, is_number
from stochopt.problems.tables.sheet import Row, Sheet, is_value
from stochopt.problems.tables.table import Table, spans_of

MAX_COLUMNS, HEAD_ROOM = 1000, 500
_FILLERS = {"km", "m", "mi", "miles", "min", "deg", "degrees", "coord", "coordinate"}
_UNIT = re.compile(r"[nµμumck]?(m|s|g|l|L|M|V|A|W|N|J|Hz|Pa|mol)|min|h|K|deg|rad|\W.*|.*/.*|")
_RULE = re.compile(r":?[-=_]{3,}:?")
_ADVICE = {",": " With decimal commas, separate by semicolons.", " ": " Quote a text with spaces."}
_DIGITS = str.maketrans("123456789", "0" * 9)
Shape = frozenset[int]
Knows = Callable[[list[str]], int]
Columns = dict[str, list[int]]


def find_table(sheet: Sheet, knows: Knows, least: int = 2) -> Table:
    """A row has at `least` so many numbers. `knows` is above 0 for headings that are sought."""
    choices, spaced = sheet.choices, sheet.separator == " "
    sheet = sheet._replace(rows=_with_whole_names(sheet.rows)) if spaced else sheet
    every, rows = sheet.rows, sheet.body
    if wide := next((row for row in every if len(row.cells) > MAX_COLUMNS), None):
        raise ValueError(f"Line {wide.line} has more columns than the limit of {MAX_COLUMNS:,}.")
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
        above = every[: every.index(full[0 if choices.lines else -1])]
        del above[HEAD_ROOM:-HEAD_ROOM]
        header = _header(above, full, knows, sheet)
    else:
        header = next((_headings(row, spaced) for row in every if row.line == choices.header), None)
    start = header.line + 1 if header else full[0].line
    for upper, row in () if header else reversed([*pairwise(rows[:HEAD_ROOM])]):
        if upper.line + 1 == row.line == start and len(upper.cells) == len(row.cells):
            start = upper.line  # a first row that is merely damaged is no title
    blocks = _blocks([row for row in rows if row.line >= start], usual, header, bool(choices.lines))
    if not (data := [row for block in blocks for row in block]):
        raise ValueError("No row of the table has numbers.")
    if not choices.lines:
        _ask_about_lines(blocks)
    return _named(Table(sheet, header, [*header.cells] if header else [], data), usual)


def by_role(headings: list[str], known: Mapping[str, str], loose: Container[str]) -> Columns:
    """`known` has each role's headings. For a `loose` role, one word is enough, as in GPS Lon."""
    found: Columns = {}
    for column, heading in enumerate(headings[:50]):
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[(\[].*", " ", heading[:200])
        plain = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l"))
        words = re.findall("[a-z0-9]+", re.sub("[\u0300-\u036f]", "", plain))
        whole = "".join([word for word in words if word not in _FILLERS] or words)
        for role, names in known.items():
            if re.search(rf"\b({names})s?\b", " ".join([whole, *words * (role in loose)])):
                found.setdefault(role, []).append(column)
    return found


def _with_whole_names(rows: list[Row]) -> list[Row]:
    """Between spaces, rejoins New and York where other rows have a name of one word."""
    labelled = (row for row in rows if not (is_number(row.cells[0]) or row.is_comment))
    words = {row.line: min(row.shape) for row in labelled if all(map(is_value, row.cells[-2:]))}
    if len({*words.values()} - {0}) < 2:
        return rows
    cuts = ((line, cells, words.get(line) or 1) for line, cells in rows)
    return [Row(k, [" ".join(cells[:n]), *cells[n:]]) for k, cells, n in cuts]


def _header(rows: list[Row], full: list[Row], knows: Knows, sheet: Sheet) -> Row | None:
    """The row with the most headings that are sought, or else the last that could be headings."""
    spaced, first, head = sheet.separator == " ", full[0], sheet.rows[: 2 * HEAD_ROOM]
    usual = frozenset.intersection(*(row.shape for row in full))
    rows = [_headings(row, spaced) for row in rows if row.cells[1:] and not usual <= row.shape]
    fitting = [row for row in rows if not spaced or 0 <= len(first.cells) - len(row.cells) <= 1]
    for among in (fitting, rows):
        if top := max((knows(row.cells) for row in among), default=0):
            best = [row for row in among if knows(row.cells) == top]
            valued = (r.line for r in head if r.line > best[0].line and len(r.shape) > 1)
            end = first.line if sheet.choices.lines else next(valued, first.line)
            return [best[0], *(row for row in best if row.line < end)][-1]
    names = {cell for row in full for cell in row.cells if not is_value(cell)}
    found: list[Row] = []
    for row in (row for row in fitting if row.line < first.line and row.label not in names):
        # A short line is a title, unless it heads R's row names or stands right above the rows.
        shift, adjoins = spaced and len(row.cells) < len(first.cells), row.line == first.line - 1
        is_short = shift or len(row.cells) <= max(usual)
        if is_short and not (sheet.last_is_quoted or (adjoins and (0 in usual or not spaced))):
            continue
        over = [cell for k, cell in enumerate(row.cells, shift) if k in usual]
        over = [cell for cell in over if not MISSING.fullmatch(cell)]
        numbered = 0 in usual and row.label[:1].isalpha() and len(over) > 2 and not found
        found += [row] * (sum(not is_value(c) for c in over) >= min(2, len(usual)) or numbered)
    units = len(found) > 1 and all(map(_UNIT.fullmatch, found[-1].cells))
    return found[-1 - units] if found else None


def _headings(row: Row, spaced: bool) -> Row:
    """Between spaces, a unit is a cell of its own, and so is a sign that opens the line."""
    text = "\0".join(row.cells)
    if spaced:
        text = re.sub(r"(?<![)\]])\0(?=[(\[])", " ", re.sub(r"^([#%]|[^\0]*:)\0", "", text))
    return Row(row.line, text.lstrip("#% ").split("\0"))


def _blocks(rows: list[Row], usual: Shape, header: Row | None, chosen: bool) -> list[list[Row]]:
    """They are parted by text, by a total, and by a gap after which a second run begins."""
    blocks: list[list[Row]] = [[]]
    forms, first = set[str](), min(usual)
    for upper, row in pairwise(rows[:1] + rows):
        blanks, repeated = row.line - upper.line - 1, header and row.cells == header.cells
        if (block := blocks[-1]) and row.line > block[-1].line + 1:
            again = row.cell(first) == block[0].cell(first) != block[-1].cell(first)
            if (again and len(usual) > 1) or (
                first == 0 and (blanks > 1 or (blanks and row.is_comment))
            ):
                blocks.append([])
        # Most rows differ from an earlier one only in their digits, and need no closer look.
        if (form := "\0".join(row.cells).translate(_DIGITS)) not in forms or repeated:
            if _is_remark(row, usual) or (not forms and all(map(MISSING.fullmatch, row.cells))):
                continue
            is_total = forms and not chosen and SUMMARY.fullmatch(row.word)
            if repeated or is_total or _is_text(row, usual, blanks > 0, rows[0]):
                blocks.append([])
                continue
            forms |= {form} if row.shape else set()
        blocks[-1].append(row)
    table, *others = [block for block in blocks if block] or [[]]
    return [table, *(b for b in others if chosen or not all(_is_note(row, usual) for row in b))]


def _is_remark(row: Row, usual: Shape) -> bool:
    """A line drawn across the table, or a comment. A row of the usual shape may be labelled #A."""
    if not (row.cells[0].startswith("#") and row.word == row.cells[0]):
        return bool(_RULE.fullmatch(row.cells[-1])) and not row.shape
    if 0 not in usual:
        return row.is_comment and not usual <= row.shape
    text = row.cells[0].lstrip("# ")
    return not text or is_value(text) or len(usual) < 3 or row.shape != usual - {0}


def _is_text(row: Row, usual: Shape, apart: bool, first: Row) -> bool:
    """Whether it has no numbers, and is no unfilled row such as `A,B,far` or `C,n/a,n/a` either."""
    if row.shape:
        return False
    if (width := len(row.cells)) == len(first.cells) == 1:
        return True  # the table opens with the title of a section, and this is another
    named = 0 not in usual and all(map(row.cell, range(min(usual)))) and ":" not in row.label
    if words := sum(not MISSING.fullmatch(row.cell(k)) for k in usual):
        return apart or not named or words > 1 or width <= max(usual)
    return width <= min(usual) and (apart or not named or (width == 1 and " " in row.label))


def _is_note(row: Row, usual: Shape) -> bool:
    """Below the table, a statistic or a labelled line of another shape."""
    return bool(HINT.fullmatch(row.word)) or (row.word == row.label and not usual <= row.shape)


def _ask_about_lines(blocks: list[list[Row]]) -> None:
    spans = {f"{b[0].line}-{b[-1].line}": f"those from {quoted(b[0].text, 24)}" for b in blocks}
    if len(blocks) > 1:
        answers = dict([*spans.items()][:4]) | ({",".join(spans): "all"} if len(spans) < 30 else {})
        doubt = f"The rows fall into blocks, on lines {listed([*spans], 4)}. Which are the table?"
        raise Question(doubt, "lines", answers)
    if odd := odd_rows(blocks[0]):
        lines = {row.line for row in odd}
        others = ",".join(spans_of([row for row in blocks[0] if row.line not in lines]))
        doubt = f"Line {odd[0].line} is unlike the others. Is {quoted(odd[0].text, 24)} data?"
        raise Question(doubt, "lines", {others: "no", ",".join(spans): "yes"})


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
    if not stray and widths[-1] > width:
        stray = [row for row in rows if any(map(is_number, row.cells[width:]))]
    for line, cells in (stray or rows * (spaced and widths[-1] < count))[:1]:
        doubt = f"Line {line} has {len(cells)} cells, but there are {width} columns."
        raise Question(doubt + _ADVICE.get(sheet.separator, ""), "columns", row=cells)
    table.headings = headings + [""] * (width - len(headings))
    return table
