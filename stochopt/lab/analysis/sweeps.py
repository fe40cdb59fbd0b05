"""A swept option as a curve, and two as a heat map."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from stochopt.engine.showing.roles import LOOKS
from stochopt.lab.analysis.charts import Figure, Mode, colour, faded, figure, short_label
from stochopt.lab.analysis.statistics import exact_interval
from stochopt.lab.analysis.summary import Sample, median, number
from stochopt.lab.plan.experiment import Experiment


class Metric(NamedTuple):
    title: str
    estimate: Callable[[Sample], tuple[float, float, float] | None]
    """The value, and the two ends of its whisker."""
    whisker: str
    more_is_better: bool
    limits: tuple[float, float] | None = None


def _reliability(sample: Sample) -> tuple[float, float, float]:
    low, high = exact_interval(*sample.tally)
    return 100 * sample.reliability, 100 * low, 100 * high


def _median_of(title: str, measure: str, more_is_better: bool = False) -> Metric:
    """`measure` names one of a sample's lists."""

    def quartiles(sample: Sample) -> tuple[float, float, float] | None:
        if not (values := getattr(sample, measure)) or not np.isfinite(middle := median(values)):
            return None
        low, high = np.quantile(values, [0.25, 0.75], method="nearest")
        return middle, min(low, middle), max(high, middle)

    return Metric(f"Median {title}", quartiles, "middle half", more_is_better)


def metrics(group: Sequence[Sample]) -> list[Metric]:
    """The two measures that say most about these runs."""
    first = group[0]
    final = _median_of(first.final_name, "finals", first.sign < 0)
    if first.rated:
        reliability = Metric("Success rate R, %", _reliability, "95% interval", True, (0, 100))
        cost = _median_of("evaluations to get near", "nfe_near")
        return [reliability, cost if any(sample.nfe_near for sample in group) else final]
    return [final, _median_of("evaluations per run", "nfe")] if first.problem.settles else [final]


def sweep_figures(
    experiment: Experiment, group: Sequence[Sample], mode: Mode, first_only: bool = False
) -> list[Figure]:
    """A curve per contender in one figure, or a heat map per contender, for each metric."""
    shape = (len(experiment.contenders), *(len(sweep.values) for sweep in experiment.sweeps))
    places = list(itertools.product(*map(range, shape)))
    figures = []
    shown = metrics(group)
    if first_only:  # of those that say anything
        shown = [shown[group[0].rated and not any(sample.nfe_near for sample in group)]]
    for metric in shown:
        grid = np.full((*shape, 3), np.nan)
        for sample in group:
            grid[places[sample.place]] = metric.estimate(sample) or np.nan
        if len(experiment.sweeps) == 1:
            figures.append(_curves(experiment, metric, grid, mode))
        else:
            for contender, plane in zip(experiment.contenders, grid[..., 0], strict=True):
                figures.append(_heat_map(experiment, metric, contender.name, plane, mode))
    return figures


def _axis(experiment: Experiment, which: int) -> Figure:
    option, values = experiment.sweeps[which]
    ticks = {"tickvals": list(range(len(values))), "ticktext": [short_label(v, 16) for v in values]}
    return {"title": {"text": short_label(option), "standoff": 6}, "showgrid": False, **ticks}


def _curves(experiment: Experiment, metric: Metric, grid: np.ndarray, mode: Mode) -> Figure:
    traces = []
    for place, (contender, rows) in enumerate(zip(experiment.contenders, grid, strict=True)):
        value, low, high = rows.T
        own = colour(place, mode)
        whiskers = {"array": high - value, "arrayminus": value - low, "color": faded(own, 0.6)}
        look = {"line": {"color": own, "width": 3}, "marker": {"size": 9}, "error_y": whiskers}
        name = {"name": short_label(contender.name), "hoverinfo": "y+name"}
        traces.append({"type": "scatter", "mode": "lines+markers", "y": value, **name, **look})
    y = {"range": [-3, 103]} if metric.limits else {"separatethousands": True}
    title = f"{metric.title}, with its {metric.whisker}"
    return figure(title, traces, _axis(experiment, 0), y, showlegend=True)


def _heat_map(
    experiment: Experiment, metric: Metric, name: str, plane: np.ndarray, mode: Mode
) -> Figure:
    # The other theme's blue, because this theme's text is readable on it.
    blue = LOOKS["member"].dark if mode == "light" else LOOKS["member"].light
    trace = {
        "type": "heatmap",
        "z": plane.T,
        "text": [["" if np.isnan(value) else _label(value) for value in row] for row in plane.T],
        "texttemplate": "%{text}",
        "textfont": {"size": 15, "color": getattr(LOOKS["helper"], mode)},
        "colorscale": [[0, faded(blue, 0.06)], [1, faded(blue, 1)]],
        "reversescale": not metric.more_is_better,
        "showscale": False,
        "hoverinfo": "skip",
        "xgap": 2,
        "ygap": 2,
        **dict(zip(("zmin", "zmax"), metric.limits or (), strict=False)),
    }
    whose = f"{short_label(name, 20)}: " if len(experiment.contenders) > 1 else ""
    title = f"{whose}{metric.title} (bluer is better)"
    return figure(title, [trace], _axis(experiment, 0), _axis(experiment, 1))


def _label(value: float) -> str:
    return number(round(value) if abs(value) >= 10 else value, 2)
