"""The truss that a trial point stands for. Lengths are to scale, and the rods are drawn thicker."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Chart, Overlay, marks
from stochopt.problems.continuous.truss import REACH, mass, stress

HOOK = 38
"""The length of the load's arrow."""


def drawing(problem: Any) -> Overlay:
    thickest, lowest = problem.space.upper

    def sketch(point: Array) -> dict[str, Any]:
        (diameter, drop), load = point.tolist(), stress(point)
        return {
            "joint": np.array([0, -drop]),
            "hook": np.array([0, -drop - HOOK]),
            "girth": diameter / thickest,
            "mass": mass(point),
            "stress": load,
            "overload": max(load - 1, 0.0),
        }

    rods: dict[str, Any] = {"weight": "girth", "scale": 1.6}
    parts = (
        marks.line("anchors", "joint", "accepted", when="!overload", **rods),
        marks.line("anchors", "joint", "rejected", when="overload", **rods),
        marks.text("hook", when="!overload", label="stress {stress:percent}"),
        marks.text("hook", "rejected", when="overload", label="{overload:percent} overloaded"),
        marks.polygon("ceiling", "past", fill=0.5),
        marks.dots("anchors", "helper"),
        marks.dots("joint", "helper"),
        marks.arrow("joint", "hook"),
    )
    side = REACH + 20
    chart = Chart(
        "The last truss tried: {mass} kg",
        parts,
        x_range=(-side, side),
        y_range=(-lowest - HOOK, 10),
        axes=False,
        to_scale=True,
    )
    fixed = {
        "anchors": np.array([[-REACH, 0.0], [REACH, 0]]),
        "ceiling": np.array([[-side, 0.0], [side, 0], [side, 10], [-side, 10]]),
    }
    return Overlay(fixed, chart=chart, sketch=sketch)
