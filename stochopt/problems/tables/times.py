"""Dates as days, and clock times as seconds, since a column's first row."""

import re
from itertools import accumulate, pairwise

from stochopt.engine.checks import quoted
from stochopt.problems.tables.choices import Question

_DAY, _YEAR = 86400, r"(?:\d\d){1,2}"
_MONTH = r"(?:[-/]\d\d?[-/]|\. ?\d\d?\. ?|[- ][a-z]{3,9}[- ])"
_DATE = rf"\d{{4}}(?:[-/.]\d\d?[-/.]\d\d?|-0[1-9]|-1[0-2])|\d\d?{_MONTH}{_YEAR}"
_CLOCK = r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s?([ap]m)?(?:Z|[-+]\d\d:?\d\d)?"
TIME = re.compile(rf"(?=.)({_DATE}|[a-z]{{3,9}} \d\d?, {_YEAR})?(?:(?(1)[T ]){_CLOCK})?", re.I)


def read_times(cells: dict[int, str], choice: str | None) -> tuple[list[float], str]:
    """The values of cells that are given by line, and their unit and origin in words."""
    found = {line: match for line, cell in cells.items() if (match := TIME.fullmatch(cell))}
    first = next(iter(found.values()))
    for line, cell in cells.items():
        if line not in found or bool(found[line][1]) != bool(first[1]):
            raise ValueError(f"Line {line}: {quoted(cell)} is not written like {quoted(first[0])}.")
    values, how = _days(cells, choice) if first[1] else _seconds(found, choice)
    since = [value - values[0] for value in values]
    return since, f"{'days' if first[1] else 'seconds'} since {quoted(first[0])}{how}"


def _seconds(found: dict[int, re.Match[str]], choice: str | None) -> tuple[list[float], str]:
    short = {line: match for line, match in found.items() if not match[4]}
    minutes = choice == "m:ss" or any(match[5] for match in short.values())
    values = []
    for line, match in found.items():
        if line in short and int(match[2]) > 24 and not (minutes or choice == "h:mm"):
            answers = {"h:mm": "hours and minutes", "m:ss": "minutes and seconds"}
            raise Question(f"Line {line}: what is {quoted(match[0])}?", "times", answers)
        hours = int(match[2]) % 12 + 12 * (match[6][0] in "pP") if match[6] else int(match[2])
        whole = (hours * 60 + int(match[3])) * (1 if minutes and line in short else 60)
        values.append(whole + int(match[4] or 0) + float((match[5] or "0").replace(",", ".")))
    how = f" ({'m:ss' if minutes else 'h:mm'})" * bool(short)
    nights = accumulate((a - b > _DAY / 2 for a, b in pairwise(values)), initial=0)
    later = [value + _DAY * night for value, night in zip(values, nights, strict=True)]
    # Times that start again are replicates, not the next day.
    if values != later == sorted(later) and max(values) < _DAY and values[0] not in values[1:]:
        return later, f"{how}, past midnight"
    return values, how


def _days(cells: dict[int, str], choice: str | None) -> tuple[list[float], str]:
    import pandas as pd

    texts = pd.Series([re.sub(r"(?<=\d)\. (?=\d)", ".", cell) for cell in cells.values()])
    pairs = texts.str.extract(r"^(\d\d?)[-/.](\d\d?)[-/.]").astype(float)
    orders = [way for way, k in (("day-first", 1), ("month-first", 0)) if not any(pairs[k] > 12)]
    if choice in orders or texts.str.match(r"\d\d?\.").all() or pairs[0].equals(pairs[1]):
        orders = [choice] if choice in orders else orders[:1]
    if len(orders) != 1:
        doubt = f"Line {min(cells)}: does {quoted(texts[0])} start with the day or the month?"
        raise Question(doubt, "times", dict.fromkeys(orders, ""))
    is_day_first = pairs[0].notna().any() and orders == ["day-first"]
    dates = pd.to_datetime(texts, "coerce", is_day_first, utc=True, format="mixed")
    for line in (line for line, bad in zip(cells, dates.isna(), strict=True) if bad):
        raise ValueError(f"Line {line}: {quoted(cells[line])} is not a date.")
    days = (dates - dates[0]).dt.total_seconds() / _DAY
    return days.tolist(), f" ({orders[0]})" if pairs[0].notna().any() else ""
