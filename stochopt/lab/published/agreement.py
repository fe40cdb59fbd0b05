"""Whether a published figure could have come from the same experiment as ours."""

from math import comb, sqrt

import numpy as np
from scipy import stats

from stochopt.engine import Array
from stochopt.lab.analysis.statistics import share_test

LEVEL = 0.001
"""With hundreds of figures to judge, a test at the usual 5% would fail a dozen by chance."""
CLOSE_COUNT = 0.05
RESAMPLES = 20_000


def share_agrees(published: int, published_runs: int, ours: int, runs: int) -> bool:
    """Fisher's exact test on two counts of successes."""
    return share_test((published, published_runs), (ours, runs)) >= LEVEL


def mean_agrees(
    published: float, published_runs: int, sample: Array, is_count: bool
) -> bool | None:
    """Whether the difference is an ordinary one between means of samples of the two sizes.

    The values are too skewed for a normal band, so the differences are bootstrapped. A count of
    evaluations may be off by a few per cent anyway: programs differ in what they count.
    """
    if not len(sample):
        return False
    difference = published - sample.mean()
    if is_count and abs(difference) <= CLOSE_COUNT * published:
        return True
    if (size := len(sample)) == 1:
        return None
    # A few runs understate their own spread, so the band is widened as Student's t is.
    widening = (
        sqrt(size / (size - 1)) * stats.t.ppf(LEVEL / 2, size - 1) / stats.norm.ppf(LEVEL / 2)
    )
    rng = np.random.default_rng(0)
    theirs, ours = (_means(rng, sample, runs) for runs in (published_runs, size))
    low, high = np.quantile(theirs - ours, [LEVEL / 2, 1 - LEVEL / 2])
    return bool(low <= difference / widening <= high)


def best_is_refuted(published: float, published_runs: int, sample: Array) -> bool:
    """Whether more of our runs beat the published best than a random order would explain."""
    ours, better = len(sample), int((sample < published).sum())
    return comb(ours, better) / comb(ours + published_runs, better) < LEVEL


def _means(rng: np.random.Generator, sample: Array, size: int) -> Array:
    block = max(1, 1_000_000 // size)
    blocks = [rng.choice(sample, (block, size)).mean(axis=1) for _ in range(0, RESAMPLES, block)]
    return np.concatenate(blocks)[:RESAMPLES]
