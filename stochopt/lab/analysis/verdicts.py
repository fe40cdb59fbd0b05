"""Which differences between contenders are more than chance, each in a plain sentence."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb
from typing import Literal

import numpy as np

from stochopt.lab.analysis import statistics
from stochopt.lab.analysis.summary import Groups, Sample, TaskKey, median, number, rounded
from stochopt.lab.plan.task import Task
from stochopt.replay.wording import digits_to_tell_apart

MOST_FOR_ALL_PAIRS = 6
"""Among more contenders, each is compared only with the leader."""
TESTS_PER_PAIR = 2
FEWEST_TO_RANK = 4
"""With fewer values on both sides, no ranking is unlikely enough to reach 5%."""
SMALL_GAP = 0.15
SMALL_EDGE = 0.21
"""Vargha and Delaney call an effect large once one side wins 71% of the pairings."""
VARIANTS: TaskKey = ("", 0)
"""The place of the verdicts on one contender under different settings of one function."""

Measure = Literal["reliability", "nfe_near", "nfe", "final"]
Finding = Literal["differ", "alike", "too few runs"]


@dataclass(frozen=True)
class Verdict:
    ahead: Sample
    """The one that did better in these runs, whether or not by chance."""
    behind: Sample
    measure: Measure
    p: float
    close: bool
    """Whether the runs are enough to rule out a large difference."""
    corrected: float = 1.0

    @property
    def finding(self) -> Finding:
        if self.corrected < statistics.ALPHA:
            return "differ"
        return "alike" if self.close else "too few runs"

    @property
    def subject(self) -> str:
        names = {"nfe_near": "the cost of reaching the optimum", "nfe": "the cost of a run"}
        return (names | {"final": self.ahead.final_name}).get(self.measure, self.measure)

    @property
    def template(self) -> str:
        """The sentence, with {0} and {1} for the names."""
        figures = self._figures()
        if self.finding == "alike":
            return f"{{0}} and {{1}} show no clear difference in {self.subject}: {figures}."
        if self.finding == "too few runs":
            return f"Too few runs to tell {{0}} from {{1}} in {self.subject}: {figures}."
        claim = {
            "reliability": "is more reliable than",
            "nfe_near": "reaches the optimum sooner than",
            "nfe": "stops sooner than",
            "final": f"has a better {self.ahead.final_name} than",
        }
        among = ", in the runs that reach it" * (self.measure == "nfe_near")
        return f"{{0}} {claim[self.measure]} {{1}}{among}: {figures}."

    @property
    def sentence(self) -> str:
        return self.template.format(*self.names)

    @property
    def names(self) -> list[str]:
        pair = (self.ahead, self.behind)
        if self.ahead.cell.task == self.behind.cell.task:
            return [each.name for each in pair]
        tasks = [each.cell.task for each in pair]
        return [f"{self.ahead.name} on {_told_from(*two)}" for two in (tasks, tasks[::-1])]

    def _figures(self) -> str:
        pair = (self.ahead, self.behind)
        if self.measure == "reliability":
            digits = 0 if _reads_true([each.reliability for each in pair]) else 3
            return " against ".join(f"{each.reliability:.{digits}%}" for each in pair)
        if self.measure == "final":
            medians, unit = [rounded(median(each.finals)) for each in pair], ""
        else:
            medians = [round(median(getattr(each, self.measure))) for each in pair]
            unit = " evaluation" + "s" * (medians[0] != 1)
        first, second = (number(each, digits_to_tell_apart(medians)) for each in medians)
        if first != second:
            return f"a median of {first}{unit} against {second}"
        if self.finding != "differ":
            return f"both have a median of {first}{unit}"
        edge = statistics.rank_test(*(_costs(each, self.measure) for each in pair))[1]
        return f"both have a median of {first}{unit}, but it wins {edge:.0%} of the pairings"


def _reads_true(shares: list[float]) -> bool:
    """Whether whole per cents keep them apart."""
    return len({f"{share:.0%}" for share in shares}) == len(set(shares))


def _told_from(task: Task, other: Task) -> str:
    """Its name, with only the settings that the other lacks."""
    own = (pair for pair in task.settings if pair not in other.settings)  # a label is among them
    return Task(task.function, tuple(own)).name


def judge(groups: Groups) -> dict[TaskKey, list[Verdict]]:
    """Two tests for each pair, corrected together over the whole experiment."""
    compared = [*groups.items(), *((VARIANTS, group) for group in _variants(groups))]
    tests = [(task, each) for task, group in compared for each in _tests(group)]
    # A leader is chosen after the fact, so the pairs that were not tested count too.
    family = TESTS_PER_PAIR * sum(comb(len(group), 2) for _, group in compared)
    corrected = statistics.holm([each.p for _, each in tests], family)
    verdicts: dict[TaskKey, list[Verdict]] = {task: [] for task, _ in compared}
    for (task, each), p in zip(tests, corrected, strict=True):
        verdicts[task].append(replace(each, corrected=p))
    return verdicts


def judge_variants(groups: Groups) -> list[Verdict]:
    """Their correction depends on all the other tests, which are spared if there are none."""
    return judge(groups)[VARIANTS] if _variants(groups) else []


def _variants(groups: Groups) -> list[list[Sample]]:
    """Each contender's samples on one function that is listed with several settings."""
    found = defaultdict(list)
    for each in (sample for group in groups.values() for sample in group):
        name, _, dim = each.cell.key
        found[name, each.cell.task.function, dim, each.score, each.problem.near].append(each)
    return [group for group in found.values() if len({each.cell.key for each in group}) > 1]


