"""Results as CSV: the header, a comment that names the experiment, and a row per run."""

import csv
import io
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from stochopt.engine.checks import quoted, whole_number
from stochopt.engine.options import as_text
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.plan.experiment import MAX_RUNS, Experiment
from stochopt.lab.plan.link import PAGE, to_link
from stochopt.lab.plan.migration import from_stored_link, with_old_dims, with_products
from stochopt.lab.plan.task import readable
from stochopt.lab.run.runs import OUTCOMES, UNRATED, Row, checkpoints
from stochopt.problems.tables.files import MAX_BYTES
from stochopt.problems.tables.numbers import Numbers, is_number
from stochopt.problems.tables.sheet import is_workbook, read_sheet

FIRST_COLUMNS = Row._fields[: Row._fields.index("scores")]
OLD_COLUMNS = ("offline_error", "swarms")
"""Files without a fingerprint have these, empty unless there are moving peaks."""
REQUIRED = ("contender", "function", "dim", "run", "fun", "nfev", "nfev_near", "outcome")
FORMULA_STARTS = tuple("=+-@#'")
_LINK = re.compile(rf"#\s*({PAGE}\?\S+)")


class Results(NamedTuple):
    experiment: Experiment
    rows: list[Row]


def as_cell(value: Any) -> str:
    """A value as a spreadsheet should see it: text is never taken for a formula."""
    if isinstance(value, str):
        return f"'{value}" if value.startswith(FORMULA_STARTS) else value
    if isinstance(value, tuple):
        return f"[{' '.join(map(as_text, value))}]" if value else ""
    return "" if value is None else as_text(value)


def lines(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(as_cell, row) for row in rows)
    return text.getvalue()


def score_columns(experiment: Experiment) -> tuple[str, ...]:
    scores = (problem.score for problem in experiment.problems.values())
    names = (name for score in scores for name in (score.entry, *score.beside))
    return tuple(dict.fromkeys(name for name in names if name not in FIRST_COLUMNS))


def columns(experiment: Experiment) -> tuple[str, ...]:
    return (*FIRST_COLUMNS, *score_columns(experiment), "fingerprint", "curve")


def row_lines(experiment: Experiment, rows: Iterable[Row]) -> str:
    names = columns(experiment)
    return lines(map(row.entry, names) for row in rows)


def in_order(experiment: Experiment, rows: Iterable[Row]) -> list[Row]:
    order = {key: place for place, key in enumerate(experiment.cells)}
    return sorted(rows, key=lambda row: (order[row.cell], row.run))


def to_csv(experiment: Experiment, rows: Iterable[Row]) -> str:
    """The same rows give the same text, in whatever order they were made."""
    ordered = in_order(experiment, rows)
    header = ",".join(columns(experiment))
    # A link has no comma, semicolon or quotation mark, so it comes through any spreadsheet whole.
    return f"{header}\n# {to_link(experiment)}\n{row_lines(experiment, ordered)}"


def from_csv(data: bytes) -> Results:
    """The results in a file, also after a spreadsheet has saved it its own way."""
    return read_results(data)[0]


