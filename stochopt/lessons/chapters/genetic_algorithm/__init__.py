"""The genetic algorithm, and what the choice of encoding does to it."""

from typing import Any

import numpy as np

from stochopt.engine import Options, Overlay, marks
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail


def overlay(job: Job, extras: Options) -> Overlay:
    """In binary, every bit of a gene changes across the middle of the box."""
    if dict(job.options).get("encoding") != "binary":
        return Overlay()
    box: Any = job.problem.space
    (left, right), (bottom, top) = box.bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    cliffs = np.array([[[x, bottom], [x, top]], [[left, y], [right, y]]])
    mark = marks.path("cliffs", "rejected", dash=True, scale=0.6, legend="Hamming cliff")
    return Overlay({"cliffs": cliffs}, (mark,))


# With four bits, the optimum is the grid point 1000 1000, just past both cliffs.
_CLIFF = {
    "function": "sphere",
    "shift": (0.341, 0.341),
    "bits": 4,
    "population": 10,
    "evals": 300,
    "seed": 1,
}
# Chlebík's set-up: 16 generations after the first.
_FLOAT32 = {
    "function": "rastrigin",
    "encoding": "float32",
    "population": 64,
    "pool": 32,
    "elite": 0,
    "evals": 17 * 64,
}

CHAPTER = Chapter(
    "genetic_algorithm",
    "Genetic algorithm",
    "Points become strings of bits, which are selected, cut, swapped and flipped.",
    thumbnail=Thumbnail({"evals": 40}, 4),
    methods=("ga", "ga-real"),
    defaults={"function": "himmelblau", "evals": 590, "bits": 12, "seed": 248},
    method_defaults={"ga-real": {"evals": 1000}},
    overlay=overlay,
    presets=(
        Preset(
            "The Hamming cliff",
            "A gene sticks at 0111, one grid line from the optimum at 1000 but four flips away. "
            "In binary, runs end like this more often than not.",
            {**_CLIFF, "encoding": "binary"},
        ),
        Preset(
            "Gray code has no cliff",
            "The same problem, but neighbouring grid lines now differ in one bit. "
            "It usually finds the optimum.",
            {**_CLIFF, "encoding": "gray"},
        ),
        Preset(
            "float32 looks brilliant",
            "It usually finds Rastrigin's optimum, which Gray code usually misses. But watch the "
            "jumps: a cut or a flip in an exponent can throw a coordinate to almost exactly 0.",
            _FLOAT32,
        ),
        Preset(
            "float32, with the optimum moved",
            "The same landscape, shifted to (1.3, −2.7). The jumps to 0 no longer help, and it "
            "usually fails. This is why tests shift the optimum.",
            {**_FLOAT32, "shift": (1.3, -2.7)},
        ),
        Preset(
            "Without mutation",
            "Crossover only reshuffles the bits that are left. The strips usually end up all "
            "alike, short of the optimum.",
            {"mutation_rate": 0},
        ),
        Preset(
            "A nearly fair roulette",
            "A few terrible members set the scale of fitness, so the best gets hardly more of "
            "the wheel than a middling one. A tournament of two would pick it twice as often.",
            {"function": "beale", "selection": "roulette"},
            "operator",
            1,
        ),
        Preset(
            "A blend must overreach",
            "Real genes, and no mutation. With α = 0 every child lies between its parents, so the "
            "population can only shrink, and usually stops short of an optimum near the corner. "
            "With α = 0.8 it usually gets there.",
            {
                "method": "ga-real",
                "function": "sphere",
                "shift": (4.5, 4.5),
                "mutation_rate": 0,
                "alpha": 0,
            },
        ),
    ),
    challenge=Challenge(
        "Get the GA into the best dip (f < 0.9) of a shifted Rastrigin in 90% of runs, within "
        "1,000 evaluations.",
        {"function": "rastrigin", "shift": "1.3,-2.7", "evals": 1000},
        "The runs that fail lose their variety early. Two settings preserve it, and a larger "
        "elite keeps what has been found.",
        within=0.9,
    ),
)
