"""Bayesian optimisation: when a value costs an hour, model the landscape and plan the next."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

_PEAKS = {"function": "three-peaks", "acquisition": "bound"}

CHAPTER = Chapter(
    "bayesian_optimisation",
    "Bayesian optimisation",
    "When a value costs an hour, build a model of the landscape, and ask it where to look.",
    thumbnail=Thumbnail({"evals": 18}),
    methods=("bayes",),
    defaults={"function": "branin", "evals": 30, "seed": 12},
    baseline="crs",
    needs="SciPy",
    presets=(
        Preset(
            "Thirty values are enough",
            "The first points go far apart, and the later ones crowd into the valleys. It usually "
            "ends over fifty times closer to the best value than blind search does.",
            {},
            "operator",
        ),
        Preset(
            "Too greedy",
            "With κ = 0 it goes wherever the mean is highest. So it usually settles on a lower "
            "hill, and measures it again and again.",
            _PEAKS | {"kappa": 0},
        ),
        Preset(
            "Curious enough",
            "With κ = 4 the unknown attracts it. It spreads over the box, and usually ends on the "
            "highest hill.",
            _PEAKS | {"kappa": 4},
        ),
        Preset(
            "A wrong length scale",
            "This model believes that a value tells next to nothing about its neighbours. Its mean "
            "is flat, with a dip or bump at each point. The search creeps, and usually ends worse.",
            {"length": 0.02},
        ),
        Preset(
            "Where it loses to CRS",
            "The corners are billions of times higher than the middle, so the model cannot tell "
            "the good points apart. CRS only compares values, and with 8 members usually does "
            "better. Remove the exp, and the model wins.",
            {"function": "exp((x-1)^2 + (y-1)^2)", "bounds": "-4:4", "evals": 60},
        ),
    ),
    challenge=Challenge(
        "Climb above 1.9 on the three peaks, in 9 of 10 runs of 30 evaluations.",
        {"function": "three-peaks", "evals": 30},
        "It starts beside the lowest hill. What would make it look elsewhere, yet still climb?",
        runs=10,
        needed=(9, 10),
        within=1.9,
    ),
)
