"""The table of functions by contenders, as texts that each format sets in its own way."""

from collections.abc import Callable, Sequence
from math import ceil, inf, isfinite
from typing import NamedTuple

from stochopt.lab.analysis.standings import SIGNS, Standings
from stochopt.lab.analysis.summary import Sample, TaskKey, median, number, per_cent, rounded
from stochopt.replay.wording import digits_to_tell_apart

Write = Callable[[float, int], str]
"""A number, to so many digits."""
MISSING = "no runs"
ERROR_DIGITS, MOST_DIGITS = 3, 7


class Shown(NamedTuple):
    text: str
    best: bool


class Entry(NamedTuple):
    sample: Sample
    median: Shown
    mean: Shown
    sd: str
    """Empty if there is none."""
    success: str
    """The rate; empty if no run on the function has succeeded."""
    sign: str = ""
    short: str = ""
    """Such as "n = 48", if runs are missing."""


class Line(NamedTuple):
    task: TaskKey
    measure: str
    """What the figures are, unless they are final errors."""
    entries: list[Entry | None]
    """One for each contender."""


def with_exponent(value: float, digits: int) -> str:
    """As a program writes it, which is narrow."""
    return f"{value:.{digits}g}" if isfinite(value) else number(value)


def shared_out(count: int, most: int) -> list[slice]:
    """The columns of each table, if a table takes only so many."""
    each = ceil(count / ceil(count / most))
    return [slice(start, start + each) for start in range(0, count, each)]


def lines(standings: Standings, write: Write = number) -> list[Line]:
    found = []
    for task, problem in standings.experiment.problems.items():
        own = {}
        for entry in entries(standings.groups.get(task, []), write):
            mark = standings.marks.get((entry.sample.name, task))
            count = len(entry.sample.rows)
            short = f"n = {count:,}" * (count < standings.experiment.runs)
            own[entry.sample.name] = entry._replace(sign=mark.sign if mark else "", short=short)
        score = problem.score
        measure = f"{score.name}{', maximised' * (score.sign < 0)}" * (score.optimum is None)
        found.append(Line(task, measure, [own.get(name) for name in standings.names]))
    return found


def entries(group: Sequence[Sample], write: Write = number) -> list[Entry]:
    """Of one function, and without signs."""
    if not group:
        return []
    medians = [rounded(median(sample.finals)) for sample in group]
    means, sds = zip(*(sample.moments for sample in group), strict=True)
    digits = ERROR_DIGITS
    if not group[0].rated:  # values, unlike errors, often differ only far down
        digits = min(max(digits + 1, digits_to_tell_apart(medians)), MOST_DIGITS)

    def shown(values: Sequence[float]) -> list[Shown]:
        """Whatever reads as the best is marked as the best."""
        best = min(values, key=lambda value: group[0].sign * value if isfinite(value) else inf)
        texts, marked = [write(v, digits) for v in values], len(group) > 1 and isfinite(best)
        return [Shown(text, marked and text == write(best, digits)) for text in texts]

    spreads = [write(sd, 2) if sd is not None and isfinite(sd) else "" for sd in sds]
    solved = any(sample.nfe_near for sample in group)
    rates = [per_cent(sample.reliability) * solved for sample in group]
    columns = zip(group, shown(medians), shown(means), spreads, rates, strict=True)
    return [Entry(*each) for each in columns]


def footer(standings: Standings) -> dict[str, list[Shown]]:
    """The totals of the signs and the mean ranks, where there is something to sum up."""
    names, ranks, rows = standings.names, standings.mean_ranks, {}
    if len(standings.experiment.tasks) > 1 and standings.marks:
        totals = (standings.totals(name) for name in names)
        rows["/".join(SIGNS)] = [Shown("/".join(map(str, t)) * any(t), False) for t in totals]
    if len(standings.ranked_tasks) > 1 and len(ranks) > 1:
        rows["mean rank"] = [
            Shown(f"{ranks[name]:.2f}", ranks[name] == min(ranks.values()))
            if name in ranks
            else Shown("", False)
            for name in names
        ]
    return rows
