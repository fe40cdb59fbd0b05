"""Whether stored rows are still what today's method and inputs make, found by repeating them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import inf, isclose, isnan

from stochopt.engine.checks import quoted
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.run.fingerprint import fingerprint, is_plug_in, of_inputs
from stochopt.lab.run.runs import Row, checkpoints, make_run

SAMPLE = 20
"""The rows of a cell that are repeated after an upgrade."""
NUDGES = [step * 5e-16 for step in range(1, 17)]
"""Relative changes of the box, which imitate another processor's rounding."""


class OutdatedRows(Exception):
    pass


def doubtful(cells: Iterable[Cell], rows: Iterable[Row], extending: bool) -> Iterator[Row]:
    """The rows to repeat. Those of an older version may be reported unchecked, but not extended."""
    by_cell: dict[CellKey, list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.nfev):
        by_cell[row.cell].append(row)
    probed: set[object] = set()
    for cell in cells:
        if not (own := by_cell[cell.key]) or cell.lacks_code:
            continue
        today, inputs = fingerprint(cell), of_inputs(cell)
        # An edit may show in one run only, so every row is repeated.
        yield from (row for row in own if _inputs(row) != inputs)
        older = [row for row in own if row.fingerprint != today and _inputs(row) == inputs]
        if older and extending:
            spread = {k * (len(older) - 1) // (SAMPLE - 1) for k in range(SAMPLE)}
            yield from (older[place] for place in sorted(spread))
        elif _inputs(own[0]) == inputs and (unprobed := _own_code(cell) - probed):
            probed |= unprobed
            yield own[0]  # the fingerprint does not cover the modules that a user's code imports


def _own_code(cell: Cell) -> set[object]:
    parts = {cell.contender: cell.contender.is_own, cell.task.function: bool(cell.task.code)}
    return {part for part, is_own in parts.items() if is_own}


def recheck(cell: Cell, stored: Row) -> None:
    """Raise OutdatedRows if the run differs today by more than rounding can explain."""
    fresh = make_run(cell, stored.run)
    if (parted := _parting(cell, stored, fresh)) is None:
        return
    edited = stored.fingerprint and _inputs(stored) != of_inputs(cell)
    # Some runs amplify the last digit. Then a nudged run goes its own way too, and not far later.
    for nudge in () if edited else NUDGES:
        nudged = make_run(cell, stored.run, nudge)
        when = _parting(cell, nudged, fresh)
        stops_alike = stored.nfev == fresh.nfev or nudged.nfev != fresh.nfev
        if when is not None and when <= 10 * parted and stops_alike:
            return
    cause = "The method or one of its defaults has changed"
    if cell.has_code:
        unseeded = "" if edited else " draws random numbers that no seed fixes, or it"
        cause = f"The Python code{unseeded} or its data has changed"
    elif of_inputs(cell):
        own = "plug-in" if is_plug_in(cell) else "function's file"
        cause = f"The {own} has been edited" if edited else f"The {own} or the method has changed"
    raise OutdatedRows(
        f"{cause} since the stored runs were made: run {stored.run} of {quoted(stored.contender)} "
        f"on {quoted(stored.function)} comes out differently today. Old and new runs cannot be "
        "mixed."
    )


def _inputs(row: Row) -> str:
    return row.fingerprint.partition("-")[2]


def _parting(cell: Cell, row: Row, fresh: Row) -> float | None:
    """The evaluation by which two runs clearly differ; inf if only in the result's later digits."""
    for count, old, new in zip(checkpoints(cell.budget), row.curve, fresh.curve, strict=False):
        if not _close(old, new, 0.02):
            return count
    names = [name for name, _ in row.scores] or ["fun"]
    results = [(row.entry(name), fresh.entry(name)) for name in names]
    same_counts = (row.nfev, row.nfev_near) == (fresh.nfev, fresh.nfev_near)
    if not (same_counts and all(_close(old, new, 0.02) for old, new in results)):
        return min(row.nfev, fresh.nfev)
    # A spreadsheet keeps three digits of a number with an exponent, and six or more of any other.
    return None if all("e" in str(old) or _close(old, new, 1e-5) for old, new in results) else inf


def _close(old: float, new: float | None, within: float) -> bool:
    return new is not None and (isclose(old, new, rel_tol=within) or (isnan(old) and isnan(new)))
