"""The built-in data sets. None was measured: each is a formula's curve with seeded noise added."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stochopt.engine import Array

_NOISE = np.random.RandomState
"""NumPy promises that this generator's numbers never change, and the optima depend on them."""


@dataclass(frozen=True, eq=False)
class DataSet:
    title: str
    recipe: str
    headings: str
    generate: Callable[[], tuple[Array, Array]]
    model: str
    ranges: str
    optima: Mapping[str, tuple[float, float]]
    """For each way of counting the errors."""

    @cached_property
    def text(self) -> str:
        rows = (f"{x:.2f},{y:.2f}" for x, y in zip(*self.generate(), strict=True))
        return "\n".join([self.headings, *rows])


def _saturation() -> tuple[Array, Array]:
    t = np.arange(1, 13) / 2
    return t, 10 * (1 - np.exp(-0.2 * t)) + _NOISE(1).normal(0, 0.25, len(t))


def _oscillation() -> tuple[Array, Array]:
    noise = _NOISE(1)
    t = (np.arange(40) + noise.uniform(0, 1, 40)).round(1) * 0.3
    return t, np.sin(2 * t + 3) + noise.normal(0, 0.15, len(t))


def _outliers() -> tuple[Array, Array]:
    load = np.arange(1, 21) / 2
    length = 2 + 1.5 * load + _NOISE(1).normal(0, 0.4, len(load))
    length[[14, 17, 18]] /= 10
    return load, length


DATA_SETS = {
    "saturation": DataSet(
        "Saturation",
        "a = 10 and b = 0.2, plus noise.",
        "t (h),uptake (mg)",
        _saturation,
        "uptake = a*(1 - exp(-b*t))",
        "a=0:30, b=0:1",
        {"squares": (9.90436832, 0.199909083), "absolute": (10.9422604, 0.169770282)},
    ),
    "oscillation": DataSet(
        "Oscillation",
        "ω = 2 and φ = 3, plus noise.",
        "t (s),height (cm)",
        _oscillation,
        "height = sin(ω*t + φ)",
        "ω=0:5, φ=0:6.3",
        {"squares": (2.00029202, 3.00973088), "absolute": (2.00962748, 2.96537132)},
    ),
    "outliers": DataSet(
        "Outliers",
        "a = 2 and b = 1.5, plus noise; in three lengths the decimal point has slipped.",
        "load (N),length (cm)",
        _outliers,
        "length = a + b*load",
        "a=0:8, b=0:2.5",
        {"squares": (4.40957894, 0.644270679), "absolute": (1.77363636, 1.51090909)},
    ),
}
