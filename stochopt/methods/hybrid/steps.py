"""How the hybrid is shown: each stage in its own colour, and every hand-over."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from stochopt.engine import Chart, Either, Scope, StepKind, marks
from stochopt.engine.showing import steps
from stochopt.engine.showing.roles import Role
from stochopt.methods.es.cma_es import CmaOptions
from stochopt.methods.shared.walker import surroundings

ROLES: dict[str, Role] = {"descent": "first", "scan": "second", "CMA-ES": "third"}
DESCENT, SCAN, EVOLUTION = ROLES
STARTS = {DESCENT: "descent_starts", SCAN: "scan_starts", EVOLUTION: "evolution_starts"}
"""The variables that hold where on the convergence curve each stage has taken over."""
_SIGMA = CmaOptions.model_fields["sigma"].default

SCENE = (
    marks.dots("ends", "memory", legend="hand-overs", loose=True),
    marks.path("route", ROLES[DESCENT], scale=0.8, legend="descent", when="!evolving"),
    marks.dots("route", ROLES[DESCENT], scale=0.7, when="!evolving"),
    marks.dots("tried", ROLES[SCAN], scale=0.55, legend="scan", when="scanning"),
    marks.covariance(
        "mean", "outer", ROLES[EVOLUTION], fill=0.07, scale=0.4, dash=True, when="evolving"
    ),
    marks.covariance(
        "mean", "inner", ROLES[EVOLUTION], fill=0.12, scale=0.55, legend="CMA-ES", when="evolving"
    ),
    steps.BEST,
)


def _takes_over(stage: str) -> Callable[[Scope], dict[str, object]]:
    def derive(v: Scope) -> dict[str, object]:
        nothing = np.full((1, v.dim), np.nan)
        starts = {name: getattr(v, name, np.full((1, 2), np.nan)) for name in STARTS.values()}
        starts[STARTS[stage]] = np.vstack([starts[STARTS[stage]], [v.nfe, v.sign * v.f_best]])
        plane = (_SIGMA**2 * v.root @ v.root.T)[:2, :2] if stage == EVOLUTION else np.eye(2)
        return starts | {
            "scanning": stage == SCAN,
            "evolving": stage == EVOLUTION,
            "ends": np.vstack([v.ends, v.reached]) if hasattr(v, "ends") else nothing,
            "reached": v.here,
            "route": v.route if stage == SCAN else v.here[None],
            "tried": nothing,
            "mean": v.here,
            "inner": plane,
            "outer": 4 * plane,
            "view": np.array([v.lower, v.upper]),
        }

    return derive


def _hand_over(line: str, stage: str, title: str, sentence: str) -> StepKind:
    return StepKind(
        line,
        title,
        sentence,
        marks=(marks.dots("here", "chosen", label=f"{stage} starts"),),
        clears=True,
        derive=_takes_over(stage),
        ends_trial=True,
        event="Hand-over",
    )


START = _hand_over(
    "start",
    DESCENT,
    "First, a descent",
    "The search starts at {here}, where f = {f_here:value}. If the landscape is one smooth valley, "
    "following the slope is all that it takes.",
)
TO_SCAN = _hand_over(
    "scan",
    SCAN,
    "Over to the scan",
    "The descent has stopped paying, at f = {f_here:value}. The scan takes over the best point, "
    "and looks for a better dip along one axis at a time.",
)
POLISH = _hand_over(
    "polish",
    DESCENT,
    "Back to the descent",
    "That stage has improved the best value to {f_here:value}. A descent takes over at {here}, "
    "in case the dip's bottom is still further on.",
)
TO_EVOLUTION = _hand_over(
    "hand",
    EVOLUTION,
    "Over to CMA-ES",
    "CMA-ES takes over the best point as its mean. Its first ellipse is wide, and is shaped by "
    "the curvature that the first descent has learnt.",
)
ANYWHERE = _hand_over(
    "anywhere",
    DESCENT,
    "A descent from anywhere",
    "A descent is cheap, so one is tried from {here}. It is dropped as soon as it plainly cannot "
    "beat the best value, {f_best:value}.",
)
RESTART = _hand_over(
    "restart",
    EVOLUTION,
    "CMA-ES with twice the samples",
    "CMA-ES starts afresh at {here}. With λ = {population} samples at a time, it sees more of the "
    "landscape's overall shape.",
)

MEASURE = StepKind(
    "descend",
    "Measure the slope",
    "The point is nudged along each axis, by too little to see. The differences give the gradient.",
    marks=(marks.dots("reached", "chosen", label="x"),),
)
STEP_DOWN = StepKind(
    "descend",
    "A step of the descent",
    "The slope and the curvature learnt so far lead to {here}, where f = {f_here:value}.",
    marks=(marks.arrow("left", "here", ROLES[DESCENT]),),
    derive=lambda v: {"left": v.reached, "reached": v.here, "route": np.vstack([v.route, v.here])},
    ends_trial=True,
)


def _walls(v: Scope) -> dict[str, object]:
    on_axis = np.arange(v.dim) == v.axis
    return {"walls_of_line": np.where(on_axis, [v.lower, v.upper], v.reached)}


ALONG = StepKind(
    "scan",
    "Scan along axis {axis:nth}",
    "Only this coordinate changes: first evenly from wall to wall, then where a better value is "
    "likeliest.",
    keep=(marks.path("walls_of_line", ROLES[SCAN], scale=0.5, dash=True),),
    derive=_walls,
)


def _line(v: Scope) -> dict[str, object]:
    heights = np.where(v.heights < np.inf, v.sign * v.heights, np.nan)
    return {
        "left": v.reached,
        "reached": v.here,
        "tried": np.vstack([v.tried, v.line])[-1000:],
        "profile": np.column_stack([v.line[:, v.axis], heights]),
    }


_NO_LEAP = StepKind(
    "scan",
    "No better dip",
    "The line along axis {axis:nth} has no better dip. The scan ends when too many lines fail.",
    panel=Chart(
        "f along the line", (marks.dots("profile", ROLES[SCAN], scale=0.55),), x="position"
    ),
    derive=_line,
    ends_trial=True,
)
_LEAP = replace(
    _NO_LEAP,
    title="A better dip",
    sentence="Along axis {axis:nth}, beyond a hill, lies {here} with f = {f_here:value}. "
    "That earns the scan more lines.",
    marks=(marks.arrow("left", "here", "accepted"),),
)
SCANNED = Either("leapt", _NO_LEAP, _LEAP)


def _distribution(v: Scope) -> dict[str, object]:
    plane, reach = v.sigma**2 * v.C[:2, :2], 2.5 * v.sigma * np.sqrt(v.C.diagonal())
    view = surroundings(v, v.mean, np.maximum(reach, 0.1 * (v.upper - v.lower)))
    return {"inner": plane, "outer": 4 * plane, "reached": v.mean, "view": view}


DRAWN = StepKind(
    "sample",
    "Draw the samples",
    "CMA-ES draws {population} samples about m = {mean}.",
    keep=(marks.dots("samples", "candidate", scale=0.8, legend="sample"),),
    derive=_distribution,
)


def _ranked(v: Scope) -> dict[str, object]:
    paid = v.samples[~np.isnan(v.true)]
    return {"paid": paid, "paid_count": len(paid)}


_BY_VALUE = StepKind(
    "rank",
    "Ranked by f",
    "No quadratic model is trusted here, so all {population} samples were evaluated.",
    marks=(marks.dots("paid", "trial", scale=0.8, legend="evaluated"),),
    derive=_ranked,
    ends_trial=True,
)
_BY_MODEL = replace(
    _BY_VALUE,
    title="Ranked by the model",
    sentence="A quadratic model orders the latest points much as f does, so it ranks the samples. "
    "Only {paid_count} of the {population} had to be evaluated.",
    event="Model",
)
RANKED = Either("trusted", _BY_VALUE, _BY_MODEL)
