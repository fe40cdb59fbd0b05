"""The bounds of parameters, by name."""

import re
from collections.abc import Mapping
from math import inf
from typing import Any

from stochopt.engine.checks import quoted
from stochopt.engine.options import as_text, plain_number
from stochopt.problems.formula.equation import plain_name
from stochopt.problems.tables.numbers import LARGEST

Bounds = Mapping[str, tuple[float, float]]
OPEN = (-inf, inf)

_BETWEEN = re.compile(r" ?[,; ] ?(?=[^\W\d]\w* ?=)")
_ONE = re.compile(r"(\w+) ?=([^:=]*):([^:=]*)")
_INFINITE = re.compile(r"(?:([-−])|\+?) ?(?:inf|infinity|∞)", re.IGNORECASE)


def read_ranges(text: str) -> Bounds:
    """From `a=0:10, b=-1:1, c=0:`. An end that is left out is infinite."""
    bounds: dict[str, tuple[str | None, str | None]] = {}
    for part in filter(None, _BETWEEN.split(" ".join(text.split()).strip(",; "))):
        if not (found := _ONE.fullmatch(part)):
            raise ValueError(f"Bounds are written NAME=LOW:HIGH, as in a=0:10, not {quoted(part)}.")
        if found[1] in bounds:
            raise ValueError(f"{quoted(found[1])} has bounds twice.")
        bounds[found[1]] = found[2].strip() or None, found[3].strip() or None
    return checked(bounds)


def ranges_text(bounds: Bounds) -> str:
    return ", ".join(
        f"{name}={as_text(low)}:{as_text(high)}" for name, (low, high) in bounds.items()
    )


def checked(bounds: Any) -> Bounds:
    if bounds is None:
        return {}
    if not isinstance(bounds, Mapping):
        raise ValueError(
            f"bounds must be a dictionary, such as {{'a': (0, 10)}}, not {quoted(bounds)}."
        )
    return {plain_name(str(name)): _interval(name, pair) for name, pair in bounds.items()}


def _interval(name: object, pair: Any) -> tuple[float, float]:
    subject = f"The bounds of {quoted(name)}"
    try:
        ends: Any = () if isinstance(pair, str | set) else pair
        low, high = OPEN if ends is None else ends
        low, high = _number(low, -inf), _number(high, inf)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{subject} must be two numbers, not {quoted(pair)}.") from None
    if not ((abs(low) <= LARGEST or low == -inf) and (abs(high) <= LARGEST or high == inf)):
        raise ValueError(f"{subject} must be within ±{LARGEST:g}, or -inf below and inf above.")
    if low > high:
        raise ValueError(f"{subject}, {low:g} and {high:g}, are reversed: the lower comes first.")
    return low, high


def _number(value: Any, missing: float) -> float:
    if value is None:
        return missing
    if isinstance(value, str) and (infinite := _INFINITE.fullmatch(value.strip())):
        return -inf if infinite[1] else inf
    return float(plain_number(value.strip()) if isinstance(value, str) else value)
