"""Bounds and points as text."""

import re

from stochopt.engine.checks import quoted
from stochopt.engine.options import as_text


def read_bounds(text: str) -> list[tuple[float, float]]:
    """Bounds written as LO:HI, or LO:HI,LO:HI,… with an interval per axis."""
    try:
        intervals = [part.split(":") for part in re.split("[,;]", _plain_minus(text))]
        bounds = [(float(low), float(high)) for low, high in intervals]
    except ValueError:
        raise ValueError(
            f"Bounds are written LOW:HIGH, such as -5:5 or -2:2,0:10, not {quoted(text)}."
        ) from None
    for axis, (low, high) in enumerate(bounds, 1):
        if low == high:
            raise ValueError(
                f"The bounds of coordinate x{axis}, [{low:g}, {high:g}], are equal: the lower must "
                "be below the upper. To fix a coordinate, write its value into the formula."
            )
    return bounds


def bounds_text(bounds: list[tuple[float, float]]) -> str:
    intervals = [f"{as_text(float(low))}:{as_text(float(high))}" for low, high in bounds]
    return ",".join(intervals[:1] if len(set(intervals)) == 1 else intervals)


def read_numbers(text: str, name: str) -> list[float]:
    """A point written as numbers with commas between them."""
    try:
        return [float(part) for part in _plain_minus(text).strip("()[] ").split(",")]
    except ValueError:
        raise ValueError(f"{name} is written like 1.5,-2, not {quoted(text)}.") from None


def _plain_minus(text: str) -> str:
    return re.sub("[‐‑‒–—−]", "-", text)
