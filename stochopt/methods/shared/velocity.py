"""The velocity rule of a particle: inertia, a pull to its own best p, a pull to its guide g."""

from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Ask, Either, Scope, Series, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import Role


class Weights(NamedTuple):
    """Of the three parts of a velocity."""

    w: float
    c1: float
    c2: float


def constriction(phi: float) -> float:
    """Clerc and Kennedy's χ, for pulls whose weights add up to φ > 4."""
    return 2 / (phi - 2 + sqrt(phi * (phi - 4)))


@lru_cache
def constricted(c1: float, c2: float, kappa: float = 1) -> Weights:
    """χ = 2κ / (φ − 2 + √(φ² − 4φ)), with φ = c₁ + c₂, multiplies each part of the velocity."""
    chi = kappa * constriction(c1 + c2)
    return Weights(chi, chi * c1, chi * c2)


def remember(x: Array, f_x: Array, p: Array, f_p: Array) -> Mask:
    """Move each personal best p to its particle where that is better, and say where."""
    improves = f_x < f_p
    np.copyto(p, x, where=improves[..., None])
    np.copyto(f_p, f_x, where=improves)
    return improves


# How a velocity is shown. An earlier step sets x, p and g, and adds `name_points`.

X = marks.dots("x", "target", label="{x_name}")
P = marks.dots("p", "chosen", label="{p_name}", when="!at_p")
G = marks.dots("g", "chosen", label="g", when="g_apart")


def name_points(v: Scope) -> dict[str, object]:
    """Where x, p and g coincide, they share one label."""
    x, p, g = v.x.tolist(), v.p.tolist(), v.g.tolist()
    return {
        "at_p": x == p,
        "at_g": x == g,
        "g_apart": g not in (x, p),
        "x_name": "x" + " = p" * (x == p) + " = g" * (x == g),
        "p_name": "p" + " = g" * (p == g),
    }


def pull_marks(name: str, role: Role, tail: str, towards: str) -> tuple[Mark, ...]:
    """A random pull: what it aims at, the box it is drawn from, and the arrow that came up."""
    return (
        marks.line("x", towards, role, dash=True, scale=0.4),
        marks.rectangle(
            tail, f"{name}_corner", role, scale=0.3, fill=0.13, legend=f"{name} range", loose=True
        ),
        marks.arrow(tail, f"{name}_end", role, label=name, origin="x"),
    )


def pull_ends(name: str, tail: Array, drawn: Array, longest: Array) -> dict[str, object]:
    return {f"{name}_end": tail + drawn, f"{name}_corner": tail + longest}


def _carry(v: Scope) -> dict[str, object]:
    return {"inertia_end": v.x + v.carried, "carries": any(v.carried.tolist())}


INERTIA = StepKind(
    "inertia",
    "Inertia",
    "The particle keeps {keeps:percent} of its last velocity. "
    "That alone would carry it by {carried}.",
    keep=(marks.arrow("x", "inertia_end", "first", label="inertia", when="carries"),),
    derive=_carry,
)


def _cognitive(v: Scope) -> dict[str, object]:
    return pull_ends("cognitive", v.inertia_end, v.cognitive, v.to_p * (v.p - v.x))


def _social(v: Scope) -> dict[str, object]:
    return pull_ends("social", v.cognitive_end, v.social, v.to_g * (v.g - v.x))


COGNITIVE = Either(
    "at_p",
    StepKind(
        "cognitive",
        "The pull of its own best",
        "Each coordinate of p − x is scaled by its own random factor between 0 and {to_p}, "
        "so the pull ends in the rectangle. This time it is {cognitive}.",
        keep=pull_marks("cognitive", "second", "inertia_end", "p"),
        derive=_cognitive,
    ),
    StepKind(
        "cognitive",
        "No pull from its own best",
        "The particle stands on the best point it has visited. "
        "So p − x is zero, and its memory does not pull it.",
        derive=_cognitive,
    ),
)
SOCIAL = Either(
    "at_g",
    StepKind(
        "social",
        "The pull of its guide",
        "Each coordinate of g − x is scaled by its own random factor between 0 and {to_g}, "
        "so the pull ends in the rectangle. This time it is {social}.",
        keep=pull_marks("social", "third", "cognitive_end", "g"),
        derive=_social,
    ),
    StepKind(
        "social",
        "No pull from its guide",
        "The particle stands on the best point it knows of. "
        "So g − x is zero, and nothing pulls it there.",
        derive=_social,
    ),
)
THREE_PARTS = Series(INERTIA, COGNITIVE, SOCIAL)
"""Takes the fields `carried`, `cognitive` and `social`."""
WEIGHTS = Series()
"""Shows no frame. It sets `keeps`, `to_p` and `to_g` for the moves that follow."""

FLY = StepKind(
    "fly",
    "Move",
    "The new velocity is v = {v}. It leads from x = {x} to y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="x"),),
    keep=(marks.arrow("x", "y", "helper", label="v"),),
    ask=Ask("Where does the new velocity lead?", point="y"),
)
"""Takes the fields `v` and `y`."""
