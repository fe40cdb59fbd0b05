"""Evolution strategies, from one mutating point to a distribution that learns its shape."""

from stochopt.engine import Options, Overlay
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods.es.one_fifth import RATE_CHART


def overlay(job: Job, extras: Options) -> Overlay:
    """A fixed σ is not worth a chart."""
    return Overlay(chart=RATE_CHART if dict(job.options).get("adapt") == "none" else None)


_VALLEY = {"method": "cma-es", "function": "rosenbrock"}

CHAPTER = Chapter(
    "evolution_strategies",
    "Evolution strategies",
    "Mutate with a normal distribution, and let success tune its size and shape.",
    thumbnail=Thumbnail({**_VALLEY, "evals": 200, "seed": 21}, 509),
    methods=("es11", "es", "cma-es"),
    defaults={"function": "himmelblau", "seed": 16},
    method_defaults={
        "es11": {"evals": 500, "adapt": "one-fifth"},
        "es": {"evals": 1000, "parents": 5, "offspring": 20, "sigma": 0.1, "window": 20},
        "cma-es": {
            "function": "rosenbrock",
            "evals": 1200,
            "sigma": 0.15,
            "x0": (-0.7, -0.7),
            "seed": 9,
        },
    },
    overlay=overlay,
    presets=(
        Preset(
            "A fixed σ stalls",
            "Near the optimum nearly every step is too long, and the success rate drops to almost "
            "nothing. Switch to the one-fifth rule, and the optimum is usually found.",
            {"adapt": "none"},
        ),
        Preset(
            "The one-fifth rule finds the scale",
            "σ starts far too small, so about half of the steps succeed. The rule usually raises "
            "it more than fivefold, then shrinks it as the optimum comes near.",
            {"function": "sphere", "sigma": 0.002, "x0": (-4, 3.5)},
        ),
        Preset(
            "Comma can step back",
            "Parents never survive, so some generations lose their best member, and leave the "
            "star of the best point behind. With plus selection that never happens.",
            {"method": "es", "selection": "comma"},
        ),
        Preset(
            "Step sizes that evolve",
            "Each member has its own σ for each axis, and no rule steers it. Children with a "
            "fitting σ survive, so it usually shrinks more than a hundredfold.",
            {"method": "es", "selection": "comma", "adapt": "self"},
        ),
        Preset(
            "The ellipse turns along the valley",
            "CMA-ES stretches its ellipse along the valley's floor, and turns it through the bend. "
            "It usually finds the optimum.",
            {**_VALLEY, "x0": (-1.5, 1.5)},
        ),
        Preset(
            "A circle crawls",
            "The same start, but C is not learnt. A circle must be as small as the valley is "
            "narrow, and usually runs out of budget on the way.",
            {**_VALLEY, "x0": (-1.5, 1.5), "covariance": False},
        ),
        Preset(
            "Any angle will do",
            "Under More, turn this valley as you like. The ellipse turns with it, and the optimum "
            "costs about the same at every angle.",
            {"method": "cma-es", "function": "ellipsoid", "condition": 1000, "rotate": 45},
        ),
        Preset(
            "More samples see the bowl",
            "With 60 samples the dips average out, and CMA-ES usually finds the optimum. "
            "With 6 it usually settles in another dip.",
            {
                "method": "cma-es",
                "function": "rastrigin",
                "x0": (-3, 3.5),
                "population": 60,
                "sigma": 0.3,
                "evals": 2500,
                "seed": 1,
                "tol": 1e-6,  # auto would start again wherever a stray sample was better
            },
        ),
        Preset(
            "Start again, with twice the samples",
            "Six samples usually settle in a wrong dip. Each restart doubles them, and one of "
            "the searches usually finds the optimum. The squares mark where each has settled.",
            {
                "method": "cma-es",
                "function": "rastrigin",
                "x0": (-3, 3.5),
                "restarts": "ipop",
                "sigma": 0.1,
                "evals": 5000,
                "seed": 1,
                "tol": 1e-6,
            },
        ),
    ),
    challenge=Challenge(
        "From (−3, 3.5), get CMA-ES into Rastrigin's central dip (f < 0.9) in 90% of runs, within "
        "1,000 evaluations.",
        {"method": "cma-es", "function": "rastrigin", "x0": "-3,3.5", "evals": 1000},
        "A few samples see the ripples. Many samples, widely spread, see the bowl.",
        within=0.9,
    ),
)
