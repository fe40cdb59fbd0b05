"""One frame as a Plotly figure: the landscape with its marks, and the convergence so far."""

import html
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import plotly.graph_objects as go

from stochopt.engine import Array, Chart
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import GROUPS, LOOKS, TERRAIN
from stochopt.engine.showing.views import Plane
from stochopt.replay.export.grid import sample_grid
from stochopt.replay.frame import Frame
from stochopt.replay.geometry import outlines

_BANDS = 14
_MOST_OBLONG = 6
"""As in the player, a box whose sides differ more is stretched."""
_PINNED = {"textposition": "middle center", "textfont": {"size": 12}}
_DIAGRAMS = ("curve", "samples", "level", "rule", "bars", "wheel", "cells")
"""Shapes that only the player draws."""
_MOST_POINTS = 3000
_WALL = {"showline": True, "mirror": True, "linecolor": LOOKS["past"].light}
_INK = LOOKS["helper"].light


def draw(frame: Frame) -> go.Figure:
    problem, plane = frame.trace.problem, frame.trace.plane
    grid = sample_grid(frame, plane) if plane and plane.backdrop else None
    traces = [_landscape(frame, plane, *grid)] if plane and grid else []
    traces += _forbidden(frame) if problem.constraints and problem.dim == 2 else []
    if bare := bool(plane and plane.backdrop and not grid):
        traces += _evaluated(frame)
    traces += [trace for mark in frame.marks for trace in _mark(frame, mark)]
    plotted = problem.plotted
    by_value = plotted.variable == "f_best"
    curve = _convergence(frame, plotted.variable, plotted.sign)
    title = f"{plotted.name} so far" if by_value else plotted.name
    if beside := [] if by_value else list(_beside(frame)):
        title = frame.trace.progress.title
        curve |= {"name": plotted.name, "showlegend": True}
        curve["line"] |= {"color": LOOKS["accepted"].light, "dash": "dot"}
    log = by_value and problem.sign > 0 and all(y > 0 for y in curve["y"])
    sentence = "<br>".join(html.escape(line) for line in textwrap.wrap(frame.sentence, 120))
    layout: dict[str, Any] = {
        "template": "plotly_white",
        "title": {"text": html.escape(frame.title), "subtitle": {"text": sentence}},
        "height": 620,
        "margin": {"t": 110},
        "legend": {"orientation": "h", "y": -0.14},
        "xaxis": {"domain": [0, 0.58], "constrain": "domain", "showgrid": False, "zeroline": False},
        "yaxis": {"scaleanchor": "x", "constrain": "domain", "showgrid": False, "zeroline": False},
        "xaxis2": {"domain": [0.68, 1], "anchor": "y2", "title": {"text": "evaluations"}},
        "yaxis2": {
            "anchor": "x2",
            "title": {"text": title},
            "type": "log" if log else "linear",
            "exponentformat": "power",
        },
    }
    if plane and plane.backdrop:
        left, bottom, right, top = plane.box
        layout["xaxis"]["title"], layout["yaxis"]["title"] = plane.axes
        if plane.unlike or not 1 / _MOST_OBLONG <= (right - left) / (top - bottom) <= _MOST_OBLONG:
            del layout["yaxis"]["scaleanchor"]
        if bare:
            layout["xaxis"] |= {"range": [left, right], **_WALL}
            layout["yaxis"] |= {"range": [bottom, top], **_WALL}
            layout["legend"]["title"] = {"text": frame.trace.sampler.note, "side": "top"}
            layout["showlegend"] = True
    elif plane:
        layout["xaxis"]["visible"] = layout["yaxis"]["visible"] = False
    if chart := next((view for view in frame.trace.views if isinstance(view, Chart)), None):
        own, layout["xaxis3"], layout["yaxis3"] = _pane(frame, chart)
        traces += own
        layout["xaxis"]["domain"], layout["xaxis2"]["domain"] = [0, 0.33], [0.81, 1]
    return go.Figure([*traces, *beside, curve], layout)


