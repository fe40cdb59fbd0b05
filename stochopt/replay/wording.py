"""Fills in a step's templates. The player's `wording.js` follows the same rules."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

import numpy as np

FIELD = re.compile(r"\{([^{}:]+)(?::(\w+))?\}")
_FEWEST_DIGITS, _MOST_DIGITS = 3, 17
_MOST_ITEMS = 8
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(4096)
def number(value: float, digits: int = _FEWEST_DIGITS) -> str:
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "−∞"
    size = abs(value)
    if size == 0:
        return "0"
    if size < 1e6:
        digits = max(digits, len(str(int(size))))
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(Decimal(size)).normalize()
    exponent = rounded.adjusted()
    if -4 <= exponent < max(6, digits):
        text = f"{rounded:f}"
    else:
        text = f"{rounded.scaleb(-exponent):f}×10{str(exponent).translate(_RAISED)}"
    return ("−" if value < 0 else "") + text


def digits_to_tell_apart(values: list[float]) -> int:
    """Numbers that differ must not read alike, or a verdict would seem false."""
    distinct = {value for value in values if math.isfinite(value)}
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS):
        if len({number(value, digits) for value in distinct}) == len(distinct):
            return digits
    return _MOST_DIGITS


def fill(template: str, lookup: Callable[[str], Any], sign: float, spread: float = math.inf) -> str:
    """`spread` is the size of the population, which points get enough digits to resolve."""
    fields = [(lookup(ref), form) for ref, form in FIELD.findall(template)]
    values = [float(v) for value, form in fields if form == "value" for v in np.ravel(value)]
    digits = digits_to_tell_apart(values[:_MOST_ITEMS])
    texts = iter([_field(value, form, sign, digits, spread) for value, form in fields])
    return FIELD.sub(lambda _: next(texts), template)


def _field(value: Any, form: str, sign: float, digits: int, spread: float) -> str:
    if value is None:
        return "undefined"
    items = np.ravel(value).tolist()
    shown = items[:_MOST_ITEMS]
    if value.dtype.kind == "U":
        texts = shown
    elif form == "value":
        texts = [number(sign * item, digits) for item in shown]
    elif form == "nth":
        texts = [number(item + 1) for item in shown]
    elif form == "percent":
        texts = [f"{number(100 * item)}%" for item in shown]
    elif value.ndim == 0:
        return number(items[0])
    else:
        texts = [number(item, _digits_to_resolve(item, spread)) for item in shown]
        return f"({', '.join(texts)}{', …' if len(items) > len(shown) else ''})"
    if len(items) > len(shown):
        return f"{', '.join(texts)}, …"
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def _digits_to_resolve(coordinate: float, spread: float) -> int:
    ratio = abs(coordinate) / spread if spread > 0 else 0
    return 2 + len(str(int(min(ratio, 1e9)))) if ratio >= 1 else _FEWEST_DIGITS
