"""Cooling schedules."""

import numpy as np

from stochopt.engine import Array


def exponential(n: Array, i: int, end: float, alpha: float | None) -> Array:
    return np.power(alpha or end ** (1 / i), n)


def fixed_decrement(n: Array, i: int, end: float, alpha: float | None) -> Array:
    # A decrement that lasted to the final level would be the linear additive schedule.
    return 1 - (alpha or 2 / i) * n


def logarithmic(n: Array, i: int, end: float, alpha: float | None) -> Array:
    return 1 / (1 + (alpha or 1) * np.log1p(n))


def linear_multiplicative(n: Array, i: int, end: float, alpha: float | None) -> Array:
    return 1 / (1 + (alpha or 100 / i) * n)


def linear_additive(n: Array, i: int, end: float, alpha: float | None) -> Array:
    return end + (1 - end) * (i - n) / i


def trigonometric(n: Array, i: int, end: float, alpha: float | None) -> Array:
    return end + (1 - end) * (1 + np.cos(n * np.pi / i)) / 2


SCHEDULES = {
    "exponential": exponential,
    "fixed-decrement": fixed_decrement,
    "logarithmic": logarithmic,
    "linear-multiplicative": linear_multiplicative,
    "linear-additive": linear_additive,
    "trigonometric": trigonometric,
}


def schedule(
    name: str, n: Array | int, levels: int, end: float, alpha: float | None = None
) -> Array:
    """T / T₀ at level n = 0 … i, where `end` is Tₑ / T₀. It never falls below that."""
    shares = SCHEDULES[name](np.asarray(n, dtype=float), max(1, levels - 1), end, alpha)
    return np.maximum(shares, end)
