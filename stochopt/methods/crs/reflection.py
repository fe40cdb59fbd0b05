"""Reflection of a random simplex: the heuristic of controlled random search."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import exp

import numpy as np

from stochopt.engine import Array, Ask, Dice, Indices, Scope, Series, StepKind, marks
from stochopt.engine.showing.steps import Step


def with_best(drawn: Indices, best: int) -> Indices:
    """Different members as they were drawn, but with the best in the first place."""
    if best in (numbers := drawn.tolist()):
        drawn[numbers.index(best)] = numbers[0]
    drawn[0] = best
    return drawn


Reflect = Callable[[Array, Array, Indices], tuple[Array, Step]]
"""Takes the points, their values and a simplex. Gives y, and the step that shows it."""
_NINE_IN_TEN = 1.645
"""Standard deviations: that share of normal draws lies within so many of the mean."""


def reflection(
    dim: int, dice: Dice, low: float, high: float, worst_vertex: bool = True, log_sigma: float = 0.0
) -> Reflect:
    """y = g + U (g − v): carry vertex v through the centroid g of the other vertices.

    U is uniform from `low` to `high` or, with a `log_sigma`, log-normal with the same mean.
    """
    pick = PICK_WORST if worst_vertex else PICK_ANY
    show = _series(pick, CENTROID_FIXED if low == high else CENTROID)
    if log_sigma:
        show = _series(pick, CENTROID_LOG_NORMAL)
        median = (low + high) / 2 * exp(-(log_sigma**2) / 2)
        low, high = (median * exp(z * log_sigma) for z in (-_NINE_IN_TEN, _NINE_IN_TEN))
    random, weights, factors = dice.random, np.empty(dim + 1), (low, high)

    def reflect(points: Array, values: Array, simplex: Indices) -> tuple[Array, Step]:
        # A simplex is in random order, so its last vertex is a random one, and no forced best.
        place = values[simplex].argmax() if worst_vertex else dim
        U = median * exp(log_sigma * dice.normal()) if log_sigma else low + (high - low) * random()
        # As (1 + U) g − U v, y is one weighted sum of the vertices.
        weights.fill((1 + U) / dim)
        weights[place] = -U
        y = weights.dot(points.take(simplex, 0))
        return y, show(simplex=simplex, place=place, _factors=factors, factor=U, reflected=y)

    return reflect


# How a reflection is shown


def _vertices(v: Scope) -> dict[str, object]:
    others = v.simplex.tolist()
    vertex = others.pop(v.place)
    return {"vertex": vertex, "centroid": np.add.reduce(v.points.take(others, 0)) / v.dim}


def _reach(v: Scope) -> dict[str, object]:
    direction = v.centroid - v.points[v.vertex]
    low, high = v._factors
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
    derive=_vertices,
)
PICK_ANY = StepKind(
    "pick",
    "Pick a simplex",
    "Members {simplex:nth} form the simplex. Chance picks the vertex v: member {vertex:nth}, "
    "with f = {values[vertex]:value}.",
    keep=_SIMPLEX,
    derive=_vertices,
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
def _series(pick: StepKind, centroid: StepKind) -> Series:
    return Series(pick, centroid, REFLECT_FIXED if centroid is CENTROID_FIXED else REFLECT)
