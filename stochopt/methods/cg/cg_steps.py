"""How conjugate gradients show their gradient, their direction and their path."""

from math import hypot

import numpy as np

from stochopt.engine import Array, Scope, StepKind, marks
from stochopt.methods.cg.line_search_steps import RAY
from stochopt.methods.shared.walker import surroundings

_ROUTE, _DESCENTS = 120, 30
"""How many steps of a descent, and how many earlier descents, stay in the picture."""


def _scaled(v: Scope, *vectors: Array) -> list[Array]:
    """The tips of arrows from x. A gradient is no distance, so the longest gets a handy length."""
    longest = max(hypot(*vector) for vector in vectors)
    return [v.here + vector / longest * v.reach for vector in vectors]


def _arrive(v: Scope, reach: float) -> dict[str, object]:
    steepness = hypot(*v.gradient)
    return {
        "reach": reach,
        "steepness": steepness,
        "g_tip": v.here - v.gradient / steepness * reach,
        # Diving into every descent would hide how the restarts cover the box.
        "view": surroundings(v, v.here, np.inf if v.descent < v.restarts else 1.5 * reach),
    }


def _begin(v: Scope) -> dict[str, object]:
    # Unused rows are NaN, so that a step changes one row, and only that is sent.
    route = np.full((_ROUTE, v.dim), np.nan)
    route[0] = v.here
    reach = 0.22 * (v.upper - v.lower)[:2].min()
    source = "jac gives" if v.given else "finite differences give"
    return {"route": route, "taken": 0, "full_reach": reach, "source": source, **_arrive(v, reach)}


def _restart(v: Scope) -> dict[str, object]:
    if v.descent == 1:
        earlier, ends = np.empty((0, *v.route.shape)), np.empty((0, v.dim))
    else:
        earlier, ends = v.earlier[1 - _DESCENTS :], v.ends[1 - _DESCENTS :]
    return {
        "earlier": np.concatenate([earlier, v.route[None]]),
        "ends": np.vstack([ends, v.before["here"]]),
        "f_left": v.before["f_here"],
        **_begin(v),
    }


def _move(v: Scope) -> dict[str, object]:
    route, taken = v.route.copy(), v.taken + 1
    if taken == _ROUTE:
        taken = _ROUTE // 2
        route[:taken], route[taken:] = v.route[-taken:], np.nan
    route[taken] = v.here
    # The arrows shrink with the steps, but gradually, or the view would jump about.
    reach = min(max(v.t, 0.7 * v.reach), v.full_reach)
    return {"route": route, "taken": taken, "moved_from": v.before["here"], **_arrive(v, reach)}


def _aim(v: Scope, bend: Array | float = 0) -> dict[str, object]:
    g_tip, sum_tip, d_tip = _scaled(v, v.downhill, v.downhill + bend, v.d)
    wall = v.here + v.limit * v.unit
    return {"g_tip": g_tip, "sum_tip": sum_tip, "d_tip": d_tip, "wall": wall}


_X = marks.dots("here", "chosen", label="x")
_GRADIENT = marks.arrow("here", "g_tip", "first", label="−g")
START = StepKind(
    "start",
    "The gradient",
    "At the start x = {here}, {source} the gradient g. Values should improve "
    "fastest along −g. In a lesson, click to start elsewhere.",
    marks=(_GRADIENT, _X),
    derive=_begin,
    ends_trial=True,
)
RESTART = StepKind(
    "start",
    "Restart {descent} of {restarts}",
    "The last descent ended at f = {f_left:value}. A new one starts at random, from x = {here}.",
    marks=(_GRADIENT, _X),
    derive=_restart,
    ends_trial=True,
    event="Restart",
)
MOVE = StepKind(
    "move",
    "Move",
    "x moves by t = {t} to {here}, where f = {f_here:value}. The new gradient has length "
    "{steepness}.",
    marks=(marks.arrow("moved_from", "here", "accepted"), _GRADIENT, _X),
    derive=_move,
    ends_trial=True,
)


def _straight(line: str, title: str, reason: str, event: str | None = None) -> StepKind:
    return StepKind(
        line,
        title,
        f"{reason} The line of search runs straight along −g, with a slope of {{first_slope}}.",
        marks=(RAY, marks.arrow("here", "d_tip", "trial", label="d = −g"), _X),
        derive=_aim,
        event=event,
    )


_RESET = ("reset", "Reset the direction")
CONJUGATE = StepKind(
    "direction",
    "A conjugate direction",
    "β = {b}, so {b} times the old direction d′ is added to −g. Their sum d gives the next "
    "line of search.",
    marks=(
        RAY,
        _GRADIENT,
        marks.arrow("g_tip", "sum_tip", "second", label="β d′"),
        marks.arrow("here", "d_tip", "trial", label="d"),
        _X,
    ),
    derive=lambda v: _aim(v, v.b * v.old_d),
)
STEEPEST = _straight("direction", "The steepest direction", "Steepest descent has no memory.")
FIRST = _straight("reset", "The first direction", "There is no old direction yet.")
UPHILL = _straight(*_RESET, "With β = {b}, −g + β d′ would not improve f.", "Reset")
DUE = _straight(*_RESET, "The old direction is dropped at intervals of {reset}.", "Reset")
STUCK = _straight(*_RESET, "No step along the conjugate direction helped.", "Reset")
