"""Several objectives: dominance, the front, and four ways of searching for all of it at once."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.lessons.chapters.several_objectives.weighted_sum import WeightedSum, overlay

TWO_BOWLS = "x^2 + y^2; (x - 2)^2 + y^2"
BOX = "-1:3,-2:2"

CHAPTER = Chapter(
    "several_objectives",
    "Several objectives",
    "When aims conflict there is no best point, but a whole front of trade-offs.",
    thumbnail=Thumbnail({"function": "zdt3", "evals": 300}),
    methods=("nsga2", "mopso", "vepso", "pso-dynamic-neighbours"),
    defaults={"function": TWO_BOWLS, "bounds": BOX, "evals": 400, "population": 16, "seed": 5},
    method_defaults={
        "nsga2": {"crossover_index": 2, "mutation_index": 10},
        "mopso": {"cells": 6, "archive": 20},
    },
    extras=WeightedSum,
    overlay=overlay,
    needs="moocore",
    presets=(
        Preset(
            "A weighted sum misses the middle",
            "This front is concave. Drag the weight: the best sum jumps from one end to the "
            "other. NSGA-II covers the middle too.",
            {"function": "fonseca", "bounds": "-1.5:1.5", "weighted": True, "weight": 0.45},
        ),
        Preset(
            "No crowding distance",
            "With lots in place of crowding, the population usually abandons some of the five "
            "pieces. With crowding it usually holds them all.",
            {"function": "zdt3", "crowding": False},
        ),
        Preset(
            "Units do not matter",
            "f₂ is now 1,024 times as large, yet NSGA-II makes the very same evaluations. The "
            "best sum sits at f₂'s end for every weight on the slider but 1.",
            {"function": "x^2 + y^2; 1024 ((x - 2)^2 + y^2)", "bounds": BOX, "weighted": True},
        ),
        Preset(
            "A constraint breaks the front",
            "A strip across the box is forbidden, and the front falls into two pieces. One "
            "population holds both.",
            {"constraints": "abs(x - 1) >= 0.4"},
        ),
        Preset(
            "Guides from thin cells",
            "MOPSO prefers guides from cells with few members. With 1 cell a side it cannot, and "
            "its hypervolume is usually lower.",
            {"method": "mopso"},
            "trial",
        ),
        Preset(
            "A swarm for each objective",
            "Each swarm remembers by its own objective, but follows the other's best. Flying "
            "between the two, they usually find the middle of the front as well.",
            {"method": "vepso"},
        ),
    ),
    challenge=Challenge(
        "Get MOPSO to a hypervolume of 0.52 on ZDT2 in 90% of runs, within 400 evaluations.",
        {"method": "mopso", "function": "zdt2", "evals": 400},
        "Watch a run that failed: often the swarm gathers early, and misses much of the front. "
        "What would carry its particles past their guides? Look under More.",
        within=0.52,
        measure="hypervolume",
    ),
)
