"""The opening page: a gallery of the test functions, and a game on a hidden one."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from stochopt.engine import (
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Overlay,
    Problem,
    Search,
    marks,
    option,
    past,
)
from stochopt.engine.job import prepare
from stochopt.engine.showing.roles import Role
from stochopt.engine.showing.steps import BEST
from stochopt.lessons.chapter import Chapter, Thumbnail
from stochopt.methods import find_method
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.continuous.kind import BOX
from stochopt.replay.export.trace import Trace
from stochopt.replay.wording import number

CLICKS = 25
RIVALS: dict[str, tuple[str, dict[str, Any]]] = {
    "Blind search": ("blind", {}),
    "CRS with 8 members": ("crs", {"population": 8}),
    "Bayesian": ("bayes", {}),
}
_CUTS: dict[Role, float] = {"first": 0.78, "second": 0.55, "third": 0.27}


class Shown(Options):
    view: Literal["gallery", "game"] = option("gallery", "View", "", widget=False)


PAGE = Chapter(
    "landscapes",
    "Landscapes",
    "What makes a function hard? Turn the test functions over, then search one blindfolded.",
    thumbnail=Thumbnail({"function": "schwefel", "evals": 1, "epsilon": 0.01}, 0, "blind_search"),
    methods=("blind",),
    defaults={"function": "rastrigin", "evals": 1},
    presets=(),
    extras=Shown,
    settings_only=(Box.name,),
)


def _look(box: Box, dice: Dice, options: Options) -> Search:
    yield box.lower
    return None


def still(problem: Problem, overlay: Overlay | None = None) -> Trace:
    """A trace that shows the landscape and no search."""
    return Trace(prepare(Method("look", problem.name, _look, scene=()), problem, seed=1), overlay)


def cuts(problem: BoxProblem) -> Overlay:
    """Three cuts along x₁. A separable function has its best x₁ in the same place on each."""
    (left, right), (bottom, top) = problem.bounds
    x = np.linspace(left, right, 1201)
    variables: dict[str, Any] = {}
    on_map, in_chart = [], []
    for role, share in _CUTS.items():
        y = float(f"{bottom + share * (top - bottom):.3g}")
        f = problem(np.array([x, np.full_like(x, y)]))
        f = np.where(np.isfinite(f), f, np.nan)
        best = np.nan_to_num(problem.sign * f, nan=np.inf).argmin()
        variables |= {
            f"{role}_y": y,
            f"{role}_line": [[left, y], [right, y]],
            f"{role}_spot": [x[best] + 0 * f[best], y],
            f"{role}_profile": np.column_stack([x, f]),
            f"{role}_best": [x[best], f[best]],
        }
        on_map += [
            marks.path(f"{role}_line", role, dash=True, scale=0.5),
            marks.dots(f"{role}_spot", role, scale=1.3),
        ]
        in_chart += [
            marks.path(f"{role}_profile", role, scale=0.55, legend=f"x₂ = {number(y)}"),
            marks.dots(f"{role}_best", role, scale=1.3),
        ]
    chart = Chart("Cuts along x₁, each with its best point", tuple(in_chart), x="x₁", y="f")
    return Overlay(variables, tuple(on_map), chart)


def hidden(seed: int) -> BoxProblem:
    """A shallow bowl with a few wide dips, and one that is narrower and deeper."""
    rng = np.random.default_rng(seed)
    centres = rng.uniform(-4, 4, (5, 2))
    depths, widths = [10, *rng.uniform(3, 6.5, 4)], [1.8, *rng.uniform(1.5, 5, 4)]
    dips = "".join(
        f" - {depth:.2f} exp(-((x - {u:.2f})^2 + (y - {v:.2f})^2)/{width:.2f})"
        for (u, v), depth, width in zip(centres, depths, widths, strict=True)
    )
    problem = BOX.make(f"20 + (x^2 + y^2)/20{dips}", [(-5, 5)], 2)
    # Ever finer grids around the best point of the last one.
    best, grid = np.zeros(2), np.mgrid[-1:1:201j, -1:1:201j].reshape(2, -1)
    for reach in (5, 0.1, 0.002):
        points = (best[:, None] + reach * grid).clip(-5, 5)
        best = points[:, problem(points).argmin()]
    problem.optima, problem.f_opt = best[None], problem(best)
    return problem


def rival(problem: Problem, name: str, seed: int) -> Trace:
    """What a method finds with as many evaluations as the player has clicks."""
    method, options = RIVALS[name]
    scene = (marks.dots(past("trial", CLICKS), "member", legend="evaluated"), BEST)
    shown = replace(find_method(method), scene=scene, follow=(), layers=None)
    return Trace(prepare(shown, problem, options, seed, CLICKS, None))
