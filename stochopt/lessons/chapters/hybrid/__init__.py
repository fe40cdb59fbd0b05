"""A local and a global method do better together."""

from stochopt.engine import Overlay, marks
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods.hybrid.steps import ROLES, STARTS

_HAND_OVERS = Overlay(
    curves=tuple(
        marks.dots(STARTS[stage], role, scale=1.3, legend=stage) for stage, role in ROLES.items()
    )
)

CHAPTER = Chapter(
    "hybrid",
    "A hybrid",
    "Let local and global methods take turns, each for as long as it pays.",
    thumbnail=Thumbnail({"evals": 300}, -3),
    methods=("hybrid",),
    defaults={"function": "rastrigin", "evals": 800, "seed": 12},
    featured=("rotate",),
    overlay=lambda job, extras: _HAND_OVERS,
    presets=(
        Preset(
            "The descent is enough",
            "In one smooth valley the first stage usually finds the optimum within 250 "
            "evaluations. The others can only confirm it.",
            {"function": "rosenbrock"},
        ),
        Preset(
            "One axis at a time",
            "The descent ends in the nearest dip. Schwefel's variables do not interact, so the "
            "scan leaps to the best dip, and a second descent finds its bottom.",
            {"function": "schwefel", "seed": 1},
        ),
        Preset(
            "Every stage has its turn",
            "Rastrigin is turned, so the scan's lines miss the best dip. In this run each stage "
            "gains on the one before, and CMA-ES finds the optimum.",
            {"rotate": 30},
        ),
        Preset(
            "The model saves evaluations",
            "Jump to the next Model. On a quadratic bowl the model is exact, so CMA-ES usually "
            "evaluates only one of its nine samples.",
            {"function": "ellipsoid", "rotate": 30, "evals": 400},
            "trial",
        ),
    ),
    challenge=Challenge(
        "The budget is all there is to set. Choose one with which the hybrid finds the bottom of "
        "Rosenbrock's valley in some runs but not in all: between 20% and 80%.",
        {"function": "rosenbrock", "evals": 800},
        "Watch a run. Which stage finds the optimum, and after how many evaluations? The "
        "budget is under More.",
        needed=(4, 16),
        free=("evals",),
    ),
)
