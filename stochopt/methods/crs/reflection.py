"""Reflection of a random simplex: the heuristic of controlled random search."""

from dataclasses import replace
from functools import cache
from math import exp
from typing import NamedTuple

from stochopt.engine import Array, Ask, Dice, Scope, Series, StepKind, marks
from stochopt.engine.showing.steps import Step
from stochopt.methods.shared.population import centroid

Proposal = tuple[Array, Step]
"""A trial point, and the step that shows how it was made."""


class Factor(NamedTuple):
    """U is uniform from `low` to `high` or, with a `log_sigma`, log-normal with the same mean."""

    low: float
    high: float
    log_sigma: float = 0.0

    def draw(self, dice: Dice) -> float:
        if self.log_sigma:
            return self.log_normal(dice.normal())
        return self.low + (self.high - self.low) * dice.random()

    def log_normal(self, z: float) -> float:
        median = (self.low + self.high) / 2 * exp(-(self.log_sigma**2) / 2)
        return median * exp(self.log_sigma * z)


def reflect(
    points: Array, values: Array, dice: Dice, factor: Factor, worst: bool = True, best: bool = False
) -> Proposal:
    """Carry a vertex v of a random simplex through the centroid g of its other vertices."""
    N, d = points.shape
    simplex = dice.distinct(N, d + 1).tolist()  # d + 1 different members, in random order
    if best:
        simplex = with_best(simplex, values)
    vertex = max(simplex, key=values.item) if worst else simplex[-1]
    others = simplex.copy()
    others.remove(vertex)

    g = centroid(points.take(others, axis=0))
    U = factor.draw(dice)
    y = g + U * (g - points[vertex])
    show = steps_for(worst, factor.low == factor.high, factor.log_sigma > 0)
    return y, show(simplex=simplex, vertex=vertex, centroid=g, _U=factor, factor=U, reflected=y)


def with_best(members: list[int], values: Array) -> list[int]:
    """Put the population's best in the first place, and keep the members different."""
    best = int(values.argmin())
    if best in members:
        members[members.index(best)] = members[0]
    members[0] = best
    return members


# How a reflection is shown

_NINE_IN_TEN = 1.645
"""Nine in ten normal draws lie within this many standard deviations of the mean."""


def _reach(v: Scope) -> dict[str, object]:
    direction = v.centroid - v.points[v.vertex]
    low, high, log_sigma = v._U
    if log_sigma:
        low, high = v._U.log_normal(-_NINE_IN_TEN), v._U.log_normal(_NINE_IN_TEN)
    near, far = v.centroid + low * direction, v.centroid + high * direction
    return {"low": low, "high": high, "near": near, "far": far, "apart": low > 0}


_SIMPLEX = (
    marks.polygon("points[simplex]", "member", fill=0.16, scale=0.7, legend="simplex"),
    marks.dots("points[vertex]", "target", label="v"),
)
PICK_WORST = StepKind(
    "pick",
    "Pick a simplex",
    "Members {simplex:nth} form the simplex. Its worst vertex is v, member {vertex:nth}, "
    "with f = {values[vertex]:value}.",
    keep=_SIMPLEX,
)
PICK_ANY = StepKind(
    "pick",
    "Pick a simplex",
    "Members {simplex:nth} form the simplex. Chance picks the vertex v: member {vertex:nth}, "
    "with f = {values[vertex]:value}.",
    keep=_SIMPLEX,
)

_CENTROID = (
    marks.line("points[vertex]", "centroid", dash=True),
    marks.dots("centroid", "helper", label="g", scale=1.25),
)
_REACH = marks.line("near", "far", "trial", scale=3, opacity=0.3, legend="reach of y", loose=True)
CENTROID = StepKind(
    "centroid",
    "Find the centroid",
    "The other vertices have their centroid at g = {centroid}. The new point y will lie beyond "
    "g. A random factor U, from {low} to {high}, sets how far.",
    marks=(
        # At U = 0 this label would run into g's.
        marks.text("near", "trial", label="U = {low}", when="apart", loose=True),
        marks.text("far", "trial", label="U = {high}", loose=True),
    ),
    keep=(_REACH, *_CENTROID),
    derive=_reach,
)
CENTROID_LOG_NORMAL = replace(
    CENTROID,
    sentence="The other vertices have their centroid at g = {centroid}. A log-normal factor U sets "
    "how far beyond g the new point y will lie. Nine in ten are from {low} to {high}.",
    marks=(*CENTROID.marks, marks.text("near")),  # the camera keeps the band's start in view
    keep=(replace(_REACH, style=_REACH.style | {"legend": "reach of 9 in 10"}), *_CENTROID),
)
CENTROID_FIXED = StepKind(
    "centroid",
    "Find the centroid",
    "The other vertices have their centroid at g = {centroid}. The new point will lie on the ray "
    "from v through g.",
    keep=_CENTROID,
)

_ARROW = (marks.arrow("centroid", "reflected", "trial"),)
_REFLECTED = (marks.dots("reflected", "trial", label="y", origin="centroid"),)
REFLECT = StepKind(
    "reflect",
    "Reflect",
    "The draw is U = {factor}, so y lies {factor} times as far beyond g as v lies before it: "
    "y = {reflected}.",
    marks=_REFLECTED,
    keep=_ARROW,
    ask=Ask("U = {factor}. Where does y land?", point="reflected"),
)
REFLECT_FIXED = StepKind(
    "reflect",
    "Reflect",
    "y lies as far beyond g as v lies before it: y = {reflected}.",
    marks=_REFLECTED,
    keep=_ARROW,
    ask=Ask("Where does y land?", point="reflected"),
)


@cache
def steps_for(worst: bool, fixed: bool, log_normal: bool) -> Series:
    pick = PICK_WORST if worst else PICK_ANY
    if fixed:
        return Series(pick, CENTROID_FIXED, REFLECT_FIXED)
    return Series(pick, CENTROID_LOG_NORMAL if log_normal else CENTROID, REFLECT)
