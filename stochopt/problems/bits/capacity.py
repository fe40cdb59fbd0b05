"""The capacity that a table of items states: in a line, in a column, or as benchmarks do."""

import re

from stochopt.engine.checks import quoted
from stochopt.problems.tables.choices import Question
from stochopt.problems.tables.footers import SUMMARY
from stochopt.problems.tables.numbers import Numbers, is_number
from stochopt.problems.tables.sheet import Row, Sheet, cells_of, trimmed
from stochopt.problems.tables.table import Table

_LABEL = re.compile(
    r"#? ?(?:(?:knapsack|bag|max\w*\.?|weight|total)[ _])*"
    r"(?:capacity|kapacita|nosnost|pojemność|udźwig|kapazität|max\w*\.?[ _]?(?:weight|gewicht)"
    r"|limit|budget)(?: batohu| plecaka)?[ _]?(?:in )?([(\[].*[)\]]|k?g|t|lbs?|l)?"
    r"[ :=]*([-−+.\d].*)?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"([-−+.]?\d.*?)? ?([^\W\d]*)")
_UNIT = re.compile(r"(?:(?:[/_ ]|^)(?=(?:[mk]?g|t|lbs?|oz|m?l)$)|[(\[])([^()\[\]]+)[)\]]?$", re.I)
Stated = list[tuple[int, str, str]]
"""Each mention's line, amount and the texts that may hold its unit."""


def without_capacity(sheet: Sheet, given: bool) -> tuple[Sheet, Stated]:
    """Its number is in the label's cell, beside it, or else in the cells below."""
    rows, stated = [Row(line, [*cells]) for line, cells in sheet.rows], Stated()
    for place, row in enumerate(rows):
        for column, label in enumerate(map(_LABEL.fullmatch, row.cells)):
            if not label:
                continue
            beside = [k for k, cell in enumerate(row.cells) if re.match(r"[-−+.]?\d", cell)]
            inside = label[2] and (len(beside) < 2 or re.search("[:=]", label[0]))
            if inside or len(beside) == 1 or column + 1 in beside[-1:]:
                spots = [(row, column if label[2] else beside[-1])]
            elif beside or sheet.choices.columns or place > 99:
                continue  # an item of that name
            else:
                below = rows[place + 1 : None if row.text != label[0] else place + 2]
                spots = [(each, column) for each in below if re.search(r"\d", each.cell(column))]
            for each, k in spots:
                unit = label[1] or (row.text if each is row and len(beside) < 2 else "")
                stated.append((each.line, label[2] or each.cells[k], unit))
                each.cells[k] = ""
            row.cells[column] = ""
            if len(beside) + bool(label[2]) == 1 and sum(map(bool, row.cells)) < 3 - bool(label[2]):
                row.cells.clear()
    benchmark = None if stated else _benchmark(sheet, given)
    return benchmark or (sheet._replace(rows=[*trimmed(rows)]), stated)


def _benchmark(sheet: Sheet, given: bool) -> tuple[Sheet, Stated] | None:
    """`n capacity`, then `value weight` n times, and perhaps the best packing as a row of bits."""
    choices = sheet.choices
    pairs = [row for row in sheet.rows if len(row.cells) == 2 and all(map(is_number, row.cells))]
    leading = pairs == [row for row in sheet.rows if not row.is_comment][: len(pairs)]
    if len(pairs) < 3 or not leading or choices.header == 0 or choices.lines:
        return None
    (line, first), items, number = pairs[0], pairs[1:], Numbers(decimal="point")
    count, weights = str(len(items)), [number(row.cells[1], 0) for row in items]
    size = number(capacity := first[first[1] != count], 0)
    usual = first[0] == count and max(weights) < size < sum(weights)
    if not choices.header and (given or not usual):
        if not usual and (given or count not in first or size * len(items) < sum(weights)):
            return None
        answers = {str(line): "their count and the capacity, over value and weight", "0": "an item"}
        raise Question(f"Line {line} could describe the items, or be one.", "header", answers)
    notes = (*sheet.notes, f"Line {line} has the count and the capacity, so values come first.")
    said = {"header": line, "lines": f"{line + 1}-{items[-1].line}", "columns": "value,weight"}
    choices = choices.model_copy(update=said | {"columns": choices.columns or said["columns"]})
    return sheet._replace(choices=choices, notes=notes), [(line, capacity, "")]


def capacity_of(table: Table, roles: dict[str, int], stated: Stated, half: float) -> float:
    """It is `half` the total weight only if nothing in the file looks like one."""
    if not stated:
        out = (row for row in table.left_out if not SUMMARY.fullmatch(row.label))
        out = (row for row in out if not (row.is_comment and row.shape == table.rows[0].shape))
        hints = [row.text for row in out if re.search(r"\d", row.text)]
        for k in {*range(len(table.headings))} - {roles["weight"], roles["value"]}:
            cell, *more = {*cells_of(table.rows, k)} - {""} or {""}
            hints += [table.headings[k] or cell] * (is_number(cell) and cell != "1" and not more)
        if hints:
            doubt = f"{quoted(hints[0])} may give the capacity. What is it?"
            raise Question(doubt, "capacity", {f"{half:.12g}": "half the weight", "…": "another"})
        table.notes.append(f"With no capacity given, it is half of the total weight: {half:g}.")
        return half
    amounts = [(line, (_AMOUNT.fullmatch(text) or [text] * 2)[1]) for line, text, _ in stated]
    number = table.numbers(roles["weight"], more=[text for _, text in amounts])
    capacity, *others = {number(text, line, "the capacity") for line, text in amounts}
    line, text, around = stated[-1]
    if others or capacity <= 0:
        raise Question(f"Line {line}: the capacity must be above 0, and given once.", "capacity")
    own = _UNIT.search(re.sub(r".*\d", "", text).strip()) or _UNIT.search(around)
    theirs = _UNIT.search(table.headings[roles["weight"]])
    if own and theirs and own[1].lower() != theirs[1].lower():
        doubt = f"Line {line} gives the capacity in {own[1]}, but the weights are in {theirs[1]}."
        raise Question(f"{doubt} What is it in {theirs[1]}?", "capacity")
    return capacity
