"""Intervals and tests."""

from collections.abc import Sequence
from math import hypot, sqrt

import numpy as np
from scipy import special

ALPHA = 0.05


def half_width(share: float, runs: int) -> float | None:
    """Tvrdík's Δ: R ± Δ is a 95% interval, if both successes and failures are many."""
    if runs < 2:
        return None
    return float(special.stdtrit(runs - 1, 1 - ALPHA / 2)) * sqrt(share * (1 - share) / runs)


def exact_interval(successes: int, runs: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% interval, which unlike R ± Δ holds at R = 0 and R = 1 too."""
    failures = runs - successes
    low = special.betaincinv(successes, failures + 1, ALPHA / 2) if successes else 0.0
    high = special.betaincinv(successes + 1, failures, 1 - ALPHA / 2) if failures else 1.0
    return float(low), float(high)


def largest_gap(first: tuple[int, int], second: tuple[int, int]) -> float:
    """How far apart two shares may plausibly be, from (successes, runs) of each.

    This is the far end of Newcombe's interval for their difference.
    """
    a, b = (successes / runs for successes, runs in (first, second))
    (a_low, a_high), (b_low, b_high) = exact_interval(*first), exact_interval(*second)
    return max(a - b + hypot(a_high - a, b - b_low), b - a + hypot(b_high - b, a - a_low))


def share_test(first: tuple[int, int], second: tuple[int, int]) -> float:
    """The p-value of Fisher's exact test, from (successes, runs) of each."""
    # `scipy.stats` has this too, but importing it takes as long as a small experiment.
    (a, n), (b, m) = first, second
    splits = np.arange(max(0, a + b - m), min(a + b, n) + 1)
    cells = np.array([splits, n - splits, a + b - splits, m - (a + b - splits)])
    chances = special.softmax(-special.gammaln(cells + 1).sum(axis=0))
    return min(1.0, float(chances[chances <= chances[a - splits[0]] * (1 + 1e-7)].sum()))


def rank_test(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """The Mann–Whitney p-value, and the chance that a value of `first` is the smaller."""
    from scipy.stats import mannwhitneyu

    if len({*first, *second}) == 1:
        return 1.0, 0.5
    result = mannwhitneyu(first, second)
    return float(result.pvalue), 1 - float(result.statistic) / (len(first) * len(second))


def rank_margin(first: Sequence[float], second: Sequence[float]) -> float:
    """The 95% margin of that chance, between two samples that are alike."""
    n, m = len(first), len(second)
    ties = np.unique([*first, *second], return_counts=True)[1].astype(float)
    variance = (n + m + 1 - np.sum(ties**3 - ties) / ((n + m) * (n + m - 1))) / (12 * n * m)
    # Even if every value is the same, up to 3 in n might have differed unseen.
    return max(float(special.ndtri(1 - ALPHA / 2)) * sqrt(max(variance, 0)), 1.5 / min(n, m))


def holm(p_values: Sequence[float], family: int | None = None) -> list[float]:
    """The p-values corrected for their number. `family` also counts tests that were left out."""
    order = np.argsort(p_values)
    factors = (family or len(p_values)) - np.arange(len(p_values))
    corrected = np.empty(len(p_values))
    corrected[order] = np.minimum(1, np.maximum.accumulate(np.take(p_values, order) * factors))
    return list(corrected.tolist())
