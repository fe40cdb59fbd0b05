"""Turning a landscape about its optimum, which shows who relies on the axes."""

import copy
from functools import lru_cache

import numpy as np

from stochopt.engine import Array, Options, Problem, option
from stochopt.engine.showing.expression import substituted
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.continuous.function import Expression
from stochopt.problems.continuous.landscape import landscapes
from stochopt.problems.modifier import Modifier


class Rotation(Options):
    rotate: float = option(
        0.0,
        "Rotation in degrees",
        "Turn the landscape anticlockwise about its optimum. Beyond two dimensions it turns by "
        "this angle in random planes.",
        low=-360,
        high=360,
        slider=(0, 90, 5),
    )


@lru_cache(8)
def rotation(dim: int, degrees: float) -> Array:
    """The planes are at right angles to each other, and the same for every angle and seed."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.eye(dim)
    for k in range(0, dim - 1, 2):
        turn[k : k + 2, k : k + 2] = [[cos, -sin], [sin, cos]]
    if dim == 2:
        return turn
    planes, triangle = np.linalg.qr(np.random.default_rng(dim).standard_normal((dim, dim)))
    planes *= np.sign(triangle.diagonal())  # libraries differ in the signs that they choose
    return planes @ turn @ planes.T


def _rotated(problem: Problem, options: Rotation) -> Problem:
    if not isinstance(problem, Expression) or (pivot := problem.pivot) is None:
        able = ", ".join(name for name, each in landscapes().items() if each.rotatable)
        raise ValueError(f"Only these can be rotated, and from d = 2 on: {able}.")
    back, fun = rotation(problem.dim, options.rotate).T, problem.fun

    def turned(x: Array) -> Array:
        centre = pivot if x.ndim == 1 else pivot[:, None]
        return fun(back.dot(x - centre) + centre)

    rotated = copy.copy(problem)
    rotated.fun = turned
    if tree := problem.tree():
        x, y = (("+", ("x", k), -at) for k, at in enumerate(pivot.tolist()))
        rows = zip(back.tolist(), pivot.tolist(), strict=True)
        rotated.formula = substituted(
            tree, [("+", ("*", a, x), ("*", b, y), at) for (a, b), at in rows]
        )
    return rotated


def _idle(problem: Problem) -> tuple[str, ...]:
    return () if isinstance(problem, BoxProblem) and problem.pivot is not None else ("rotate",)


ROTATION = Modifier(Rotation, _rotated, place=1, idle=_idle, local=True)
