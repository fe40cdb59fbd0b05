"""The runs that come with the package, made by `stochopt reproduce`."""

from functools import cache
from statistics import fmean

from stochopt.lab.analysis.summary import samples
from stochopt.lab.plan.cell import CellKey
from stochopt.lab.published.comparison import Comparison, compare
from stochopt.lab.published.tables import FOLDER, Table
from stochopt.lab.run.results import from_csv
from stochopt.lab.run.runs import Row


def stored_rows(table: Table) -> list[Row]:
    return from_csv((FOLDER / "stored" / f"{table.id}.csv").read_bytes()).rows


@cache
def stored(table: Table) -> list[Comparison]:
    return compare(table, stored_rows(table))


def costs(table: Table, cells: list[CellKey]) -> list[float]:
    """The evaluations that a run of each cell is known to take; most stop far below the budget."""
    spent = _mean_nfev(table)
    return [spent.get(key, table.experiment.cells[key].budget) for key in cells]


@cache
def _mean_nfev(table: Table) -> dict[CellKey, float]:
    groups = samples(table.experiment, stored_rows(table)).values()
    return {sample.cell.key: fmean(sample.nfe) for group in groups for sample in group}


def commands(table: Table) -> list[str]:
    """The commands that make the stored file, from the root of a checkout."""
    start = f"stochopt reproduce {table.id}"
    out = f"--out stochopt/lab/published/stored/{table.id}.csv"
    cells = table.experiment.cells
    longer = dict.fromkeys(
        f"{start} --method {cells[key].contender.method} --function {key[1]} --runs {runs} {out}"
        for (key, _, _), _, runs, *_ in stored(table)
        if runs > table.experiment.runs
    )
    return [f"{start} {out}", *longer]
