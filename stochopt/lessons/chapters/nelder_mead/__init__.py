"""Nelder–Mead, with pattern search as a contrast."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

_VALLEY = {"function": "rosenbrock", "x0": (-1.2, 1), "evals": 1000}

CHAPTER = Chapter(
    "nelder_mead",
    "Nelder–Mead",
    "A triangle tumbles downhill, stretching along slopes and shrinking into dips.",
    thumbnail=Thumbnail({"function": "rosenbrock", "x0": (-1.6, -1.6), "evals": 12}),
    methods=("nelder-mead", "pattern-search"),
    defaults={"function": "himmelblau", "evals": 1000, "seed": 6},
    presets=(
        Preset(
            "Crawling down the valley",
            "The simplex first contracts to fit the valley. Then it grows long and thin, and "
            "follows the bend to the optimum in under 250 evaluations.",
            _VALLEY,
        ),
        Preset(
            "Pattern search in the valley",
            "The same start, but the steps can only follow the axes. Δ has to become tiny to fit "
            "the slanting valley, and 1,000 evaluations are not enough.",
            {**_VALLEY, "method": "pattern-search"},
        ),
        Preset(
            "Trapped on Rastrigin",
            "The simplex usually settles in a dip close to its start, and reports that it has "
            "converged. Click the landscape to try another start.",
            {"function": "rastrigin", "size": 0.05, "seed": 2},
        ),
        Preset(
            "A shrink",
            "The contraction is about to land on a hill between the dips, and fail. Step "
            "on, and see the whole simplex shrink. A convex bowl such as Sphere has no such hill.",
            {"function": "rastrigin", "seed": 2},
            "operator",
            12,
        ),
        Preset(
            "An unlucky first simplex",
            "This bowl has one minimum, at (0, −0.5). From McKinnon's triangle every move is an "
            "inner contraction, and the simplex collapses on the origin, where f still slopes. "
            "The final check notices, and a fresh simplex finds the minimum.",
            {
                "function": "360 min(x, 0)^2 + 6 max(x, 0)^2 + y + y^2",
                "bounds": "-2:2",
                "initial_simplex": "0,0;1,1;0.8430703308172536,-0.5930703308172536",
            },
        ),
        Preset(
            "Behind a barrier",
            "Forbidden points count as the worst of all. The valley is cut at the origin, and the "
            "simplex usually stops there, at f ≈ 1, far from the optimum in the tip of the wedge.",
            {"function": "rosenbrock-constrained", "seed": 2},
        ),
    ),
    challenge=Challenge(
        "Get Nelder–Mead to the sphere's optimum in 90% of runs within 34 evaluations.",
        {"method": "nelder-mead", "function": "sphere", "evals": 34},
        "Count the moves of each kind. Which one does most of the work on a round bowl?",
    ),
)
