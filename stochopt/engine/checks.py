"""Checks on user input that more than one layer needs, with their wording."""

import difflib
import numbers
from collections.abc import Iterable


class SeveralMistakes(ValueError):
    """Its message has one to a line."""


def quoted(value: object, width: int = 40) -> str:
    """A user's value, short enough for a one-line message."""
    text = " ".join(str(value).split())
    return f"'{text[:width]}…'" if len(text) > width else f"'{text}'"


def nearest(name: object, known: Iterable[str], count: int = 3) -> list[str]:
    by_lower = {each.lower(): each for each in known}
    close = difflib.get_close_matches(str(name)[:100].lower(), by_lower, count, cutoff=0.5)
    return [by_lower[each] for each in close]


def unknown(what: str, name: object, known: Iterable[str]) -> ValueError:
    """The error for a name that is not among the known ones."""
    known = list(known)
    if close := nearest(name, known):
        hint = f"Did you mean {' or '.join(close)}?"
    else:
        hint = f"Choose from: {', '.join(known)}." if known else "There are none to choose from."
    return ValueError(f"Unknown {what} {quoted(name)}. {hint}")


def whole_number(value: object, name: str, low: int, high: int | None = None) -> int:
    """`value` as an int within the limits; 1e4 and "12" count as whole."""
    number = value
    if isinstance(value, str):
        try:
            number = int(value) if value.strip().isdecimal() else float(value)
        except ValueError:
            number = None
    if isinstance(number, float) and number.is_integer():
        number = int(number)
    if not isinstance(number, numbers.Integral) or isinstance(number, bool):
        raise ValueError(f"{name} must be a whole number, not {quoted(value)}.")
    whole = int(number)
    if whole < low:
        raise ValueError(f"{name} must be at least {low:,}, not {quoted(value)}.")
    if high is not None and whole > high:
        raise ValueError(f"{name} must be at most {high:,}, not {quoted(value)}.")
    return whole


def listed(names: list[str], most: int = 20, width: int = 40) -> str:
    shown = [name[:width] for name in names[:most]]
    return ", ".join(shown) + (f" and {len(names) - most:,} more" if names[most:] else "")
