"""The self-organising migrating algorithm."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

CHAPTER = Chapter(
    "soma",
    "SOMA",
    "A pack leaps after its leader and beyond, testing the ground at every landing.",
    thumbnail=Thumbnail({"evals": 40}, 19),
    methods=("soma",),
    defaults={"function": "rastrigin", "evals": 2500, "population": 10, "seed": 28},
    presets=(
        Preset(
            "Straight at the leader",
            "With PRT = 1 every path runs through the leader, so the pack learns nothing off "
            "those lines. It usually misses the optimum, which PRT = 0.5 usually finds.",
            {"function": "rastrigin", "prt": 1},
        ),
        Preset(
            "Never past the leader",
            "With a path length below 1 nobody leaves the rectangle that holds the pack. It only "
            "shrinks, and usually loses the optimum. With 2, most runs find it.",
            {"function": "schwefel", "path_length": 0.9, "population": 20, "evals": 4000},
        ),
        Preset(
            "Landing on the leader",
            "With a step of 0.25 the fourth jump copies the leader's coordinates, and the pack "
            "usually collapses too early. With 0.23 it usually finds the optimum.",
            {"function": "rastrigin", "step": 0.25, "evals": 4000, "seed": 1},
            "trial",
        ),
        Preset(
            "Everyone leads",
            "Six members, each leading in turn, usually find the far corner's optimum. All-to-one "
            "usually stops much sooner, but in the wrong dip about half of the time.",
            {"function": "schwefel", "strategy": "all-to-all", "population": 6, "evals": 6000},
            "trial",
        ),
    ),
    challenge=Challenge(
        "Get SOMA to Rosenbrock's optimum in 90% of runs, within 1,200 evaluations.",
        {"function": "rosenbrock", "evals": 1200},
        "Every landing costs an evaluation. Try fewer, longer jumps, and more diagonal paths.",
    ),
)
