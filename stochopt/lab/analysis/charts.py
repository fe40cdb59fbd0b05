"""Plotly figures of an experiment, as plain dictionaries."""

import html
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array
from stochopt.engine.showing.roles import GROUPS, LOOKS, Role
from stochopt.lab.analysis.summary import Sample, number
from stochopt.lab.analysis.terms import spelt_out
from stochopt.lab.run.runs import OUTCOMES, checkpoints

Mode = Literal["light", "dark"]
Figure = dict[str, Any]

OUTCOME_ROLES: dict[str, Role] = dict(
    zip(OUTCOMES, ("accepted", "member", "trial", "worst"), strict=True)
)
SMALLEST_ERROR = 1e-6
"""A logarithmic axis draws smaller errors at this share of `near`."""
MOST_POINTS = 100
"""Beyond this many runs a box plot draws only its outliers."""
MOST_FOR_BANDS = (6, 4)
"""Among more contenders the middle half, and before that the range, would hide the curves."""


def colour(place: int, mode: Mode) -> str:
    return GROUPS[mode][place % len(GROUPS[mode])]


def outcome_colour(outcome: str, mode: Mode) -> str:
    return str(getattr(LOOKS[OUTCOME_ROLES.get(outcome, "past")], mode))


def short_label(text: str, width: int = 32) -> str:
    """A user's text, shortened, that Plotly will not take for markup."""
    if len(text) > width:  # contenders tend to differ at the end
        text = f"{text[: width // 3]}…{text[width // 3 + 1 - width :]}"
    return html.escape(text, quote=False)


def faded(code: str, alpha: float) -> str:
    return f"rgba({', '.join(map(str, bytes.fromhex(code[1:])))}, {alpha})"


def figure(title: str, traces: list[Figure], x: Figure, y: Figure, **layout: Any) -> Figure:
    axis = {"automargin": True, "zeroline": False, "tickfont": {"size": 13}}
    base = {
        "title": {"text": title, "font": {"size": 15}, "x": 0, "y": 1, "pad": {"t": 8}},
        "height": 340,
        "margin": {"l": 8, "r": 12, "t": 32, "b": 8},
        "legend": {"orientation": "h", "yref": "container", "y": 0, "font": {"size": 13}},
        "xaxis": axis | x,
        "yaxis": axis | y,
    }
    return {"data": traces, "layout": base | layout}


def headed(drawn: Figure, heading: str) -> Figure:
    """For a figure that stands among others of its kind: its own title moves under the heading."""
    title = drawn["layout"]["title"]
    title |= {"subtitle": {"text": title["text"]}, "text": short_label(heading, 44)}
    drawn["layout"]["margin"]["t"] += 28
    return drawn


def _axis(title: str, log: bool = False, **more: Any) -> Figure:
    style = {"type": "log", "exponentformat": "power", "minorloglabels": "none"} if log else {}
    return {"title": {"text": title, "standoff": 6, "font": {"size": 13}}, **style, **more}


def _evaluations(first: int, last: int) -> Figure:
    ends = [np.log10(first), np.log10(max(last, first + 1))]
    step = "D2" if last < 200 * first else 1
    return _axis("evaluations", type="log", range=ends, dtick=step, tickformat=",", showgrid=True)


def _threshold(at: float, axis: str, mode: Mode) -> list[Figure]:
    other = "x" if axis == "y" else "y"
    ink = getattr(LOOKS["helper"], mode)
    place = {f"{axis}0": at, f"{axis}1": at, f"{other}ref": "paper", f"{other}0": 0, f"{other}1": 1}
    label = {
        **({"textposition": "start"} if axis == "y" else {"textposition": "end", "yanchor": "top"}),
        "text": " near the optimum",
        "textangle": 0,
        "xanchor": "left",
        "font": {"size": 12, "color": ink},
    }
    line = {"color": ink, "width": 1, "dash": "dot"}
    return [{"type": "line", **place, "line": line, "label": label}]


def _above_zero(errors: Array, group: Sequence[Sample]) -> Array:
    return np.maximum(errors, SMALLEST_ERROR * group[0].problem.near)


def _is_steep(values: Array) -> bool:
    values = values[np.isfinite(values)]
    return bool(len(values) and 0 < values.min() < values.max() / 100)


def curves(sample: Sample) -> Array:
    """A row per run and a column per checkpoint. A run that has stopped keeps its last value."""
    width = len(checkpoints(sample.cell.budget))
    rows = [row.curve + row.curve[-1:] * (width - len(row.curve)) for row in sample.rows]
    return np.array([row for row in rows if row]).reshape(-1, width)


