"""The methods that have no chapter: SciPy's solvers, and those that plug-ins add."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods import is_plugged_in, registry
from stochopt.methods.libraries import scipy_solvers

CHAPTER = Chapter(
    "other_methods",
    "SciPy and your own",
    "Watch a library's solvers from the outside, or plug in a method that you wrote.",
    thumbnail=Thumbnail({"method": "scipy-direct", "evals": 250}),
    methods=(*filter(is_plugged_in, registry()), *(method.id for method in scipy_solvers.SOLVERS)),
    defaults={"function": "himmelblau", "evals": 1500},
    needs="SciPy",
    presets=(
        Preset(
            "No dice at all",
            "DIRECT divides the box into thirds, again and again, and samples the centres. "
            "Change the seed: not one point moves.",
            {"method": "scipy-direct", "function": "himmelblau", "evals": 600},
        ),
        Preset(
            "A lucky first guess",
            "DIRECT starts at the centre of the box, so it solves Rastrigin with one evaluation. "
            "Under More, shift the optimum to 1.3,-2.7, and it needs over a hundred.",
            {"method": "scipy-direct", "function": "rastrigin", "evals": 1500},
            "trial",
        ),
        Preset(
            "A local method on a rough landscape",
            "Nelder–Mead usually stops in a dip near its start, and reports success. Dual "
            "annealing, with the same budget, usually finds the optimum.",
            {"method": "scipy-nelder-mead", "function": "rastrigin", "evals": 1500},
            "trial",
        ),
    ),
    challenge=Challenge(
        "Find a method, SciPy's or your own, that solves a shifted Rastrigin in 8 of 10 runs "
        "within 500 evaluations.",
        {"function": "rastrigin", "shift": "1.3,-2.7", "evals": 500},
        "The function is separable. Which solver jumps along the axes?",
        runs=10,
        needed=(8, 10),
    ),
)
