"""Intervals and tests."""

from collections.abc import Sequence
from functools import lru_cache
from math import hypot, sqrt

import numpy as np
from scipy import stats

from stochopt.engine import Array

ALPHA = 0.05
MOST_ENUMERATED = 13


def half_width(share: float, runs: int) -> float | None:
    """Tvrdík's Δ: R ± Δ is a 95% interval, if both successes and failures are many."""
    if runs < 2:
        return None
    return float(stats.t.ppf(1 - ALPHA / 2, runs - 1)) * sqrt(share * (1 - share) / runs)


@lru_cache(4096)
def exact_interval(successes: int, runs: int) -> tuple[float, float]:
    """Clopper and Pearson's 95% interval, which unlike R ± Δ holds at R = 0 and R = 1 too."""
    low, high = stats.binomtest(successes, runs).proportion_ci(1 - ALPHA)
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
    table = np.array([[won, runs - won] for won, runs in (first, second)])
    return float(stats.fisher_exact(table).pvalue)


def rank_test(first: Sequence[float], second: Sequence[float]) -> tuple[float, float]:
    """The Mann–Whitney p-value, and the chance that a value of `first` is the smaller."""
    if len({*first, *second}) == 1:
        return 1.0, 0.5
    result = stats.mannwhitneyu(first, second)
    return float(result.pvalue), 1 - float(result.statistic) / (len(first) * len(second))


def rank_margin(first: Sequence[float], second: Sequence[float]) -> float:
    """The 95% margin of that chance, between two samples that are alike."""
    n, m = len(first), len(second)
    ties = np.unique([*first, *second], return_counts=True)[1].astype(float)
    variance = (n + m + 1 - np.sum(ties**3 - ties) / ((n + m) * (n + m - 1))) / (12 * n * m)
    # Even if every value is the same, up to 3 in n might have differed unseen.
    return max(float(stats.norm.ppf(1 - ALPHA / 2)) * sqrt(max(variance, 0)), 1.5 / min(n, m))


def friedman_test(results: Array) -> float:
    """The p-value, from a row for each function and a column for each contender."""
    if (results == results[:, :1]).all():
        return 1.0
    return float(stats.friedmanchisquare(*stats.rankdata(results, axis=1).T).pvalue)


def paired_test(first: Array, second: Array) -> tuple[float, bool]:
    """The p-value of Wilcoxon's signed-rank test, and whether `first` tends to be the smaller."""
    # Two infinite results are level too.
    gaps = np.subtract(first, second, out=np.zeros(len(first)), where=first != second)
    signed = np.sign(gaps) * (stats.rankdata(abs(gaps)) - np.sum(gaps == 0))
    if not signed.any():
        p = 1.0
    elif len(signed) > MOST_ENUMERATED:
        p = float(stats.wilcoxon(signed).pvalue)
    else:  # with a tie, SciPy counts the same patterns of signs, but takes a second for it
        patterns = np.arange(2 ** len(signed))[:, None] >> np.arange(len(signed)) & 1
        p = np.mean(abs((2 * patterns - 1) @ signed) >= abs(signed.sum()))
    return float(p), bool(signed.sum() <= 0)


def holm(p_values: Sequence[float], family: int | None = None) -> list[float]:
    """The p-values corrected for their number. `family` also counts tests that were left out."""
    if not p_values:
        return []
    order = np.argsort(p_values)
    factors = (family or len(p_values)) - np.arange(len(p_values))
    corrected = np.empty(len(p_values))
    corrected[order] = np.minimum(1, np.maximum.accumulate(np.take(p_values, order) * factors))
    return list(corrected.tolist())
