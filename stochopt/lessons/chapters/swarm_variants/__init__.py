"""Variants of PSO, arranged by the weakness that each sets out to cure."""

from stochopt.lessons.chapter import Challenge, Chapter, Thumbnail
from stochopt.lessons.chapters.swarm_variants.catalogue import WEAKNESSES
from stochopt.lessons.chapters.swarm_variants.presets import PRESETS
from stochopt.lessons.chapters.swarm_variants.reading import tabs

FAMILIES = {name: weakness.methods for name, weakness in WEAKNESSES.items()}

CHAPTER = Chapter(
    "swarm_variants",
    "Swarm variants",
    "Each changes one part of the particle swarm, to cure one of its weaknesses.",
    thumbnail=Thumbnail({"method": "pso-spatial", "function": "himmelblau", "evals": 60}, 150),
    methods=tuple(method for methods in FAMILIES.values() for method in methods),
    families=("Weakness", FAMILIES),
    baseline="pso",
    defaults={"function": "rastrigin", "evals": 1200, "seed": 2},
    method_defaults={
        "pso": {"topology": "growing-ring"},
        "pso-spatial": {"radius": 0.04},
        "pso-pbest-crossover": {"cross_every": 5},
        "pso-deflection": {
            "function": "himmelblau",
            "population": 8,
            "minima": 4,
            "precision": 0.0005,
            "evals": 8000,
        },
        "pso-agents": {"trade_every": 5},
        "pso-dual": {"function": "sphere", "population": 5, "runs": 1, "evals": 12_000},
    },
    presets=PRESETS,
    tabs=tabs,
    challenge=Challenge(
        "Find a variant that solves Rosenbrock in 8 of 10 runs within 1,000 evaluations.",
        {"function": "rosenbrock", "evals": 1000},
        "Which earlier method took its steps along the valley? One variant borrows them.",
        runs=10,
        needed=(8, 10),
    ),
)
