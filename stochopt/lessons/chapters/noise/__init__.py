"""Noise and simulation: luck that looks like progress, and what to do about it."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

CHAPTER = Chapter(
    "noise",
    "Noise and simulation",
    "When the same point gives a new value each time, the best value seen is mostly luck.",
    thumbnail=Thumbnail({"method": "spsa", "evals": 80}),
    methods=("pso", "pso-resampling", "spsa", "cg", "de", "nelder-mead"),
    defaults={"function": "inventory", "evals": 600, "seed": 8},
    featured=("noise",),
    presets=(
        Preset(
            "Better than possible",
            "No point of this bowl lies below 0, yet the best value seen falls far below it. "
            "The true value there does not follow.",
            {"function": "sphere", "noise": 2},
        ),
        Preset(
            "Luck favours the gambler",
            "A shop that orders late is cheap until it runs out. So the luckiest run usually "
            "belongs to a reorder level well below the best one.",
            {},
        ),
        Preset(
            "Average the repeats",
            "Eight repeats leave the swarm an eighth of its moves. Even so, its answer usually "
            "costs less than with one.",
            {"repeats": 8},
        ),
        Preset(
            "Lucky values fade",
            "Each personal best is evaluated again in every generation. Its mean drifts back "
            "towards the truth, and the answer usually beats plain PSO's.",
            {"method": "pso-resampling"},
        ),
        Preset(
            "Finite differences fail",
            "The gradient comes from points a few millionths apart, so even this faint noise "
            "swamps it. The descent stops short. Set the noise to 0, and it finds the optimum.",
            {"method": "cg", "function": "sphere", "noise": 0.1},
            "operator",
        ),
        Preset(
            "Two probes, far apart",
            "The same bowl and the same noise. SPSA's probes lie far apart, and its shrinking "
            "steps average their errors away. It ends within 0.01 of the optimum's value.",
            {"method": "spsa", "function": "sphere", "noise": 0.1},
            "trial",
        ),
        Preset(
            "The same customers",
            "Even close probes measure a slope, since both meet the same eight histories of "
            "demand. The answer is usually better than without common random numbers.",
            {"method": "spsa", "c": 0.005, "repeats": 8, "common": True, "seed": 3},
            "trial",
        ),
    ),
    challenge=Challenge(
        "Find the shop a rule that truly costs under 17 a day, in 8 of 10 runs of 800 simulations.",
        {"function": "inventory", "evals": 800},
        "One simulation says little. What could a method do before it believes one?",
        runs=10,
        needed=(8, 10),
        within=17,
        measure="fun_true",
    ),
)
