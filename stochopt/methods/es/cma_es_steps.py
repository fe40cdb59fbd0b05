"""How CMA-ES is shown: the ellipse of its normal distribution, and each change that it makes."""

from dataclasses import replace

import numpy as np

from stochopt.engine import Ask, Chart, Either, Scope, StepKind, marks, past
from stochopt.engine.arrays import with_row
from stochopt.engine.showing.steps import BEST


def _ellipse(v: Scope) -> dict[str, object]:
    """The distribution as it is seen in the first two coordinates."""
    plane = v.sigma**2 * v.C[:2, :2]
    variances = np.linalg.eigvalsh(np.nan_to_num(plane)).clip(0)
    short, long = np.sqrt(variances[[0, -1]])
    reach = 2.2 * v.sigma * np.sqrt(v.C.diagonal())
    return {
        "old_inner": getattr(v, "inner", plane),
        "inner": plane,
        "outer": 4 * plane,
        "long_axis": long,
        "short_axis": short,
        "elongation": long / short,
        "view": np.array([v.mean - reach, v.mean + reach]).clip(v.lower, v.upper),
    }


def _no_samples(v: Scope) -> dict[str, object]:
    return {"brood": np.full((v.population, v.dim), np.nan), **_ellipse(v)}


def _ranking(v: Scope) -> dict[str, object]:
    half = len(v.weights)
    chosen = v.order[:half]
    return {
        "half": half,
        "selected": v.points[chosen],
        "dropped": v.points[v.order[half:]],
        "places": np.arange(1, min(half, 5) + 1),
        "rank_weights": np.concatenate([v.weights, np.zeros(v.population - half)]),
        "f_leader": v.values[chosen[0]],
        "brood": np.full_like(v.brood, np.nan),
    }


_MEAN = marks.dots("mean", "member", label="m")
SCENE = (
    # After a restart, the path would join searches that have nothing to do with each other.
    marks.path(
        past("mean", 500), "member", scale=0.55, opacity=0.6, legend="path of m", when="!again"
    ),
    marks.covariance("mean", "outer", "trial", fill=0.07, scale=0.4, dash=True),
    marks.covariance("mean", "inner", "trial", fill=0.12, scale=0.55, legend="spread of samples"),
    marks.dots("brood", "trial", scale=0.65, legend="sample"),
    marks.dots("rests", "memory", labels="sizes", legend="settled here", loose=True),
    BEST,
    _MEAN,
)
AXES_CHART = Chart(
    "Step size by direction",
    (
        marks.curve("long_axis", "first", scale=0.8, legend="longest"),
        marks.curve("short_axis", "second", scale=0.8, legend="shortest"),
    ),
    log=True,
)

_FIRST = StepKind(
    "start",
    "The first distribution",
    "There is no population to keep, only a normal distribution. Its mean starts at m = {mean}, "
    "and its step size σ is {sigma:percent} of the box's side.",
    derive=_no_samples,
    ends_trial=True,
)
_AGAIN = replace(
    _FIRST,
    line="restart",
    title="A fresh distribution",
    sentence="The mean starts anywhere, at m = {mean}. C is a circle again, and σ is back at "
    "{sigma:percent} of the box's side.",
)
START = Either("again", _FIRST, _AGAIN)
SAMPLE = StepKind(
    "sample",
    "Sample {i:nth} of {rows}",
    "y = {sample} is drawn about m. The ellipse shows which directions and distances are likely.",
    marks=(marks.dots("sample", "trial", label="y", origin="mean"),),
    keep=(marks.arrow("mean", "sample", "trial", scale=0.7),),
)
EVALUATE = StepKind(
    "evaluate",
    "Evaluate",
    "Evaluation {nfe}: at y = {trial} the function is {f_trial:value}. Only its rank will count.",
    marks=(marks.dots("trial", "trial", label="f(y) = {f_trial:value}"),),
    derive=lambda v: {"brood": with_row(v.brood, v.i, v.trial)},
    ends_trial=True,
)

_SELECTED = marks.dots("selected", "accepted", scale=0.8, legend="better half")
RANK = StepKind(
    "rank",
    "Rank the samples",
    "The best {half} of the {population} samples are kept. The first, with f = {f_leader:value}, "
    "gets {weights[0]:percent} of the weight.",
    marks=(
        marks.dots("dropped", "rejected", scale=0.6, legend="worse half"),
        marks.text("selected", "accepted", labels="places"),
    ),
    keep=(_SELECTED,),
    panel=Chart("Weight by rank", (marks.bars("rank_weights", "accepted"),), x="rank"),
    derive=_ranking,
)
MOVE = StepKind(
    "move",
    "Move the mean",
    "The mean moves from {old_mean} to the weighted mean of the better half, m = {mean}.",
    keep=(
        marks.line("old_mean", "selected", "accepted", scale=0.4, legend="their steps"),
        marks.arrow("old_mean", "mean", "member"),
    ),
    derive=lambda v: {"old_mean": v.before["mean"]},
    ask=Ask("Where does the mean move to?", point="mean"),
)

_BEFORE = marks.covariance("mean", "old_inner", "helper", dash=True, scale=0.8, legend="before")
_STRETCH = StepKind(
    "reshape",
    "Reshape the ellipse",
    "C stretches along the steps that worked and along the recent drift of m. The ellipse is "
    "now {elongation} times as long as it is wide.",
    marks=(_BEFORE, marks.arrow("mean", "drift", "first", label="drift", when="drifts")),
    panel=AXES_CHART,
    derive=lambda v: {"drift": v.mean + v.sigma * v.p_c, "drifts": v.p_c.any(), **_ellipse(v)},
)
_NARROW = replace(
    _STRETCH,
    sentence="C stretches along the steps that worked and the drift of m, and narrows along the "
    "steps that failed. The ellipse is now {elongation} times as long as it is wide.",
    marks=(
        marks.line("old_mean", "dropped", "rejected", scale=0.4, legend="failed steps"),
        *_STRETCH.marks,
    ),
)
RESHAPE = Either("active", _STRETCH, _NARROW)


def _resizing(title: str, reason: str, answer: str) -> StepKind:
    return StepKind(
        "resize",
        title,
        "The recent path of m is {length} times as long as a random walk's. "
        f"Its steps {reason}, so σ is multiplied by {{growth}}.",
        marks=(_BEFORE, _SELECTED),
        clears=True,
        derive=lambda v: {"growth": v.sigma / v.before["sigma"], **_ellipse(v)},
        ends_trial=True,
        ask=Ask("The path is {length} times a random one. What happens to σ?", answer=answer),
    )


RESIZE = Either(
    "lengthen",
    _resizing("Shrink the ellipse", "cancel out", "It shrinks"),
    _resizing("Enlarge the ellipse", "line up", "It grows"),
)


def _rest(v: Scope) -> dict[str, object]:
    """Clearing the mean hides the ellipse."""
    return {
        "rest": v.mean,
        "rests": np.vstack([*getattr(v, "rests", ()), v.mean]),
        "sizes": [*getattr(v, "sizes", ()), f"λ = {v.before['population']}"],
        "mean": np.full(v.dim, np.nan),
        "view": np.array([v.lower, v.upper]),
    }


RESTART = StepKind(
    "restart",
    "Restart with twice the samples",
    "This search has settled at {rest}, with f = {f_leader:value}. The next one draws "
    "λ = {population} samples at a time, and so sees more of the landscape's overall shape.",
    derive=_rest,
    ends_trial=True,
    event="Restart",
)
