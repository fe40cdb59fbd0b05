"""The obvious way round several objectives, drawn over the run: add them up with weights."""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.engine import Options, Overlay, marks, option, share_option
from stochopt.engine.job import Job

WEIGHTS = np.linspace(0, 1, 21)


class WeightedSum(Options):
    weighted: bool = option(
        False,
        "Show a weighted sum",
        "Shade the box by w f₁ + (1 − w) f₂, and mark its best point on a 101 × 101 grid. "
        "The method never sees this sum.",
    )
    weight: float = share_option(
        0.5, "Weight w of f₁", "The weight of f₂ is 1 − w.", only={"weighted": True}
    )


_ALONE = marks.dots("alone", "optimum", labels="alone_names", legend="best in one objective")
_SUM = (
    marks.path("level_sum", "third", scale=0.7, loose=True, pane=True, legend="equal sum"),
    marks.dots("any_sum", "third", scale=1.7, pane=True, legend="best for some w"),
    marks.dots("any_sum_x", "third", scale=1.7),
    marks.dots("best_sum", "chosen", label="best sum", pane=True),
    marks.dots("best_sum_x", "chosen", label="best sum"),
)


def overlay(job: Job, extras: WeightedSum) -> Overlay:
    problem: Any = job.problem
    (points, values), w = problem.surveyed_front(), extras.weight
    if not len(points):
        return Overlay()
    if not extras.weighted:
        alone = {"alone": points[values.argmin(axis=0)], "alone_names": np.array(["f₁", "f₂"])}
        return Overlay(alone, (_ALONE,))
    weights = np.append(WEIGHTS, w)
    with np.errstate(all="ignore"):
        *every, best = (values @ [weights, 1 - weights]).argmin(axis=0)
        along = 20 * np.ptp(problem.gauge, axis=0).max() * np.array([1 - w, -w])
        variables = {"weight": w, "level_sum": values[best] + [-along, along]}
    variables |= {"any_sum": values[every], "any_sum_x": points[every]}
    variables |= {"best_sum": values[best], "best_sum_x": points[best]}
    return Overlay(variables, _SUM, reshape=lambda plane: replace(plane, shade="sum"))
