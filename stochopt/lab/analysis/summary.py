"""The measures of each cell of an experiment."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import floor, inf, isfinite, isinf, log10
from typing import cast

import numpy as np

from stochopt.engine import Problem
from stochopt.engine.problem import Score
from stochopt.lab.analysis.statistics import exact_interval, half_width
from stochopt.lab.plan.cell import Cell, CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.task import Task
from stochopt.lab.run.runs import OUTCOMES, Row
from stochopt.replay import wording

Record = dict[str, str | float | None]
TaskKey = tuple[str, int]
"""A function's name, and the dimension."""


@dataclass(frozen=True)
class Sample:
    """The runs so far of one contender on one function; there is at least one."""

    cell: Cell
    problem: Problem
    rows: list[Row]
    success: tuple[str, ...]
    place: int
    """The contender's place in the experiment, which gives it its colour."""

    @property
    def name(self) -> str:
        return self.cell.key[0]

    @cached_property
    def score(self) -> Score:
        return self.problem.score

    @property
    def rated(self) -> bool:
        """Whether a run can be judged against a known, fixed optimum."""
        return self.score.optimum is not None

    @cached_property
    def outcomes(self) -> Counter[str]:
        return Counter(row.outcome for row in self.rows)

    @cached_property
    def nfe(self) -> list[int]:
        return [row.nfev for row in self.rows]

    @cached_property
    def nfe_near(self) -> list[int]:
        """Of the successful runs."""
        return [row.nfev_near for row in self.rows if row.outcome in self.success and row.nfev_near]

    @property
    def tally(self) -> tuple[int, int]:
        return len(self.nfe_near), len(self.rows)

    @property
    def reliability(self) -> float:
        return len(self.nfe_near) / len(self.rows)

    @property
    def final_name(self) -> str:
        return self.score.name

    @property
    def column(self) -> str:
        """What the score is called in the summary."""
        return {"fun": "f"}.get(self.score.entry, self.score.entry)

    @property
    def sign(self) -> float:
        """Makes the smaller of `finals` the better."""
        return 1.0 if self.rated else self.score.sign

    @cached_property
    def values(self) -> list[float]:
        """The score of each run. A run without one ranks last."""
        values = (row.entry(self.score.entry) for row in self.rows)
        return [v if v is not None and isfinite(v) else self.score.sign * inf for v in values]

    @cached_property
    def finals(self) -> list[float]:
        """The scores, as errors if the optimum is known."""
        if (optimum := self.score.optimum) is None:
            return self.values
        if not (suite := self.cell.task.kind.suite):
            return [self.score.sign * (value - optimum) for value in self.values]
        optima = (_optimum(self.cell.task_of(row.run)) for row in self.rows)
        errors = (value - own for value, own in zip(self.values, optima, strict=True))
        # A run is ended at the last target, so how far it fell below that is chance.
        return [error if error > suite.targets[-1] else 0.0 for error in errors]

    @cached_property
    def losses(self) -> list[float]:
        """The finals as they are ranked: the smaller is the better."""
        return [rounded(self.sign * value) for value in self.finals]

    @cached_property
    def median_loss(self) -> float:
        return rounded(self.sign * median(self.finals))

    @cached_property
    def record(self) -> Record:
        """A row of the summary. R and its interval are in per cent."""
        record: Record = dict(zip(("contender", "function", "dim"), self.cell.key, strict=True))
        record["runs"] = len(self.rows)
        if self.problem.constraints:
            record["infeasible"] = sum(isinf(row.fun) for row in self.rows)
        if self.rated:
            delta = half_width(self.reliability, len(self.rows))
            low, high = exact_interval(*self.tally)
            record |= {"R": 100 * self.reliability, "R_delta": delta and 100 * delta}
            record["near"] = self.problem.near
            record |= {"R_low": 100 * low, "R_high": 100 * high}
            record |= {outcome: self.outcomes[outcome] for outcome in OUTCOMES}
        record |= _moments("nfe", self.nfe)
        if self.rated:
            inverse = self.reliability / float(np.mean(self.nfe))
            record |= _moments("nfe_near", self.nfe_near)
            record |= {"Q": 1 / inverse if inverse else None, "Q_inv": inverse}
        else:
            record |= _moments(self.column, self.values)
        record[f"{self.column}_median"] = median(self.values)
        if self.rated:
            record |= _moments("error", self.finals) | {"error_median": median(self.finals)}
        return record

    @property
    def moments(self) -> tuple[float, float | None]:
        """The mean and the standard deviation of the finals."""
        mean, sd = _moments("", self.finals).values()
        return cast(float, mean), cast(float | None, sd)


Groups = dict[TaskKey, list[Sample]]


@lru_cache(4096)
def _optimum(instance: Task) -> float:
    return instance.pose().f_opt or 0.0


def rounded(value: float) -> float:
    """Values that differ only by the rounding of their arithmetic are level."""
    return float(f"{value:.12g}")


def median(values: Sequence[float]) -> float:
    with np.errstate(all="ignore"):
        return float(np.median(values))


def _moments(name: str, values: Sequence[float]) -> Record:
    with np.errstate(all="ignore"):
        return {
            name: float(np.mean(values)) if values else None,
            f"{name}_sd": float(np.std(values, ddof=1)) if len(values) > 1 else None,
        }


def samples(experiment: Experiment, rows: Iterable[Row]) -> Groups:
    """By function and dimension, a sample for each contender that has run there."""
    by_cell: dict[CellKey, list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row.run):
        if row.run <= experiment.runs:
            by_cell[row.cell].append(row)
    found: Groups = defaultdict(list)
    for task, problem in experiment.problems.items():
        for place, name in enumerate(experiment.entrants):
            if own := by_cell[name, *task]:
                cell = experiment.cells[name, *task]
                found[task].append(Sample(cell, problem, own, experiment.successes, place))
    return dict(found)


def cautions(groups: Groups) -> list[str]:
    """For each function whose stated optimum a run has beaten."""
    return [
        f"A run beat the stated optimum of {function} by {number(-error)}, so that is not the "
        "optimum. The success rate counts the runs that got at least that far."
        for (function, _), group in groups.items()
        if group[0].rated
        and (error := min(min(sample.finals) for sample in group)) < -group[0].problem.near
    ]


def per_cent(share: float) -> str:
    """0% and 100% stand only for none and all."""
    if 0 < share < 0.01 or 0.99 < share < 1:
        return f"{100 * share:.{-floor(log10(100 * min(share, 1 - share)))}f}%"
    return f"{share:.0%}"


def number(value: str | float | None, digits: int = 3) -> str:
    """For people: counts in full, and anything else as a lesson writes it."""
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    if not isfinite(value):
        return "undefined"
    whole = isinstance(value, int) or 10 ** (digits - 1) <= abs(value) < 1e13
    return f"{value:,.0f}".replace("-", "−") if whole else wording.number(value, digits)
