"""Simulated annealing, and its six schedules side by side."""

from typing import Any

import numpy as np

from stochopt.engine import Chart, Options, Overlay, marks, option
from stochopt.engine.job import Job
from stochopt.engine.showing.roles import Role
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods.sa.cooling import SCHEDULES, schedule
from stochopt.replay.export.trace import Trace

_COLOURS: tuple[Role, ...] = ("first", "rejected", "accepted", "member", "trial", "third")


class Comparison(Options):
    schedules: bool = option(
        False, "Compare the schedules", "Chart all six, with the one in use drawn thickest."
    )


def overlay(job: Job, comparison: Comparison) -> Overlay:
    if not comparison.schedules:
        return Overlay()
    # The temperatures and the number of levels are only known once the run has begun.
    opening = Trace(job, callback=lambda *_: True).frame(0)
    if opening["levels"] is None:
        return Overlay()
    options: Any = job.options
    levels, end = int(opening["levels"]), float(opening["end"] / opening["temperature"])
    n = np.unique(np.linspace(0, levels - 1, 200).astype(int))
    variables, curves = {}, []
    for name, role in zip(SCHEDULES, _COLOURS, strict=True):
        in_use, key = name == options.cooling, name.replace("-", "_")
        shares = schedule(name, n, levels, end, options.alpha if in_use else None)
        variables[key] = np.column_stack([n, shares])
        curves.append(marks.path(key, role, scale=1.5 if in_use else 0.55, legend=name))
    now = marks.rule("generation", dash=True, legend="now")
    chart = Chart("T / T₀ by each schedule", (*curves, now), x="level n", y_range=(0, 1), wide=True)
    return Overlay(variables, chart=chart)


_IN_A_DIP = {
    "function": "rastrigin",
    "x0": (4, -4),
    "neighbourhood": "fixed",
    "reach": 0.07,
    "decades": 1,
    "evals": 3000,
}

CHAPTER = Chapter(
    "simulated_annealing",
    "Simulated annealing",
    "One walker takes worse points while it is hot, and grows choosy as it cools.",
    thumbnail=Thumbnail({"evals": 400, "decades": 1, "reach": 0.2, "heat": 2}, 400),
    methods=("sa",),
    defaults={
        "function": "himmelblau",
        "evals": 1500,
        "seed": 37,
        "reach": 0.3,
        "heat": 0.5,
        "decades": 3.5,
    },
    extras=Comparison,
    overlay=overlay,
    presets=(
        Preset(
            "Too cold to escape",
            "At T₀ = 0.01 hardly any worse point is accepted, and no single move can reach "
            "the floor of another dip. The walk stays in the dip where it began.",
            {**_IN_A_DIP, "start_temperature": 0.01},
        ),
        Preset(
            "Hot enough to escape",
            "The same start with T₀ = 15. The walk climbs from dip to dip, and usually reaches one "
            "of the nine in the centre. As it cools it accepts fewer and fewer moves.",
            {**_IN_A_DIP, "start_temperature": 15},
        ),
        Preset(
            "Six schedules",
            "The chart shows all six. Change the cooling: the exponential schedule usually ends "
            "with a better value than the logarithmic, because the moves shrink with T. Set the "
            "neighbourhood to fixed, and each wins about as often.",
            {"schedules": True},
        ),
        Preset(
            "Any scale will do",
            "Change the factor 1000 in the formula to 0.001. T₀ is gauged from samples of f, so it "
            "changes by the same factor, and the walk is exactly the same.",
            {"function": "1000 (x^2 + y^2 - 8cos(2x) - 8cos(2y))"},
        ),
    ),
    challenge=Challenge(
        "Get annealing into Rastrigin's central dip (f < 0.9) in 90% of runs, within 2,000 "
        "evaluations.",
        {"function": "rastrigin", "evals": 2000},
        "The dips are one unit apart. Keep moves about that long to the very end.",
        within=0.9,
    ),
)
