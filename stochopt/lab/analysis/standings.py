"""All functions at once: who is best on each, who beats a chosen contender, and the mean ranks."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import ceil, comb, log2
from typing import NamedTuple

import numpy as np
from scipy import stats

from stochopt.engine import Array
from stochopt.engine.checks import unknown
from stochopt.lab.analysis import statistics
from stochopt.lab.analysis.statistics import ALPHA
from stochopt.lab.analysis.summary import Groups, Sample, TaskKey, samples
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.run.runs import Row

SIGNS = BETTER, LEVEL, WORSE = "+", "≈", "−"
FEWEST_FOR_FRIEDMAN = 3
"""Of contenders, and of functions."""


class Mark(NamedTuple):
    """A contender against the chosen one, on one function."""

    sign: str
    p: float
    corrected: float


class Pair(NamedTuple):
    """Two contenders, over all the functions that are ranked."""

    ahead: str
    behind: str
    record: tuple[int, int, int]
    """The functions on which the first has the better, the same and the worse median."""
    p: float
    corrected: float


@dataclass(frozen=True)
class Standings:
    """Make one with `of`."""

    experiment: Experiment
    groups: Groups
    against: str
    """The contender against which each other one is marked."""

    @classmethod
    def of(
        cls, experiment: Experiment, rows: Iterable[Row], against: str | None = None
    ) -> "Standings":
        groups, names = samples(experiment, rows), list(experiment.entrants)
        if against is None:
            places = (sample.place for group in groups.values() for sample in group)
            against = names[min(places, default=0)]
        if against not in names:
            raise unknown("contender", against, names)
        return cls(experiment, groups, against)

    @property
    def names(self) -> list[str]:
        return list(self.experiment.entrants)

    @property
    def samples(self) -> list[Sample]:
        return [sample for group in self.groups.values() for sample in group]

    @cached_property
    def marks(self) -> dict[tuple[str, TaskKey], Mark]:
        """Mann–Whitney on the final results, with Holm's correction over the whole table."""
        tests = {
            (other.name, task): statistics.rank_test(other.losses, chosen.losses)
            for task, group in self.groups.items()
            for chosen in group
            if chosen.name == self.against
            for other in group
            if other is not chosen
        }
        corrected = statistics.holm([p for p, _ in tests.values()])
        return {
            key: Mark(LEVEL if raised >= ALPHA else BETTER if edge > 0.5 else WORSE, p, raised)
            for (key, (p, edge)), raised in zip(tests.items(), corrected, strict=True)
        }

    def totals(self, name: str) -> tuple[int, ...]:
        """How often it has each of `SIGNS`."""
        counts = Counter(mark.sign for (whose, _), mark in self.marks.items() if whose == name)
        return tuple(counts[sign] for sign in SIGNS)

    @cached_property
    def ranked_names(self) -> list[str]:
        """One contender without any run must not keep the others from being ranked."""
        present = {sample.name for sample in self.samples}
        return [name for name in self.names if name in present]

    @cached_property
    def ranked_tasks(self) -> list[TaskKey]:
        return [task for task, group in self.groups.items() if len(group) == len(self.ranked_names)]

    @cached_property
    def medians(self) -> Array:
        """A row for each ranked function and a column for each contender; smaller is better."""
        return np.array([[s.median_loss for s in self.groups[task]] for task in self.ranked_tasks])

    @cached_property
    def mean_ranks(self) -> dict[str, float]:
        if not self.ranked_tasks:
            return {}
        means = stats.rankdata(self.medians, axis=1).mean(axis=0)
        return dict(zip(self.ranked_names, means.tolist(), strict=True))

    @cached_property
    def friedman_p(self) -> float | None:
        if min(len(self.ranked_tasks), len(self.ranked_names)) < FEWEST_FOR_FRIEDMAN:
            return None
        return statistics.friedman_test(self.medians)

    @property
    def fewest_for_pairs(self) -> int:
        """The functions on which one contender must beat another for the corrected p to count."""
        return ceil(log2(2 * max(1, comb(len(self.ranked_names), 2)) / ALPHA))

    @cached_property
    def pairs(self) -> list[Pair]:
        """Wilcoxon's signed-rank test on the medians, with Holm's correction; the clearest first.

        There are none if no outcome on so few functions could count.
        """
        if len(self.ranked_tasks) < self.fewest_for_pairs:
            return []
        found = []
        for (one, ours), (other, theirs) in combinations(
            zip(self.ranked_names, self.medians.T, strict=True), 2
        ):
            p, first_leads = statistics.paired_test(ours, theirs)
            won, lost = int(sum(ours < theirs)), int(sum(ours > theirs))
            level = len(ours) - won - lost
            sides = (
                (one, other, (won, level, lost))
                if first_leads
                else (other, one, (lost, level, won))
            )
            found.append(Pair(*sides, p, p))
        corrected = statistics.holm([pair.p for pair in found])
        raised = (pair._replace(corrected=p) for pair, p in zip(found, corrected, strict=True))
        return sorted(raised, key=lambda pair: pair.p)
