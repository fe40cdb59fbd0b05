"""Ant colony optimisation, on a graph in place of a landscape."""

from stochopt.engine import Options, Overlay, marks, option
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail


class Answer(Options):
    reveal: bool = option(
        False, "Draw the optimum", "The shortest route, where it can be computed.", more=True
    )


def overlay(job: Job, answer: Answer) -> Overlay:
    if not answer.reveal or job.problem.optima is None:
        return Overlay()
    optimum = marks.path("places[optimum]", "optimum", dash=True, legend="optimum")
    return Overlay({"optimum": job.problem.optima[0]}, (optimum,))


_BLIND = {"variant": "ant-system", "beta": 0}

CHAPTER = Chapter(
    "ant_colony",
    "Ant colony",
    "Ants mark good routes with pheromone, and a short way through a graph emerges.",
    thumbnail=Thumbnail({"function": "clusters", "evals": 150}),
    methods=("aco",),
    defaults={"function": "random", "evals": 750},
    extras=Answer,
    overlay=overlay,
    presets=(
        Preset(
            "The double bridge",
            "These ants cannot see lengths (β = 0), and at first half take each bridge. The short "
            "one gains more pheromone per ant, and in the end usually over 90% take it.",
            {"function": "double-bridge", **_BLIND, "evals": 1500},
        ),
        Preset(
            "Two equal bridges",
            "Neither is better, but with α = 2 a chance lead feeds on itself, and the whole colony "
            "usually ends on one bridge. Reroll to see it choose the other. The best route so far "
            "stays on the bridge that was crossed first, since a tie does not replace it.",
            {"function": "equal-bridges", **_BLIND, "alpha": 2, "evals": 1500},
        ),
        Preset(
            "A shortcut comes too late",
            "After 500 tours a shorter way opens. A few ants find it, but the old trails are so "
            "strong that usually under 15% take it in the end. Raise ρ to 0.8: the old trails stay "
            "weak, and usually over 90% change over.",
            {"function": "late-shortcut", **_BLIND, "evaporation": 0.01, "evals": 1500},
        ),
        Preset(
            "Without pheromone",
            "With α = 0 the ants ignore the trails, so the cloud of lengths never sinks. Set α "
            "to 1, and they usually end with a shorter route.",
            {"alpha": 0},
        ),
        Preset(
            "Stuck in a rut",
            "With α = 3 and fast evaporation, the ants soon all copy one early route. It is "
            "usually longer than the one that α = 1 finds.",
            {"alpha": 3, "evaporation": 0.8},
        ),
        Preset(
            "Dead ends",
            "With few edges, an ant can walk into a corner, and has to start again. Try the other "
            "three tasks too: the colony usually finds the optimum of each.",
            {"function": "eight", "ants": 10, "evals": 400},
            "operator",
        ),
        Preset(
            "One-way streets",
            "Each direction of a street has its own cost and its own pheromone. The trail that "
            "survives usually runs anticlockwise.",
            {"function": "one-way", "ants": 5, "evals": 150},
        ),
    ),
    challenge=Challenge(
        "On the random cities, get a route shorter than 545 in 9 of 10 runs, within 300 tours.",
        {"function": "random", "evals": 300},
        "There is little time to learn. Trust the distances more, and update the pheromone sooner.",
        runs=10,
        needed=(9, 10),
        within=545,
    ),
)
