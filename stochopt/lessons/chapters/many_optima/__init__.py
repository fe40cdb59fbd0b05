"""Many optima: swarms that split up, so that each part can keep an answer of its own."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

SHUBERT = {"function": "shubert", "evals": 15_000}

CHAPTER = Chapter(
    "many_optima",
    "Many optima",
    "A swarm splits into species, and brings back all the good answers.",
    thumbnail=Thumbnail({"evals": 400}),
    methods=("pso-species", "pso-niche", "pso-restarts", "pso-deflection", "pso"),
    defaults={"function": "himmelblau", "all_optima": True, "evals": 5000},
    method_defaults={
        "pso-niche": {"evals": 4000},
        "pso-deflection": {"population": 8, "minima": 4, "wall": "stop"},
        "pso": {"evals": 1600},
    },
    baseline="pso",
    featured=("all_optima",),
    presets=(
        Preset(
            "One swarm, one answer",
            "All particles follow one guide. Plain PSO usually pins down one of the four minima, "
            "and no other.",
            {"method": "pso"},
        ),
        Preset(
            "A radius too large",
            "The two minima on the right are 0.39 of the side apart, which is less than the "
            "radius, so a seed on one claims the other. The run usually finds three. "
            "With a radius of 0.35 it finds all four.",
            {"radius": 0.5},
        ),
        Preset(
            "A radius too small",
            "Most particles are the seed of a species of one. With nobody to follow they stall on "
            "the slopes, and the run usually misses a minimum. The stragglers are not listed.",
            {"radius": 0.01},
        ),
        Preset(
            "Discs that swallow each other",
            "With no limit on its radius, one far-flung member makes a disc huge. Subswarms in "
            "different valleys merge, and minima are lost more often than with the limit.",
            {"method": "pso-niche", "radius": 1, "seed": 7},
        ),
        Preset(
            "Eighteen minima, in pairs",
            "Shubert's best minima come in nine close pairs. A disc covers a whole pair, so the "
            "run usually finds no more than half of them. Poorer, local minima settle too.",
            {**SHUBERT, "population": 100, "radius": 0.1},
        ),
        Preset(
            "Just start again",
            "Restarts need no radius, so they can tell the two of a pair apart. On the same "
            "budget they usually find more of Shubert's minima than those species do.",
            {**SHUBERT, "method": "pso-restarts"},
        ),
    ),
    challenge=Challenge(
        "The box is now four times as wide. Get the species to find all four of Himmelblau's "
        "minima in 90% of runs, within 5,000 evaluations.",
        {"method": "pso-species", "function": "himmelblau", "bounds": "-20:20", "evals": 5000},
        "The nearest two minima are 3.9 apart. What share of the side is that now?",
        within=0.99,
        measure="share_found",
    ),
)
