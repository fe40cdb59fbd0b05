"""Conjugate gradients, with steepest descent as a contrast."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

_OVAL = {"function": "x^2 + 10y^2", "bounds": "-5:5", "x0": (-4.5, 1)}
_VALLEY = {"function": "rosenbrock", "x0": (-1.2, 1)}

CHAPTER = Chapter(
    "conjugate_gradients",
    "Conjugate gradients",
    "Follow the slope, but remember the last direction, and the zigzag disappears.",
    thumbnail=Thumbnail({"evals": 60}, 12),
    methods=("cg",),
    defaults={"function": "rosenbrock", "evals": 2000, "seed": 9},
    presets=(
        Preset(
            "Steepest descent zigzags",
            "Each line ends where it touches a contour, so the next starts at a right angle to "
            "it. This simple bowl takes more than 40 steps.",
            {**_OVAL, "beta": "steepest"},
        ),
        Preset(
            "Two steps are enough",
            "The same bowl and the same first step. Then β d′ bends the second direction straight "
            "at the optimum.",
            _OVAL,
            "operator",
        ),
        Preset(
            "Round the bend",
            "Conjugate gradients follow the valley to the optimum in under 500 evaluations. "
            "Set the formula for β to steepest, and 2,000 are not enough.",
            _VALLEY,
        ),
        Preset(
            "A careless line search",
            "Armijo's condition alone takes the first step that gains anything, far from the "
            "bottom of the line. The directions lose their worth, and the run usually needs over "
            "five times the evaluations.",
            {"function": "rosenbrock", "line_search": "armijo"},
        ),
        Preset(
            "An exact line search",
            "Each line is followed until its slope is zero. That saves a few steps on average, but "
            "the run usually needs more evaluations than with strong Wolfe.",
            {"function": "rosenbrock", "line_search": "exact"},
            "operator",
        ),
        Preset(
            "Restarts",
            "One descent usually ends in the wrong dip. With 30 restarts, one of them usually "
            "finds the optimum.",
            {"function": "schwefel", "restarts": 30, "evals": 4000},
        ),
    ),
    challenge=Challenge(
        "Make this local method find Schwefel's global optimum in 60% of runs, within 2,500 "
        "evaluations.",
        {"function": "schwefel", "evals": 2500},
        "A descent uses only a small part of the budget. What could the rest be spent on?",
        needed=(12, 20),
    ),
)
