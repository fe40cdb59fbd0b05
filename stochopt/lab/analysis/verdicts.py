"""Which differences between contenders are more than chance, each in a plain sentence."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb
from typing import Literal

import numpy as np

from stochopt.lab.analysis import statistics
from stochopt.lab.analysis.summary import Sample, median, number

MOST_FOR_ALL_PAIRS = 6
"""Among more contenders, each is compared only with the leader."""
TESTS_PER_PAIR = 2
FEWEST_TO_RANK = 4
"""With fewer values on both sides, no ranking is unlikely enough to reach 5%."""
SMALL_GAP = 0.15
SMALL_EDGE = 0.21
"""Vargha and Delaney call an effect large once one side wins 71% of the pairings."""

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
        return self.template.format(self.ahead.name, self.behind.name)

    def _figures(self) -> str:
        pair = (self.ahead, self.behind)
        if self.measure == "reliability":
            return " against ".join(f"{each.reliability:.0%}" for each in pair)
        if self.measure == "final":
            first, second = (median(each.finals) for each in pair)
            digits = 3 if number(first) != number(second) else 7
            return f"a median of {number(first, digits)} against {number(second, digits)}"
        texts = [number(round(median(getattr(each, self.measure)))) for each in pair]
        return f"a median of {texts[0]} evaluations against {texts[1]}"


def judge(groups: Mapping[tuple[str, int], list[Sample]]) -> dict[tuple[str, int], list[Verdict]]:
    """Two tests for each pair of contenders, corrected together over the whole experiment."""
    tests = [(task, each) for task, group in groups.items() for each in _tests(group)]
    # A leader is chosen after the fact, so the pairs that were not tested count too.
    family = TESTS_PER_PAIR * sum(comb(len(group), 2) for group in groups.values())
    corrected = statistics.holm([each.p for _, each in tests], family) if tests else []
    verdicts: dict[tuple[str, int], list[Verdict]] = {task: [] for task in groups}
    for (task, each), p in zip(tests, corrected, strict=True):
        verdicts[task].append(replace(each, corrected=p))
    return verdicts


def headlines(verdicts: list[Verdict], count: int = 3) -> list[Verdict]:
    """The clearest verdict on each measure, and then the next clearest."""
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
    if measure != "final":
        return list(getattr(sample, measure))
    # Values that differ only by the rounding of their arithmetic are level.
    return [float(f"{sample.sign * value:.12g}") for value in sample.finals]
