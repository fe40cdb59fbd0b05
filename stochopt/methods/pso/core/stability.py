"""The weights under which a particle settles."""

import numpy as np

from stochopt.engine import Array


def settling_limit(w: Array, c1: float = 1, c2: float = 1) -> Array:
    """The sum of pulls in the ratio c₁ : c₂ below which a particle's variance stays finite.

    For equal pulls this is Poli's limit (2009). Unequal ones vary more, which lowers it.
    """
    share = c1 / (c1 + c2) if c1 + c2 else 0.5
    q = share**2 + (1 - share) ** 2
    return 12 * (1 - w * w) / (3 * (1 - w) + q * (1 + w))


def settling_region(least_w: float = 0, c1: float = 1, c2: float = 1) -> Array:
    """A polygon in the plane of w and c₁ + c₂."""
    w = np.linspace(least_w, 1, 41)
    return np.vstack([[least_w, 0], np.column_stack([w, settling_limit(w, c1, c2)])])
