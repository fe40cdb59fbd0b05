"""The line search: bracket a good step along a direction, then zoom in on it.

Bracketing and zooming follow Nocedal and Wright, Numerical Optimization, section 3.5.
"""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from stochopt.engine import Array, Box, Part
from stochopt.methods.cg.gradient import gradient_at
from stochopt.methods.cg.line_search_steps import (
    FLAT_ENOUGH,
    GOOD_ENOUGH,
    NO_GAIN,
    NO_GAIN_BEFORE,
    OVERSHOT,
    TOO_LONG,
    TOO_SHORT,
    TRY,
    WALL,
)

MOST_TRIALS = 20
EXACT = 1e-6
"""An exact search ends when the slope or the bracket has shrunk to this share."""


@dataclass(slots=True)
class Stop:
    """A point at distance t along the line, with the slope of f along the line there."""

    t: float
    point: Array
    value: float
    gradient: Array
    slope: float


class Conditions(NamedTuple):
    rule: str
    c1: float
    c2: float


def line_search(
    box: Box, start: Stop, unit: Array, t: float, limit: float, conditions: Conditions
) -> Part[Stop]:
    """From the guess t, a step of at most `limit` that meets the conditions, or else the best."""
    rule, c1, c2 = conditions
    if exact := rule == "exact":
        c1, c2 = 0, EXACT
    best, far, f_far = start, inf, inf  # a good step lies between best.t and far
    t, why = min(t, limit), "first"
    for _ in range(MOST_TRIALS):
        proposal = box.clip(start.point + t * unit)
        yield TRY(t=t, proposal=proposal, why=why, low=best.t, far=far)
        point, value = yield proposal

        earlier, needed = best, start.value + c1 * t * start.slope
        if value > needed or value >= best.value:  # Armijo's condition fails, or nothing is won
            far, f_far = t, value
            if t < best.t:
                yield NO_GAIN_BEFORE(f_held=best.value)
            elif value > needed and not exact:
                yield TOO_LONG(f_needed=needed)
            else:
                yield NO_GAIN(f_held=best.value)
        else:
            gradient = yield from gradient_at(box, point, value)
            slope = float(gradient @ unit)
            best = Stop(t, point, value, gradient, slope)
            if rule == "armijo":
                yield GOOD_ENOUGH(y=point, f_y=value, f_needed=needed)
                break
            if (-slope if rule == "weak-wolfe" else abs(slope)) <= -c2 * start.slope:  # Wolfe's
                yield FLAT_ENOUGH(y=point, f_y=value, slope=slope)
                break
            if slope < 0 and t == limit:
                yield WALL(y=point, f_y=value, slope=slope)
                break
            if slope * (far - t) > 0:  # f rises towards `far`, so the dip lies the other way
                far, f_far = earlier.t, earlier.value
            yield (TOO_SHORT if slope < 0 else OVERSHOT)(y=point, f_y=value, slope=slope)

        if rule == "armijo":
            t, why = t / 2, "halve"
        elif exact and abs(far - best.t) < EXACT * best.t:
            break
        elif exact and is_between(aim := secant(earlier, best), best.t, min(far, 4 * t, limit)):
            t, why = aim, "secant"
        elif far == inf:  # go on to where the slope would be zero
            t, why = min(extrapolate(earlier, best), limit), "extend"
        else:  # go to the bottom of a parabola through both ends
            t, why = interpolate(best, far, f_far), "zoom"
    return best


def extrapolate(earlier: Stop, latest: Stop) -> float:
    """Where the slope would reach zero at its present rate, within 1.1 to 4 times the step."""
    flattening = latest.slope - earlier.slope
    beyond = -latest.slope * (latest.t - earlier.t) / flattening if flattening > 0 else inf
    return latest.t + max(0.1 * latest.t, min(3 * latest.t, beyond))


def secant(earlier: Stop, latest: Stop) -> float:
    """Where the straight line through two slopes is zero. On a parabola, that is the bottom."""
    change = latest.slope - earlier.slope
    return latest.t - latest.slope * (latest.t - earlier.t) / change if change else inf


def is_between(t: float, one: float, other: float) -> bool:
    return one < t < other or other < t < one


def interpolate(best: Stop, far: float, f_far: float) -> float:
    """The bottom of the parabola through the bracket's ends, kept clear of both."""
    span = far - best.t
    bend = f_far - best.value - best.slope * span
    share = -best.slope * span / (2 * bend) if 0 < bend < inf else 0.5
    return best.t + span * max(0.1, min(0.9, share))
