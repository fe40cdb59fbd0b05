"""Constraints: the ways of keeping a method off forbidden ground, on a truss in real units."""

from dataclasses import replace
from functools import partial

from stochopt.engine import Options, Overlay, option
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.lessons.chapters.constraints.drawing import drawing
from stochopt.lessons.chapters.constraints.seen import as_seen
from stochopt.problems.continuous.truss import TRUSS

CRAMPED = "x1 <= 15; x2 <= 40"
CIRCLE = {"function": "x1 + x2", "bounds": "-2:2", "constraints": "x1^2 + x2^2 = 2"}


class Sight(Options):
    seen: bool = option(
        True,
        "Draw what the method sees",
        "The values after the barrier, penalty, ranking and rounding. Turn it off to see f alone.",
    )


def overlay(job: Job, extras: Sight) -> Overlay:
    shown = drawing(job.problem) if job.problem.name == TRUSS.name else Overlay()
    return replace(shown, reshape=partial(as_seen, job.problem) if extras.seen else None)


CHAPTER = Chapter(
    "constraints",
    "Constraints",
    "The lightest truss that holds: how to keep a search off forbidden ground.",
    thumbnail=Thumbnail({"evals": 120}),
    methods=("crs", "de", "pso", "nelder-mead"),
    defaults={"function": "truss", "evals": 1500},
    featured=("constraints", "handling", "penalty_weight"),
    extras=Sight,
    overlay=overlay,
    presets=(
        Preset(
            "Too light a penalty",
            "The lowest point lies on forbidden ground. Raise the weight to 2.",
            {"handling": "penalty", "penalty_weight": 0.5},
        ),
        Preset(
            "A needle behind a barrier",
            "With thin rods and a low room, almost all of the box is forbidden, and a barrier "
            "usually never finds the rest. Feasible-first ranking usually does.",
            {"constraints": CRAMPED},
        ),
        Preset(
            "An equality",
            "Only the circle is allowed. A light penalty makes it a valley that can be followed. "
            "At a weight of 1000 it is a gorge, and the search usually gets stuck.",
            {**CIRCLE, "handling": "penalty", "penalty_weight": 1},
        ),
        Preset(
            "Whole millimetres",
            "Rods are sold in whole millimetres. The best pair has 11 mm rods, but not the drop "
            "of 100 cm that was best before: rounding the old answer wastes steel.",
            {"integers": "x"},
        ),
        Preset(
            "Stalled on the edge",
            "The simplex flattens against the barrier and shrinks to a point, although the edge "
            "still leads downhill. The check finds a better neighbour, and it starts again.",
            {"method": "nelder-mead", "seed": 12},
        ),
        Preset(
            "A valley cut in two",
            "Forbidden ground cuts Rosenbrock's valley at the origin. With any handling, the "
            "search usually ends there, at f ≈ 1, and misses the thin wedge with the optimum.",
            {"function": "rosenbrock-constrained", "handling": "feasible-first"},
        ),
    ),
    challenge=Challenge(
        "Set the penalty's weight so that CRS gets x₁ + x₂ below −1.999 on the circle, in 90% of "
        "runs, within 1,200 evaluations. Here auto counts as 1000.",
        {**CIRCLE, "method": "crs", "handling": "penalty", "penalty_weight": 1000, "evals": 1200},
        "Too light a weight leaves the circle, and too heavy a one digs a gorge. Try both.",
        within=-1.999,
        free=("penalty_weight",),
    ),
)
