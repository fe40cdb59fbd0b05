"""A suite's own measure: the share of its targets that the runs have reached within a budget."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array
from stochopt.lab.analysis.charts import Figure, Mode, colour, curves, figure, short_label
from stochopt.lab.analysis.summary import Record, Sample
from stochopt.lab.run.runs import checkpoints

ALL = "All functions"


class Reached(NamedTuple):
    """Of one contender, on one group of functions."""

    contender: str
    dim: int
    group: str
    budget: int
    shares: Array
    """At each of the budget's `checkpoints`."""


def reached(samples: Iterable[Sample]) -> list[Reached]:
    """Overall and by groups. Every function weighs the same, however many runs it has had."""
    found: dict[tuple[str, int, str, int], list[Array]] = defaultdict(list)
    for sample in sorted(samples, key=lambda sample: sample.place):
        cell = sample.cell
        if (suite := cell.task.kind.suite) and len(errors := curves(sample)):
            shares = (errors[..., None] <= np.array(suite.targets)).mean(axis=(0, 2))
            own = (name for name, members in suite.groups.items() if cell.task.function in members)
            for group in (ALL, *own):
                found[sample.name, cell.key[2], group, cell.budget].append(shares)
    return [Reached(*key, np.mean(each, axis=0)) for key, each in found.items()]


def final_shares(rows: Iterable[Reached]) -> list[Record]:
    """A record for each contender and dimension, with a column for each group."""
    records: dict[tuple[str, int], Record] = {}
    for contender, dim, group, _, shares in rows:
        record = records.setdefault((contender, dim), {"contender": contender, "dim": dim})
        record[group] = round(float(shares[-1]), 3)
    return list(records.values())


def target_figure(rows: Sequence[Reached], group: str, mode: Mode, legend: bool = False) -> Figure:
    """Of rows that are all of one dimension. A table may serve as legend."""
    places = list(dict.fromkeys(row.contender for row in rows))
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": short_label(row.contender, 36),
            "x": np.array(checkpoints(row.budget)) / row.dim,
            "y": row.shares,
            "line": {"color": colour(places.index(row.contender), mode), "width": 2.5},
            "hovertemplate": "%{y:.0%} after %{x:,.0f}·d",
        }
        for row in rows
        if row.group == group
    ]
    x = {"type": "log", "dtick": 1, "tickformat": ",", "showgrid": True}
    x["title"] = {"text": "evaluations per dimension", "standoff": 6, "font": {"size": 13}}
    y: Figure = {"range": [0, 1.02], "tickformat": ".0%"}
    if group == ALL:
        y["title"] = {"text": "share of targets reached", "standoff": 6, "font": {"size": 13}}
    layout: Figure = {"showlegend": legend, "height": (300 if group == ALL else 250) + 100 * legend}
    return figure(group, traces, x, y, **layout)
