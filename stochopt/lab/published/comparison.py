"""Our figures beside the published ones."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from stochopt.lab.analysis.summary import Record
from stochopt.lab.plan.cell import CellKey
from stochopt.lab.published.agreement import best_is_refuted, mean_agrees, share_agrees
from stochopt.lab.published.tables import Figure, Table
from stochopt.lab.run.runs import Row

COLUMNS = {"nfe": "nfev", "nfe_near": "nfev_near", "f_mean": "fun"}
"""Where a measure is not named after the column that it averages."""


class Comparison(NamedTuple):
    figure: Figure
    ours: float | None
    runs: int
    agrees: bool | None
    """None without runs of ours, or where the source gives too little for a verdict."""
    spread: float | None = None
    """The standard deviation of our runs, where there is no verdict to go by."""

    @property
    def ratio(self) -> float | None:
        published = self.figure.published
        return self.ours / published if self.ours is not None and published else None

    @property
    def entry(self) -> dict[str, Any]:
        """For the JSON output."""
        (contender, function, dim), measure, published = self.figure
        method, _, options = contender.partition(" ")
        name, _, parameters = function.partition(" ")
        pairs = (pair.split("=") for pair in parameters.split())
        return {
            "method": method,
            "options": options,
            "function": name,
            **{parameter: int(value) for parameter, value in pairs},
            "dim": dim,
            "measure": measure,
            "published": published,
            "ours": self.ours,
            "ratio": self.ratio,
            "runs": self.runs,
            "agrees": self.agrees,
        }

    @property
    def record(self) -> Record:
        """For the printed table."""
        cell, measure, published = self.figure
        record: Record = dict(zip(("contender", "function", "dim"), cell, strict=True))
        record |= {"measure": measure, "published": published, "ours": self.ours, "runs": self.runs}
        if self.agrees is None:
            return record | {"sd": self.spread, "ratio": self.ratio}
        return record | {"agrees": "yes" if self.agrees else "NO"}


def tally(comparisons: Iterable[Comparison]) -> str:
    made = [each for each in comparisons if each.runs]
    if verdicts := [each.agrees for each in made if each.agrees is not None]:
        rest = len(made) - len(verdicts)
        unjudged = f" Another {rest} cannot be judged." if rest else ""
        return f"{sum(verdicts)} of {len(verdicts)} figures agree.{unjudged}"
    if ratios := [each.ratio for each in made if each.ratio is not None]:
        low, middle, high = np.quantile(ratios, [0, 0.5, 1])
        return f"Ours are {low:.2f} to {high:.2f} times the published figures, median {middle:.2f}."
    return "There are no runs yet."


def compare(table: Table, rows: Iterable[Row], judged: bool = True) -> list[Comparison]:
    by_cell: dict[CellKey, list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.run):
        by_cell[row.cell].append(row)
    return [_compare(table, figure, by_cell[figure.cell], judged) for figure in table.figures]


def _compare(table: Table, figure: Figure, rows: list[Row], judged: bool) -> Comparison:
    if not rows:
        return Comparison(figure, None, 0, None)
    experiment, count, measure = table.experiment, table.published_runs, figure.measure
    successful = [row for row in rows if row.outcome in experiment.successes]
    if count and measure == "R":
        counts = _successes(table, figure), count, len(successful), len(rows)
        agrees = share_agrees(*counts) if judged else None
        return Comparison(figure, 100 * len(successful) / len(rows), len(rows), agrees)

    if count and measure == "f_best":
        # A best value can be refuted, but not confirmed: it may be one lucky run.
        finals = np.array([row.fun for row in rows])
        falls = judged and best_is_refuted(figure.published, count, finals)
        return Comparison(figure, float(finals.min()), len(rows), False if falls else None)

    only_successful = measure == "nfe_near" or experiment.success == "correct"
    values = [
        row.entry(COLUMNS.get(measure, measure))
        for row in (successful if only_successful else rows)
    ]
    sample = np.array([value for value in values if value is not None], dtype=float)
    ours = float(sample.mean()) if len(sample) else None
    if not (count and judged):
        spread = float(sample.std(ddof=1)) if len(sample) > 1 and not count else None
        return Comparison(figure, ours, len(rows), None, spread)
    count = _successes(table, figure) if only_successful else count
    agrees = mean_agrees(figure.published, count, sample, is_count=measure != "f_mean")
    return Comparison(figure, ours, len(rows), agrees)


def _successes(table: Table, figure: Figure) -> int:
    """How many of the published runs in this figure's cell were successful."""
    share = next(each.published for each in table.figures if each[:2] == (figure.cell, "R"))
    return round(share * (table.published_runs or 0) / 100)