def convergence(group: Sequence[Sample], mode: Mode) -> Figure:
    rated, marks = group[0].rated, checkpoints(group[0].cell.budget)
    hits = [count for sample in group for count in sample.nfe_near]
    last = max(max(sample.nfe) for sample in group)
    bands, medians = [], []
    band_count = sum(len(group) <= most for most in MOST_FOR_BANDS)
    scores = np.concatenate([curves(sample).ravel() for sample in group])
    scores = _above_zero(scores, group) if rated else scores
    # A threshold far below every curve would flatten them all.
    in_sight = rated and bool((scores < 100 * group[0].problem.near).any())
    for sample in group:
        if not len(values := curves(sample)):
            continue
        values = _above_zero(values, group) if rated else values
        levels = np.quantile(values, [0, 0.25, 0.5, 0.75, 1], axis=0, method="nearest")
        least, low, middle, high, most = np.where(np.isfinite(levels), levels, np.nan)
        own = colour(sample.place, mode)
        common = {"type": "scatter", "mode": "lines", "legendgroup": str(sample.place)}
        for lower, upper, alpha in ((low, high, 0.22), (least, most, 0.07))[:band_count]:
            x = np.array(marks)[finite := np.isfinite(lower + upper)]
            outline = {"x": np.r_[x, x[::-1]], "y": np.r_[lower[finite], upper[finite][::-1]]}
            fill = {"fill": "toself", "fillcolor": faded(own, alpha), "line": {"width": 0}}
            bands.append(common | outline | fill | {"showlegend": False, "hoverinfo": "skip"})
        line = {"name": short_label(sample.name), "line": {"color": own, "width": 3}}
        medians.append(common | line | {"x": marks, "y": middle})
    return figure(
        f"Median{('', ' and middle half', ', middle half and range')[band_count]} of the runs",
        bands + medians,
        _evaluations(max(marks[0], min(hits, default=0) // 8), last),
        _axis(group[0].final_name.replace("final ", "best "), log=in_sight or _is_steep(scores)),
        shapes=_threshold(group[0].problem.near, "y", mode) if in_sight else [],
        showlegend=True,
    )


def solved(group: Sequence[Sample], mode: Mode) -> Figure:
    budget = group[0].cell.budget
    first = max(1, min(min(each.nfe_near, default=budget // 10) for each in group) // 2)
    traces = []
    for sample in group:
        hits = sorted(sample.nfe_near)
        shares = np.arange(len(hits) + 1) / len(sample.rows)
        line = {"color": colour(sample.place, mode), "width": 3, "shape": "hv"}
        steps = {"x": [first, *hits, budget], "y": np.r_[shares, shares[-1]], "line": line}
        traces.append(
            {"type": "scatter", "mode": "lines", "name": short_label(sample.name), **steps}
        )
    x = _evaluations(first, budget)
    y = _axis("share of runs", range=[-0.02, 1.02], tickformat=".0%")
    return figure("Runs solved within a budget", traces, x, y, showlegend=True)


def _names(names: Sequence[str], width: int = 26) -> Figure:
    """An axis with a row for each name, the first on top."""
    texts = [short_label(name, width) for name in names]
    ticks = {"tickvals": list(range(len(names))), "ticktext": texts}
    return ticks | {"range": [len(names) - 0.5, -0.5], "showgrid": False}


def _drawable(values: Sequence[float] | Array) -> Array:
    """Plotly's arithmetic overflows near the largest numbers."""
    return np.clip([value for value in values if np.isfinite(value)], -1e300, 1e300)


def _box(values: Sequence[float] | Array, own: str) -> Figure:
    shown = _drawable(values).tolist()
    points = {"boxpoints": "all" if len(shown) <= MOST_POINTS else "outliers", "pointpos": 0}
    look = {"marker": {"color": faded(own, 0.6), "size": 5}, "line": {"color": own}}
    fill = {"fillcolor": faded(own, 0.15), "hoverinfo": "x", "jitter": 0.7}
    return {"type": "box", "x": shown, "orientation": "h", **points, **look, **fill}


def boxes(
    group: Sequence[Sample],
    mode: Mode,
    title: str,
    units: str,
    values: Callable[[Sample], Sequence[float] | Array],
) -> Figure:
    traces = [
        _box(values(sample), colour(sample.place, mode)) | {"y0": row, "width": 0.55}
        for row, sample in enumerate(group)
    ]
    x = _axis(units, showgrid=True, tickformat="," if units == "evaluations" else "")
    return figure(title, traces, x, _names([sample.name for sample in group]), showlegend=False)


def _drawn_finals(sample: Sample) -> Array:
    finals = np.array(sample.finals)
    return _above_zero(finals, [sample]) if sample.rated else finals


def _finals_axis(shown: Sequence[Sample]) -> Figure:
    steep = _is_steep(np.concatenate([_drawn_finals(sample) for sample in shown]))
    raised = [SMALLEST_ERROR * s.problem.near for s in shown if s.rated and min(s.finals) <= 0]
    note = f" (0 is drawn at {number(raised[0])})" if steep and len(set(raised)) == 1 else ""
    return _axis(shown[0].final_name + note, log=steep, showgrid=True)


def final_boxes(group: Sequence[Sample], mode: Mode) -> Figure:
    title = f"{group[0].final_name.capitalize()} of each run"
    drawn = boxes(group, mode, title, "", _drawn_finals)
    drawn["layout"]["xaxis"] |= _finals_axis(group)
    return drawn


def side_by_side(groups: Mapping[str, Sequence[Sample]], mode: Mode) -> Figure:
    """A row for each of these named groups, which share one score, and a box for each contender."""
    shown = [sample for group in groups.values() for sample in group]
    places, seen, traces = sorted({sample.place for sample in shown}), set(), []
    step = 0.8 / len(places)
    for row, group in enumerate(groups.values()):
        for sample in group:
            at = row - 0.4 + step * (places.index(sample.place) + 0.5)
            legend = {"name": short_label(sample.name), "legendgroup": str(sample.place)}
            place = {"y0": at, "width": 0.7 * step, "showlegend": sample.place not in seen}
            traces.append(_box(_drawn_finals(sample), colour(sample.place, mode)) | legend | place)
            seen.add(sample.place)
    rules = {"minor": {"tickvals": [row + 0.5 for row in range(len(groups))], "showgrid": True}}
    return figure(
        f"{shown[0].final_name.capitalize()} of each run",
        traces,
        _finals_axis(shown),
        _names(list(groups), 44) | rules,
        showlegend=True,
        height=max(280, 120 + len(groups) * (12 + 14 * len(places))),
    )


def histogram(group: Sequence[Sample], mode: Mode) -> Figure:
    """Errors span many orders of magnitude, so they are counted by the decade."""
    rated = group[0].rated
    finals = [_drawable(sample.finals) for sample in group]
    x = _axis(group[0].final_name)
    if rated:
        finals = [np.log10(_above_zero(values, group)) for values in finals]
        everything = np.concatenate([*finals, [near := np.log10(group[0].problem.near)]])
        edges = np.arange(np.floor(everything.min()), np.floor(everything.max()) + 2)
        ticks = edges[:: 1 + len(edges) // 9]
        texts = [f"10<sup>{number(int(power))}</sup>" for power in ticks]
        x |= {"tickvals": ticks, "ticktext": texts, "range": [edges[0], edges[-1]]}
    else:
        everything = np.concatenate(finals)
        low, high = (everything.min(), everything.max()) if len(everything) else (0, 1)
        edges = np.linspace(low, max(high, low + 1e-6 * max(1, abs(low))), 15)
    traces = [
        {
            "type": "bar",
            "name": short_label(sample.name),
            "x": (edges[:-1] + edges[1:]) / 2,
            "y": np.histogram(values, edges)[0],
            "marker": {"color": colour(sample.place, mode)},
            "hoverinfo": "y+name",
        }
        for sample, values in zip(group, finals, strict=True)
    ]
    shapes = _threshold(near, "x", mode) if rated else []
    return figure("Where the runs ended", traces, x, _axis("runs"), shapes=shapes, showlegend=True)


def outcome_mix(group: Sequence[Sample], mode: Mode) -> Figure:
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": spelt_out(outcome),
            "x": [sample.outcomes[outcome] / len(sample.rows) for sample in group],
            "y": list(range(len(group))),
            "text": [sample.outcomes[outcome] or "" for sample in group],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": "#ffffff" if mode == "light" else "#10161c", "size": 14},
            "marker": {"color": outcome_colour(outcome, mode)},
            "hoverinfo": "x+name",
        }
        for outcome in OUTCOMES
    ]
    x = _axis("share of runs", range=[0, 1], dtick=0.5, tickformat=".0%")
    y = _names([sample.name for sample in group])
    drawn = figure("How the runs ended", traces, x, y, barmode="stack", bargap=0.4)
    drawn["layout"]["legend"]["traceorder"] = "normal"
    return drawn