def headlines(verdicts: list[Verdict], count: int = 3) -> list[Verdict]:
    """The clearest verdict on each measure, and then the next clearest."""
    # That nobody ever succeeds is plain from the table.
    verdicts = [v for v in verdicts if v.measure != "reliability" or v.ahead.reliability]
    ranked = sorted(verdicts, key=lambda each: (each.corrected, each.p))
    seen: Counter[str] = Counter()
    turns = []
    for each in ranked:
        turns.append(seen[each.measure])
        seen[each.measure] += 1
    return [ranked[place] for place in np.argsort(turns, kind="stable")[:count]]


def leader(group: list[Sample]) -> Sample:
    """The most reliable, and among those the cheapest; without successes, the best in value."""

    def standing(sample: Sample) -> tuple[float, float]:
        if sample.nfe_near:
            return -sample.reliability, median(sample.nfe_near)
        return 0, sample.sign * median(sample.finals)

    return min(group, key=standing)


def _tests(group: list[Sample]) -> Iterator[Verdict]:
    if len(group) > MOST_FOR_ALL_PAIRS:
        best = leader(group)
        pairs = [(best, other) for other in group if other is not best]
    else:
        pairs = list(combinations(group, 2))
    for first, second in pairs:
        if first.rated:
            yield _reliability(first, second)
            enough = min(len(first.nfe_near), len(second.nfe_near)) >= FEWEST_TO_RANK
            yield _ranks(first, second, "nfe_near" if enough else "final")
        else:
            yield _ranks(first, second, "final")
            if first.problem.settles:  # otherwise every run spends its whole budget
                yield _ranks(first, second, "nfe")


def _reliability(first: Sample, second: Sample) -> Verdict:
    if second.reliability > first.reliability:
        first, second = second, first
    close = statistics.largest_gap(first.tally, second.tally) <= SMALL_GAP
    return Verdict(
        first, second, "reliability", statistics.share_test(first.tally, second.tally), close
    )


def _ranks(first: Sample, second: Sample, measure: Measure) -> Verdict:
    ours, theirs = (_costs(each, measure) for each in (first, second))
    p, edge = statistics.rank_test(ours, theirs)
    close = abs(edge - 0.5) + statistics.rank_margin(ours, theirs) <= SMALL_EDGE
    return Verdict(*((first, second) if edge >= 0.5 else (second, first)), measure, p, close)


def _costs(sample: Sample, measure: Measure) -> list[float]:
    """Values of which the smaller is the better."""
    return sample.losses if measure == "final" else list(getattr(sample, measure))
