"""Conjugate gradients: line searches along the gradient, bent by the direction before."""

from math import hypot, inf
from typing import Literal

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Part,
    Problem,
    Progress,
    Search,
    marks,
    option,
)
from stochopt.engine.protocol import Failed
from stochopt.engine.showing.steps import BEST
from stochopt.methods.cg.cg_steps import (
    CONJUGATE,
    DUE,
    FIRST,
    MOVE,
    RESTART,
    START,
    STEEPEST,
    STUCK,
    UPHILL,
)
from stochopt.methods.cg.gradient import along_walls, differences, gradient_at, side_scales
from stochopt.methods.cg.line_search import Conditions, Stop, line_search
from stochopt.methods.shared.walker import foothold

THETA = 2
FLAT = 1e-5
"""A gradient this short ends a descent, unless it is the last one, which tol ends."""
NEGLIGIBLE = 1e-10


class CgOptions(Options):
    beta: Literal["polak-ribiere", "fletcher-reeves", "hz-star", "steepest"] = option(
        "polak-ribiere", "Formula for β", "How much of the old direction the new one keeps."
    )
    line_search: Literal["strong-wolfe", "weak-wolfe", "armijo", "exact"] = option(
        "strong-wolfe",
        "Line search",
        "The conditions that a step must meet. An exact search goes on to the bottom of a dip.",
    )
    c1: float = option(
        1e-6,
        "Armijo's c₁",
        "A step must gain this share of what the slope at x promises.",
        above=0,
        below=1,
        only={"line_search": ("strong-wolfe", "weak-wolfe", "armijo")},
        more=True,
    )
    c2: float = option(
        0.1,
        "Wolfe's c₂",
        "The slope must flatten to this share of the slope at x. "
        "Smaller is more exact, but takes more trials.",
        above=0,
        below=1,
        slider=(0.01, 0.99, 0.01),
        only={"line_search": ("strong-wolfe", "weak-wolfe")},
    )
    restarts: int = option(
        0,
        "Restarts",
        "Further descents, each from a new random start.",
        low=0,
        slider=(0, 30, 1),
    )
    reset: int = option(
        0,
        "Reset every",
        "Forget the old direction after this many steps; with 0, only when it leads nowhere.",
        low=0,
        slider=(0, 10, 1),
        more=True,
    )

    def check(self, problem: Problem) -> None:
        if self.line_search.endswith("wolfe") and self.c1 >= self.c2:
            raise ValueError(f"c1 must be below c2 = {self.c2:g}, not {self.c1:g}.")


def polak_ribiere(g: Array, old_g: Array, old_d: Array) -> float:
    return float(g @ (g - old_g) / (old_g @ old_g))


def fletcher_reeves(g: Array, old_g: Array, old_d: Array) -> float:
    return float(g @ g / (old_g @ old_g))


def hz_star(g: Array, old_g: Array, old_d: Array) -> float:
    gain = g @ g - (g @ g / (old_g @ old_g)) ** 0.5 * abs(g @ old_g)
    return float(gain / (THETA * abs(g @ old_d) - old_g @ old_d))


BETA = {"polak-ribiere": polak_ribiere, "fletcher-reeves": fletcher_reeves, "hz-star": hz_star}


def search(box: Box, dice: Dice, options: CgOptions) -> Search:
    restarts = 0 if box.resumed else options.restarts
    for descent in range(restarts + 1):
        start = box.sample(dice, 1)[0] if descent else box.first_point(dice)
        point, value = yield from foothold(box, dice, start)
        gradient = yield from gradient_at(box, point, value)
        yield (RESTART if descent else START)(
            here=point, f_here=value, gradient=gradient, descent=descent, given=bool(box.gradient)
        )
        ending = yield from descend(
            box, Stop(0, point, value, gradient, 0), options, last=descent == restarts
        )
        if isinstance(ending, Failed):
            break
    return ending