def _pane(frame: Frame, chart: Chart) -> tuple[list[dict[str, Any]], Any, Any]:
    """The stage's chart: its traces, and axes that fit all but the loose marks."""
    marks = [*filter(frame.shows, chart.marks), *frame.pane_marks]
    marks = [mark for mark in marks if mark.shape not in _DIAGRAMS]
    traces = [t | {"xaxis": "x3", "yaxis": "y3"} for mark in marks for t in _mark(frame, mark)]
    paths = [path for m in marks if not m.style.get("loose") for path in outlines(frame, m)]
    points = np.concatenate([np.empty((0, 2)), *paths])
    points = points[np.isfinite(points).all(axis=1)]
    x: dict[str, Any] = {"anchor": "y3", "title": html.escape(chart.x), "domain": [0.4, 0.73]}
    y: dict[str, Any] = {"anchor": "x3", "title": html.escape(chart.y)}
    for axis, given, along in ((x, chart.x_range, points[:, 0]), (y, chart.y_range, points[:, 1])):
        low, high = given or ((along.min(), along.max()) if len(along) else (0, 1))
        room = 0.03 * (high - low) or 1
        axis |= {"range": [low - room, high + room], "visible": chart.axes}
    return traces, x, y


def _evaluated(frame: Frame) -> Iterator[dict[str, Any]]:
    """In place of a landscape. As in the player, the better a point, the bigger."""
    points, values = frame[f"trial~{_MOST_POINTS}"], frame[f"f_trial~{_MOST_POINTS}"]
    if points is None:
        return
    ranked = values.ndim == 1  # several objectives have no single order
    rank = np.searchsorted(np.sort(values), values) / len(values) if ranked else 0.5
    shown = np.reshape(frame.trace.problem.signs * values, (len(values), -1))
    yield {
        "type": "scatter",
        "mode": "markers",
        "x": points[:, 0],
        "y": points[:, 1] if points.shape[1] > 1 else np.zeros(len(points)),
        "marker": {"size": 14 - 10 * rank, "color": LOOKS["past"].light, "opacity": 0.6},
        "text": [", ".join(f"{value:.4g}" for value in row) for row in shown],
        "hovertemplate": "f = %{text}<extra></extra>",
        "name": "evaluated" + " (better is bigger)" * ranked,
    }


def _landscape(frame: Frame, plane: Plane, x: Array, y: Array, values: Array) -> dict[str, Any]:
    minimised = frame.trace.problem.sign * values
    # Contours at quantiles show a flat valley as clearly as a steep wall.
    known = np.sort(minimised[np.isfinite(minimised)])
    rank = np.searchsorted(known, minimised) / max(len(known), 1)
    return {
        "type": "contour",
        "x": x,
        "y": y,
        "z": np.where(np.isnan(values), np.nan, rank**0.6),
        "customdata": values,
        "hovertemplate": plane.shade + "(%{x:.4g}, %{y:.4g}) = %{customdata:.4g}<extra></extra>",
        "colorscale": list(zip((0, 0.5, 1), TERRAIN["light"], strict=True)),
        "contours": {"start": 0, "end": 1, "size": 1 / _BANDS},
        "line": {"color": "rgba(60,90,100,0.3)"},
        "showscale": False,
    }


def _forbidden(frame: Frame) -> Iterator[dict[str, Any]]:
    with np.errstate(all="ignore"):
        if not (grid := frame.trace.sampler.violations(frame.trace.problem)):
            return
    x, y, violations = grid
    yield {
        "type": "contour",
        "x": x,
        "y": y,
        "z": (violations > 0).astype(float),
        "contours": {"type": "constraint", "operation": "<", "value": 0.5},
        "fillcolor": "rgba(204,61,10,0.22)",
        "line": {"color": LOOKS["rejected"].light},
        "name": "forbidden",
        "hoverinfo": "skip",
    }


def _convergence(frame: Frame, name: str, sign: float) -> dict[str, Any]:
    reader, now = frame.trace.reader, int(frame["nfe"])
    times = reader.clock(name, frame.index).tolist()
    values = [float(v) for v in reader.history(name, frame.index, max(len(times), 1))]
    return {
        "type": "scatter",
        "x": [*times, now] if times else [],
        "y": [sign * value for value in values + values[-1:]],
        "mode": "lines",
        "line": {"shape": "hv", "color": LOOKS["member"].light},
        "name": "best so far",
        "showlegend": False,
        "xaxis": "x2",
        "yaxis": "y2",
    }


