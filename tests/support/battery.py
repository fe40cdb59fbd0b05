"""Drawn problems whose only local minimum is known, so that any other success is false."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import stochopt

KINDS = (
    *("bowl", "faint axis", "valley", "crease", "ridge", "wall", "edge", "hole", "equality"),
    *("flat top", "flat bottom", "terraces", "whole numbers", "noise"),
)
EVALS_PER_DIM = 5000


class Case(NamedTuple):
    kind: str
    fun: Callable[[Any], float]
    bounds: Any
    arguments: dict[str, Any]
    is_right: Callable[[Any], bool]
    """Whether a point is within 1% of each side of the minimum, and its value is close too."""


def draw(kind, seed):
    """Every shape is a function of z: the offset from its minimum, in shares of the sides."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    dim = int(rng.choice([2, 2, 2, 3, 5]))
    plain = kind == "bowl"
    sides = 10 ** rng.uniform(*((0, 2) if plain else (-3, 6)), rng.choice([1, dim])) * np.ones(dim)
    lower = sides * rng.uniform(-1, 0.5, dim)
    best = lower + sides * rng.uniform(0.15, 0.85, dim)
    scale = 10 ** rng.uniform(*((-1, 2) if plain else (-9, 6)))
    offset = scale * rng.choice([0, 0, 1, -100])
    turn = np.linalg.qr(rng.standard_normal((dim, dim)))[0]
    normal, weights = turn[0], 10 ** rng.uniform(0, 0.5, dim)
    steep, pull, level = 10 ** rng.uniform(0, 1.5), rng.uniform(0.05, 0.5), rng.uniform(0.05, 0.3)
    arguments, reach, unique = {}, 0.01, True

    def z_of(x):
        return (x - best) / sides

    def bowl(z):
        return weights @ z**2

    def pressed(z):
        """It falls across the plane through the minimum that has this normal."""
        return bowl(z) + pull * (normal @ z)

    if kind == "faint axis":
        weights[rng.integers(dim)] = 10 ** rng.uniform(-9, -3)
    elif kind == "valley":
        weights = np.geomspace(1, 10 ** rng.uniform(-6, -2), dim)
    elif kind == "wall":
        walls = rng.random(dim) < 0.5
        walls[rng.integers(dim)] = True
        best = np.where(walls, lower, best)
    elif kind in ("edge", "equality"):
        form = {"edge": "ineq", "equality": "eq"}[kind]
        bend = rng.choice([0, 1]) * (1 if kind == "edge" else 0.2)
        rule = {"type": form, "fun": lambda x: normal @ (z := z_of(x)) - bend * (z @ z)}
        handlings = ["penalty"] if kind == "equality" else ["barrier", "penalty", "feasible-first"]
        arguments = {"constraints": rule, "constraint_handling": rng.choice(handlings)}
    elif kind == "whole numbers":
        sides = np.full(dim, 40.0)
        lower, best = -sides / 2, rng.uniform(-12, 12, dim)
        whole = np.arange(dim) <= rng.integers(dim)
        arguments = {"integrality": whole}
    elif kind in ("flat bottom", "terraces"):
        unique = False
    shape = {
        "valley": lambda z: bowl(turn @ z),
        "crease": lambda z: np.abs(weights * z).max(),
        "ridge": lambda z: steep * abs(normal @ z) + bowl(z),
        "wall": lambda z: bowl(z) + pull * z[walls].sum(),
        "edge": pressed,
        "equality": pressed,
        "hole": lambda z: pressed(z) if normal @ z >= 0 else np.nan,
        "flat top": lambda z: min(bowl(z), level),
        "flat bottom": lambda z: max(bowl(z) - level**2, 0),
        "terraces": lambda z: np.floor(bowl(z) ** 0.5 / level) * level,
    }.get(kind, bowl)
    target = np.where(whole, best.round(), best) if kind == "whole numbers" else best

    def fun(x):
        noise = 0.01 * rng.standard_normal() if kind == "noise" else 0
        return offset + scale * (shape(z_of(x)) + noise)

    def is_right(x):
        excess = scale * (shape(z_of(x)) - shape(z_of(target)))
        close = not unique or (np.abs(x - target) <= reach * sides).all()
        return kind != "noise" and close and excess <= 1e-3 * min(1, scale) + 1e-7 * abs(offset)

    return Case(kind, fun, np.column_stack([lower, lower + sides]), arguments, is_right)


def attempt(method, kind, seed):
    """The result, and whether its point is the minimum."""
    case = draw(kind, seed)
    budget = None if method == "bayes" else EVALS_PER_DIM * len(case.bounds)
    bounds = [tuple(pair) for pair in case.bounds]
    result = stochopt.minimize(
        case.fun, bounds, method, seed=seed, max_evals=budget, **case.arguments
    )
    return result, bool(case.is_right(result.x))