def descend(box: Box, here: Stop, options: CgOptions, last: bool) -> Part[str | Failed]:
    """From `here`, a point with its value and gradient, walk downhill until no step helps."""
    conditions = Conditions(options.line_search, options.c1, options.c2)
    guess = 0.1 * max(box.width.tolist())  # the length of the first trial step
    first_g = old_g = d = here.gradient
    since_reset, why, s = 0, FIRST, side_scales(box)  # s is 1, unless the sides are very unlike
    while True:
        downhill, limit = along_walls(box, here.point, -here.gradient * s**2)  # not into a wall
        steepness = hypot(*(downhill / s).tolist())
        flat = yield Progress(steepness, stage_tol=None if last else FLAT)
        if flat or not steepness > 0:
            return "No open direction leads downhill."

        g, beta, old_d, d = -downhill / s**2, 0.0, d, downhill
        if options.beta == "steepest":
            why = STEEPEST
        elif since_reset and since_reset == options.reset:
            since_reset, why = 0, DUE
        elif since_reset:
            beta = BETA[options.beta](g * s, old_g * s, old_d / s)
            bent, bent_limit = along_walls(box, here.point, downhill + beta * old_d)
            if -inf < g @ bent < 0:  # it leads downhill
                d, limit, why = bent, bent_limit, CONJUGATE
            else:
                since_reset, why = 0, UPHILL

        # Steps are distances along a unit vector, so that no scale of f can overflow them.
        length = hypot(*d.tolist())
        unit, limit = d / length, limit * length
        slope = float(g @ unit)
        yield why(
            downhill=downhill, b=beta, old_d=old_d, d=d, unit=unit, limit=limit, first_slope=slope
        )
        origin = Stop(0, here.point, here.value, here.gradient, slope)
        here = yield from line_search(box, origin, unit, guess, limit, conditions)
        if here is not origin:
            yield MOVE(here=here.point, f_here=here.value, gradient=here.gradient, t=here.t)
            yield END_OF_GENERATION
            old_g, since_reset = g, since_reset + 1
            if NEGLIGIBLE * guess < here.t < limit:  # a step cut short is no guide to the next
                guess = 2 * here.t
        elif why is CONJUGATE:  # no step helped, so try again along −g
            since_reset, why = 0, STUCK
        else:
            return (yield from why_stuck(box, here, hypot(*first_g)))


def why_stuck(box: Box, here: Stop, scale: float) -> Part[str | Failed]:
    """The user's gradient is blamed if the error of finite differences cannot explain the gap."""
    if box.gradient:
        gap = here.gradient - (yield from differences(box, here.point, here.value))
        if hypot(*gap) > 0.1 * hypot(*here.gradient) + FLAT * scale + 1e-8 * abs(here.value):
            return Failed(
                "No step against the gradient helps, and jac disagrees with finite differences: "
                "it is wrong, or f is not smooth here."
            )
    return "No step against the gradient improves f any further."


# How the search is shown

_BETA = {
    "polak-ribiere": "β ← g · (g − g′) / ‖g′‖²;  d ← −g + β d′",
    "fletcher-reeves": "β ← ‖g‖² / ‖g′‖²;  d ← −g + β d′",
    "hz-star": "β ← HZ*(g, g′, d′);  d ← −g + β d′",
    "steepest": "d ← −g",
}


def code(options: CgOptions) -> str:
    reset = "" if options.beta == "steepest" else "if no d′ is kept, or d fails: d ← −g  # reset"
    tests = {
        "strong-wolfe": "Wolfe: is |slope at y| ≤ c₂ |slope at x|?  # wolfe",
        "weak-wolfe": "Wolfe: is the slope at y ≥ c₂ × the slope at x?  # wolfe",
        "armijo": "",
        "exact": "is the slope at y zero?  # wolfe",
    }
    gains = "Armijo: does f(y) gain c₁ t |slope at x|?"
    if options.line_search == "exact":
        gains = "is f(y) the best on this line so far?"
    return f"""
x ← a start;  g ← the gradient at x  # start
repeat
    {_BETA[options.beta]}  # direction
    {reset}
    try steps t until one passes: y ← x + t d / ‖d‖  # try evaluate
        {gains}  # armijo
        {tests[options.line_search]}
    x ← y;  g′ ← g;  d′ ← d;  g ← the gradient at x  # move
until g is zero or no step helps{", then restart" if options.restarts else ""}  # stop
"""


def listing(options: CgOptions) -> tuple[object, ...]:
    formula = () if options.beta == "steepest" else (BETA[options.beta],)
    return *formula, descend, line_search


CG = Method(
    "cg",
    "Conjugate gradients",
    search,
    CgOptions,
    code=code,
    listing=listing,
    scene=(
        marks.path("earlier", "past", legend="earlier descents", when="descent"),
        marks.dots("ends", "memory", legend="their ends", when="descent"),
        marks.path("route", "member", scale=0.8, legend="path of x"),
        marks.dots("route", "member", scale=0.6),
        BEST,
    ),
    follow=("view",),
    chart=Chart("Length of the gradient", (marks.curve("steepness"),), log=True),
    converged="the downhill slope is zero",
    single_start=True,
    takes_gradient=True,
    units=("evaluations", "iteration"),
)