def read_results(data: bytes, limit: int = MAX_BYTES) -> tuple[Results, list[str]]:
    """The results, and whatever else the file holds that `to_csv` would not write back."""
    table = read_sheet(data, limit=limit)
    header = next((row for row in table.rows if "nfev" in map(str.lower, row.cells)), None)
    if header is None:
        raise ValueError("This is not a file of results: no line names the column nfev.")
    names = [name.lower() for name in header.cells]
    if missing := [name for name in REQUIRED if name not in names]:
        raise ValueError(f"The results lack the column {', '.join(missing)}.")
    links = {row.line: found[1] for row in table.rows if (found := _LINK.search(row.text))}
    if not links:
        raise ValueError(f"The line that names the experiment, '# {PAGE}?…', is missing.")
    old = "fingerprint" not in names and set(OLD_COLUMNS) <= set(names)
    experiment, *others = (from_stored_link(link, old) for link in dict.fromkeys(links.values()))
    if not all(other.continues(experiment) for other in others):
        raise ValueError("The file holds the results of two different experiments.")
    if old:
        experiment = with_old_dims(experiment)

    cells, scored = _by_name(experiment), sorted(score_columns(experiment))
    ours = {names.index(name) for name in columns(experiment) if name in names}
    additions = ["the workbook's sheets and formats"] if is_workbook(data) else []
    additions += [
        f"its column {quoted(name)}"
        for place, name in enumerate(header.cells)
        if place not in ours and name.lower() not in ("", *OLD_COLUMNS)
    ]
    # We write points, so only a spreadsheet's commas can put a number such as 1.125 in doubt.
    written = [cell for row in table.rows for cell in row.cells]
    commas = any("," in cell and is_number(cell) for cell in written)
    number = Numbers(written, decimal=None if commas else "point")
    rows: dict[tuple[CellKey, int], Row] = {}
    for line in table.rows:
        if line.cells == header.cells:
            continue
        texts = {names[place]: line.cell(place) for place in ours}
        if line.line in links:
            added = not _LINK.fullmatch(line.text)
        elif line.line < header.line or line.is_comment or not (texts["run"] or texts["outcome"]):
            added = True
        else:
            added = any(text for place, text in enumerate(line.cells) if place not in ours)
            row = _row(number, line.line, texts, cells, scored)
            first = rows.setdefault((row.cell, row.run), row)
            if (first.nfev, first.outcome) != (row.nfev, row.outcome):
                raise ValueError(f"Line {line.line} repeats run {row.run} with another result.")
        additions += [f"the note on line {line.line}"] * added
    return Results(experiment, list(rows.values())), additions


def _by_name(experiment: Experiment) -> dict[CellKey, Cell]:
    """The cells by key, and by ASCII key for files whose encoding has lost the accents."""
    counts = Counter(map(_ascii_key, experiment.cells))
    cells = experiment.cells
    return {_ascii_key(key): cells[key] for key in cells if counts[_ascii_key(key)] == 1} | cells


def _ascii_key(key: CellKey) -> CellKey:
    names = (unicodedata.normalize("NFC", name).lstrip("'") for name in key[:2])
    contender, function = (re.sub(r"(?:[^ -~]|\?)+", "?", name) for name in names)
    return contender, function, key[2]


def _row(
    number: Numbers,
    line: int,
    texts: dict[str, str],
    cells: dict[CellKey, Cell],
    scored: list[str],
) -> Row:
    def count(name: str) -> float:
        # It has no decimals, so a mark before three digits groups thousands.
        return number(re.sub(r"(?<=\d)[.,](?=\d{3}(?![\dEe]))", "", texts.get(name, "")), line)

    def whole(name: str, high: int | None = None) -> int:
        return whole_number(count(name), f"Line {line}: {name}", 1, high)

    contender, function = (texts.get(name, "").removeprefix("'") for name in REQUIRED[:2])
    if (key := (contender, function, whole("dim"))) not in cells:  # as a release wrote it?
        key = (contender, readable(with_products(function)), key[2])
    if (cell := cells.get(key) or cells.get(_ascii_key(key))) is None:
        raise ValueError(
            f"Line {line}: {quoted(contender)} on {quoted(function)} at d = {key[2]} is not part "
            "of the experiment that the file names."
        )
    run, nfev = whole("run", MAX_RUNS), whole("nfev", cell.budget)
    # A spreadsheet may round a long seed.
    if texts.get("seed") and not math.isclose(count("seed"), cell.seed + run, rel_tol=0.01):
        raise ValueError(f"Line {line}: the seed belongs to another experiment.")
    outcome = texts.get("outcome", "").lower()
    if outcome not in (*OUTCOMES, UNRATED):
        raise ValueError(f"Line {line}: {quoted(outcome)} is not an outcome.")
    near = whole("nfev_near", nfev) if outcome in OUTCOMES[:2] else None
    fun = number(texts.get("fun", ""), line)
    scores = tuple((name, number(texts[name], line)) for name in scored if texts.get(name))
    curve = _curve(texts.get("curve", ""), line)[: len(checkpoints(cell.budget))]
    made_by = texts.get("fingerprint", "")
    return Row(*cell.key, run, cell.seed + run, fun, nfev, near, outcome, scores, curve, made_by)


def _curve(text: str, line: int) -> tuple[float, ...]:
    try:
        if not text or (text[0], text[-1]) == ("[", "]"):
            return tuple(map(float, text[1:-1].replace(",", ".").replace("−", "-").split()))
    except ValueError:
        pass
    raise ValueError(f"Line {line}: the curve is damaged. Delete the line to make its run again.")
