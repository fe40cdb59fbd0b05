"""The probe of pattern search: try a step each way along every axis, and keep what improves."""

import numpy as np

from stochopt.engine import Array, Ask, Box, Part, Scope, StepKind, marks
from stochopt.engine.showing.steps import ACCEPTED, REJECTED


def probe(box: Box, point: Array, value: float, delta: Array) -> Part[tuple[Array, float]]:
    """One sweep: along each axis try x + Δ, and if that is no better, x − Δ."""
    for axis, (low, high) in enumerate(box.bounds):
        for move, wall in ((delta[axis], high), (-delta[axis], low)):
            if point[axis] == wall:
                continue
            probed = point.copy()
            probed[axis] = min(max(point[axis] + move, low), high)
            yield PROBE(here=point, f_here=value, delta=delta, axis=axis, move=move, probed=probed)

            trial, trial_value = yield probed
            if trial_value < value:
                point, value = trial, trial_value
                yield MOVE(here=point, f_here=value)
                break
            yield STAY()
    return point, value


# How a probe is shown. A method's pseudo-code needs the lines `probe` and `move`.


def compass(v: Scope) -> dict[str, object]:
    """The points that a sweep from `here` can reach in the plane of the picture."""
    steps = np.eye(min(v.dim, 2), v.dim) * v.delta
    return {"compass": np.clip(v.here + np.concatenate([steps, -steps]), v.lower, v.upper)}


def _describe(v: Scope) -> dict[str, object]:
    stopped = v.probed[v.axis] != v.here[v.axis] + v.move
    return {
        "way": "forwards" if v.move > 0 else "backwards",
        "stride": abs(v.move),
        "ends": "stops at the wall, at" if stopped else "leads to",
        **compass(v),
    }


COMPASS = (
    marks.line("here", "compass", dash=True, scale=0.7),
    marks.dots("compass", "candidate", legend="x ± Δ"),
)
PROBE = StepKind(
    "probe",
    "Probe axis {axis:nth}",
    "A step of Δ = {stride} {way} along axis {axis:nth} {ends} y = {probed}.",
    marks=(marks.dots("probed", "trial", label="y", origin="here"),),
    keep=(
        *COMPASS,
        marks.dots("here", "chosen", label="x"),
        marks.arrow("here", "probed", "trial"),
    ),
    derive=_describe,
    ask=Ask("Where is the next probe?", point="probed"),
)

_MOVES = "f(y) = {f_trial:value} and f(x) = {%s:value}. Will x move to y?"
STAY = StepKind(
    "move",
    "Stay",
    "f(y) = {f_trial:value} is no better than f(x) = {f_here:value}, so x stays where it is.",
    marks=(REJECTED,),
    ends_trial=True,
    ask=Ask(_MOVES % "f_here", answer="No"),
)
MOVE = StepKind(
    "move",
    "Move",
    "f(y) = {f_trial:value} is better than f(x) = {f_left:value}, so x moves to y, "
    "and this axis is done.",
    marks=(marks.arrow("moved_from", "here", "accepted"), ACCEPTED),
    derive=lambda v: {"moved_from": v.before["here"], "f_left": v.before["f_here"]},
    clears=True,
    ends_trial=True,
    ask=Ask(_MOVES % "f_left", answer="Yes"),
)