def _beside(frame: Frame) -> Iterator[dict[str, Any]]:
    """The curves of values that the run's own chart has beside its score."""
    for mark in filter(frame.shows, frame.trace.progress.marks):
        if mark.shape == "curve" and (name := str(mark.refs[0])).startswith("f_"):
            line = {"shape": "hv", "color": LOOKS[mark.role].light}
            shown = {"line": line, "name": mark.style.get("legend"), "showlegend": True}
            yield _convergence(frame, name, frame.trace.problem.sign) | shown


def _mark(frame: Frame, mark: Mark) -> Iterator[dict[str, Any]]:
    look, style = LOOKS[mark.role], mark.style
    paths = outlines(frame, mark)
    drawn = [row for row, path in enumerate(paths) if len(path) and np.isfinite(path).all()]
    groups = np.resize(frame.get(style.get("group", "none"), -1), len(paths))
    weights = np.resize(frame.get(style.get("weight", "none"), np.nan), len(paths))
    batches: dict[tuple[int, float], list[Array]] = {}
    for row in drawn:
        weight = 1.0 if np.isnan(weights[row]) else 0.15 + 1.85 * round(8 * weights[row]) / 8
        batches.setdefault((int(groups[row]), weight), []).append(paths[row])

    for count, ((group, weight), batch) in enumerate(
        batches.items() if mark.shape != "text" else ()
    ):
        colour = look.light if group < 0 else GROUPS["light"][group % len(GROUPS["light"])]
        scale = style.get("scale", 1) * weight
        yield _scatter(mark, batch, colour, scale) | {
            "name": html.escape(style.get("legend", "")),
            "showlegend": "legend" in style and count == 0,
            # As in the player, a row of weight 0 is faint.
            "opacity": style.get("opacity", 1) * min(1, 0.14 + 1.08 * weight),
        }
    pinned = _PINNED if style.get("pinned") else {}
    if drawn and "labels" in style:
        texts = [html.escape(str(text).removesuffix(".0")) for text in frame[style["labels"]].flat]
        yield _texts([paths[row] for row in drawn], [texts[row] for row in drawn]) | pinned
    elif drawn and "label" in style:
        yield _texts([paths[drawn[0]]], [html.escape(frame.fill(style["label"]))]) | pinned


def _scatter(mark: Mark, paths: list[Array], colour: str, scale: float) -> dict[str, Any]:
    look = LOOKS[mark.role]
    if mark.shape == "dots":
        x, y = np.concatenate(paths).T
        edge = {"color": _INK if mark.role == "best" else "white", "width": 1}
        marker = {"symbol": look.symbol, "size": look.size * scale, "color": colour, "line": edge}
        return {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker}
    gap = np.full((1, 2), np.nan)
    x, y = np.concatenate([part for path in paths for part in (path, gap)]).T
    dash = "dash" if mark.style.get("dash") else "solid"
    line = {"color": colour, "width": look.width * scale, "dash": dash}
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}
    if mark.shape == "arrow":
        head = {"symbol": "arrow", "angleref": "previous", "size": [0, 13, 0] * len(paths)}
        trace |= {"mode": "lines+markers", "marker": head | {"color": colour, "opacity": 1}}
    if fill := mark.style.get("fill"):
        red, green, blue = bytes.fromhex(colour[1:])
        trace |= {"fill": "toself", "fillcolor": f"rgba({red},{green},{blue},{fill})"}
    return trace


def _texts(paths: list[Array], texts: list[str]) -> dict[str, Any]:
    x, y = np.array([path.mean(axis=0) for path in paths]).T
    return {
        "type": "scatter",
        "mode": "markers+text",
        "marker": {"size": 14, "opacity": 0},
        "x": x,
        "y": y,
        "text": texts,
        "textposition": "top right",
        "textfont": {"size": 15, "color": _INK, "shadow": "auto"},
        "showlegend": False,
        "hoverinfo": "skip",
    }
