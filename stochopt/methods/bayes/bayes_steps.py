"""How Bayesian optimisation is shown: the model along a cut, and what it makes of a point."""

import numpy as np

from stochopt.engine import Array, Ask, Chart, Scope, StepKind, marks
from stochopt.engine.showing.steps import BEST
from stochopt.methods.bayes import layers

BAND = 2
"""The band reaches this many standard deviations from the mean."""
_MOST_LABELS = 12
_MOTIVES = (
    "That mean does not beat the best so far, so it is the uncertainty that attracts: exploring.",
    "That mean beats the best so far, so the search cashes in on what it knows: exploiting.",
)


def _prediction(v: Scope, at: Array) -> tuple[Array, Array]:
    """The mean, with the problem's own sign, and half the band's width."""
    mean, sigma = v._model.predict((at - v.lower) / (v.upper - v.lower))
    return v.sign * (v.level + v.unit * mean), BAND * v.unit * sigma


def _cut(v: Scope, ends: Array) -> dict[str, object]:
    """From wall to wall through two points, which lie at 0 and 1 along `way`."""
    first, way = ends[0], ends[1] - ends[0]
    if not way.any():
        way = np.eye(v.dim)[0]
    walls = np.sort([(wall - first)[way != 0] / way[way != 0] for wall in (v.lower, v.upper)], 0)
    low, high = walls[0].max(), walls[1].min()
    t = np.unique(np.clip([*np.linspace(low, high, 70), 0, 1], low, high))
    # The chart runs along the coordinate that changes most, so that it reads like the picture.
    axis = int(np.abs(way / (v.upper - v.lower)).argmax())
    at = np.clip(first + t[:, None] * way, v.lower, v.upper)[:: int(np.sign(way[axis]))]
    mean, half = _prediction(v, at)
    x, beside = (
        at[:, axis],
        v.points - first - np.outer((v.points - first)[:, axis], way / way[axis]),
    )
    on_it = (np.abs(beside) <= 1e-9 * (v.upper - v.lower)).all(axis=1)
    lines = {
        "cut_mean": [x, mean],
        "cut_band": [np.r_[x, x[::-1]], np.r_[mean + half, (mean - half)[::-1]]],
        "cut_truth": [x, v.sign * v.peek(at)],
        "cut_known": [v.points[on_it, axis], v.sign * v.values[on_it]],
    }
    # Single precision halves the size of the trace.
    drawn = {name: np.array(xy, dtype=np.float32).T.astype(float) for name, xy in lines.items()}
    return drawn | {"_ends": ends, "cut": at[[0, -1]], "along": axis, "axis": _name(axis)}


def _name(axis: int) -> str:
    return "x" + str(axis + 1).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def _valued(v: Scope) -> dict[str, object]:
    """Each point's value is written beside it, while there is room."""
    return {"heights": v.sign * v.values, "few": len(v.points) <= _MOST_LABELS}


def _fitted(v: Scope) -> dict[str, object]:
    best = v.points[v.values.argsort()[[0, min(1, len(v.points) - 1)]]]
    shown = {"ell": v._model.length, "leader": best[0]}
    shown["whose"] = "You have set" if v.length else "The values suggest"
    return layers.variables(v) | _cut(v, getattr(v, "_ends", best)) | shown | _valued(v)


def _chosen(v: Scope) -> dict[str, object]:
    (mean,), (half,) = _prediction(v, v.chosen[None])
    cut = _cut(v, np.array([v.leader, v.chosen]))
    return cut | {
        "expected": mean,
        "half": half,
        "chosen_at": v.chosen[cut["along"]],
        "motive": _MOTIVES[bool(v.sign * mean < v.values.min())],
    }


def _judged(v: Scope) -> dict[str, object]:
    value = v.sign * v.f_trial
    title, outcome = "as expected", "lies within that band"
    if not np.isfinite(value):
        title, outcome, value = "no value", "counts as the worst so far", np.nan
    elif abs(value - v.expected) > v.half:
        title, outcome = "a surprise", "lies outside that band"
    return {"surprise": title, "outcome": outcome, "cut_new": [v.trial[v.along], value]}


SCENE = (
    marks.path("cut", "helper", dash=True, scale=0.7, legend="the cut", loose=True),
    marks.dots("points", "member", legend="evaluated"),
    BEST,
)
_ALONG = (
    marks.polygon("cut_band", "first", fill=0.2, scale=0, legend="μ ± 2σ"),
    marks.path("cut_truth", "helper", dash=True, scale=0.8, legend="truth", when="!hidden"),
    marks.path("cut_mean", "first", scale=0.7, legend="μ"),
    marks.dots("cut_known", "member"),
)
CUT = Chart("Along the cut, by {axis}", _ALONG, x="", wide=True)
_VALUES = marks.dots("points", "member", labels="heights", when="few", opacity=0, scale=1.5)
_AT_Y = marks.rule("chosen_at", "trial", dash=True, scale=0.6, legend="y")

START = StepKind(
    "start",
    "A first look around",
    "A few points are scattered at random and evaluated: {nfe} of them. If each takes an hour, "
    "it pays to think hard about the next.",
    marks=(_VALUES,),
    derive=_valued,
    ends_trial=True,
    panel=Chart("No model yet", (), axes=False, wide=True),
)

FIT = StepKind(
    "fit",
    "Fit the model",
    "The mean μ runs through every value, and the uncertainty σ grows away from them. "
    "{whose} the length scale ℓ = {ell:percent} of the box.",
    marks=(
        marks.ellipse("leader", "reach", "first", scale=0.5, legend="length scale ℓ", loose=True),
        _VALUES,
    ),
    derive=_fitted,
)

_SCORES = {
    "improvement": "The acquisition is the gain on the best value that the model expects there.",
    "bound": "The acquisition is the mean, bettered by κ times the uncertainty.",
}
SCORE = StepKind(
    "score",
    "Score every point",
    "{scored} That costs no evaluation, since only the model is asked.",
    derive=lambda v: {"scored": _SCORES[v.acquisition]},
)

CHOOSE = StepKind(
    "choose",
    "Choose the best score",
    "At y = {chosen} the model expects {expected} ± {half}. {motive}",
    marks=(marks.dots("chosen", "trial", label="y"),),
    panel=Chart(CUT.title, (*_ALONG, _AT_Y), x="", wide=True),
    derive=_chosen,
    ask=Ask("Where will it look next?", point="chosen"),
)


UPDATE = StepKind(
    "update",
    "Update: {surprise}",
    "The model expected {expected} ± {half}, and {f_trial:value} {outcome}. "
    "The point joins the data, so the next model will run through it.",
    marks=(marks.dots("trial", "trial", label="y"),),
    panel=Chart(CUT.title, (*_ALONG, marks.dots("cut_new", "trial", legend="f(y)")), "", wide=True),
    derive=_judged,
    ends_trial=True,
)
