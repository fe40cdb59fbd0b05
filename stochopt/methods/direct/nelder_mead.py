"""Nelder–Mead (1965): a simplex that tumbles downhill, stretching and shrinking as it goes."""

from collections.abc import Mapping
from math import sqrt
from typing import Any, Self

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Method,
    Options,
    Progress,
    Search,
    marks,
    option,
    past,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.direct.first_simplex import (
    RANDOM,
    as_setting,
    check_vertices,
    first_simplex,
    read_vertices,
)
from stochopt.methods.direct.nelder_mead_steps import (
    CONTRACT_INSIDE,
    CONTRACT_OUTSIDE,
    EXPAND,
    EXPANSION,
    INNER_CONTRACTION,
    INNER_FAILS,
    NO_EXPANSION,
    ORDER_AND_REFLECT,
    OUTER_CONTRACTION,
    OUTER_FAILS,
    REFLECTION,
    SHRINK,
    TALLY,
)
from stochopt.methods.shared.population import centroid


class NelderMeadOptions(Options):
    size: float = option(
        0.2,
        "First simplex",
        "The step from the start along each axis, as a share of the box.",
        above=0,
        high=0.5,
        slider=(0.01, 0.5, 0.01),
        only={"initial_simplex": None},
    )
    reflection: float = option(
        1.0,
        "Reflection α",
        "r lies α times as far beyond g as the worst vertex lies before it.",
        above=0,
        high=100,
        slider=(0.2, 2, 0.1),
    )
    expansion: float = option(
        2.0,
        "Expansion γ",
        "e lies γ times as far from g as r does.",
        above=1,
        high=100,
        slider=(1.1, 4, 0.1),
    )
    contraction: float = option(
        0.5,
        "Contraction β",
        "c lies this share of the way from g to r, or from g to the worst vertex.",
        above=0,
        below=1,
        slider=(0.05, 0.95, 0.05),
    )
    shrink: float = option(
        0.5,
        "Shrink σ",
        "A shrink multiplies every distance from the best vertex by σ.",
        above=0,
        below=1,
        slider=(0.05, 0.95, 0.05),
        more=True,
    )
    initial_simplex: str | None = option(
        None,
        "Your own simplex",
        "Its d + 1 vertices, as in 0,0;1,0;0,1, which take the place of the start. With random, "
        "all but the start are drawn from the whole box.",
        more=True,
    )

    @classmethod
    def resolve(cls, given: Mapping[str, Any] | None, problem: Any) -> Self:
        if isinstance(given, Mapping) and "initial_simplex" in given:
            given = {**given, "initial_simplex": as_setting(given["initial_simplex"])}
        return super().resolve(given, problem)

    def check(self, problem: Any) -> None:
        if self.initial_simplex not in (None, RANDOM):
            check_vertices(read_vertices(self.initial_simplex), problem.space)


def search(box: Box, dice: Dice, options: NelderMeadOptions) -> Search:
    # d + 1 vertices: by default the start, and a step from it along each axis.
    points, values = yield from first_simplex(box, dice, options.size, options.initial_simplex)
    alpha, gamma = options.reflection, options.expansion
    beta, sigma = options.contraction, options.shrink
    while True:
        order = values.argsort(kind="stable")
        points, values = points.take(order, axis=0), values[order]
        b, w = points[0], points[-1]  # the best vertex and the worst; s is the second worst
        f_b, f_s, f_w = float(values[0]), float(values[-2]), float(values[-1])
        yield Progress(f_w - f_b, size_of(points, box))

        g = centroid(points[:-1])  # the mean of all but w
        r = g + alpha * (g - w)
        yield ORDER_AND_REFLECT(order=order, points=points, values=values, _g=g, _r=r)
        vertex, f_r = yield r
        value = f_r
        if f_r < f_b:
            yield EXPAND()
            e, f_e = yield g + gamma * (r - g)
            if f_e < f_r:
                vertex, value, move = e, f_e, EXPANSION
            else:
                move = NO_EXPANSION
        elif f_r < f_s:
            move = REFLECTION
        elif f_r < f_w:
            yield CONTRACT_OUTSIDE()
            vertex, value = yield g + beta * (r - g)
            move = OUTER_CONTRACTION if value <= f_r else OUTER_FAILS
        else:
            yield CONTRACT_INSIDE()
            vertex, value = yield g + beta * (w - g)
            move = INNER_CONTRACTION if value < f_w else INNER_FAILS

        if move in (OUTER_FAILS, INNER_FAILS):  # shrink the simplex towards b
            yield move()
            closer, values[1:] = yield b + sigma * (points[1:] - b)
            if np.array_equal(closer, points[1:]):
                return "The simplex can shrink no further."
            points[1:], move = closer, SHRINK
        else:  # the new vertex replaces w
            points[-1], values[-1] = vertex, value
        yield move(points=points, values=values)
        yield END_OF_GENERATION


def size_of(points: Array, box: Box) -> float:
    """The norm of the edges from the first vertex, measured in widths of the box."""
    edges = ((points - points[0]) / box.width).ravel()
    return sqrt(edges.dot(edges))


# How the search is shown


def code(options: NelderMeadOptions) -> str:
    first = {None: "the start and a step along each axis", RANDOM: "the start and d random points"}
    return f"""
simplex ← {first.get(options.initial_simplex, "your own vertices")}  # start
repeat
    order the vertices: b best, s second worst, w worst  # order
    g ← the centroid without w;  r ← g + {options.reflection:g} (g − w)  # reflect
    if r beats b: e ← g + {options.expansion:g} (r − g);  w ← the better of e, r  # expand
    else if r beats s: w ← r  # keep
    else if r beats w: c ← g + {options.contraction:g} (r − g);  w ← c if r is no better  # outer
    else: c ← g + {options.contraction:g} (w − g);  w ← c if it beats w  # inner
    if c failed: shrink the simplex towards b  # shrink
    each new point y: mirror it if need be, evaluate f(y)  # mirror evaluate
until the simplex is tiny and its values agree  # stop
"""


NELDER_MEAD = Method(
    "nelder-mead",
    "Nelder–Mead",
    search,
    NelderMeadOptions,
    code=code,
    listing=(search, size_of),
    scene=(
        marks.polygon(past("simplex", 80), "past", opacity=0.75, legend="earlier simplexes"),
        marks.polygon("simplex", "member", fill=0.22, legend="simplex"),
        marks.dots("simplex", "member"),
        BEST,
    ),
    follow=("view",),
    chart=TALLY,
    converged="the vertices and their values agree",
    single_start=True,
    units=("evaluations", "iteration"),
)
