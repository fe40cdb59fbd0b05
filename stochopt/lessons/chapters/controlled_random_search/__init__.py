"""Controlled random search."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

CHAPTER = Chapter(
    "controlled_random_search",
    "Controlled random search",
    "Reflect a random simplex, replace the worst member, and the population closes in.",
    thumbnail=Thumbnail({"evals": 21}, 3),
    methods=("crs",),
    defaults={"function": "himmelblau", "evals": 2500, "seed": 20},
    presets=(
        Preset(
            "Along the valley",
            "The population drops into the valley and lines up with it. From then on its "
            "simplexes are long and thin, so reflections follow the valley to the optimum.",
            {"function": "rosenbrock"},
        ),
        Preset(
            "Mirrored at the wall",
            "With α = 8 most of the first 100 reflections leave the box. Step through one, and "
            "see it folded back in.",
            {"function": "sphere", "alpha": 8},
            "operator",
        ),
        Preset(
            "Too timid",
            "With α = 0.6, y lands close to the centroid. The population shrinks faster than it "
            "can travel, and usually converges short of the optimum.",
            {"function": "rosenbrock", "alpha": 0.6},
        ),
        Preset(
            "Too few members",
            "Four members usually end up in the wrong dip. Raise the population to 40, and the "
            "search usually finds the optimum.",
            {"function": "rastrigin", "population": 4, "evals": 5000, "seed": 1},
        ),
        Preset(
            "Four minima, one winner",
            "The population first gathers around several of the four equal minima, yet it ends "
            "in just one.",
            {"function": "himmelblau", "population": 40, "evals": 8000, "tol": 1e-4},
        ),
        Preset(
            "Other rules at the wall",
            "The optimum is by a corner. A point outside is thrown away unevaluated, and made "
            "anew. Under More, try redraw: it flings such points across the box, and usually "
            "needs more evaluations to reach the optimum.",
            {"function": "sphere", "shift": (5, 5), "wall": "regenerate"},
            "operator",
        ),
    ),
    challenge=Challenge(
        "Get CRS to Rosenbrock's optimum in 90% of runs, within 400 evaluations.",
        {"function": "rosenbrock", "evals": 400},
        "There is only one minimum, so you can afford to be greedy.",
    ),
)
