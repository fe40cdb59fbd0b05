"""Curve fitting: every point of the landscape is a curve through the data."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

CHAPTER = Chapter(
    "curve_fitting",
    "Curve fitting",
    "Each point of the landscape is a curve. Find the one that fits the data, or your own.",
    thumbnail=Thumbnail({"function": "oscillation", "evals": 40}, 3),
    methods=("de", "nelder-mead", "cg"),
    defaults={"function": "saturation", "evals": 2000},
    method_defaults={"de": {"CR": 0.9}},
    presets=(
        Preset(
            "A long thin valley",
            "The data stop before the curve levels off, so a higher plateau a and a slower rate b "
            "fit almost as well. The members reach the valley early, and then creep along it.",
            {"function": "saturation"},
        ),
        Preset(
            "A false frequency",
            "The simplex slides into a false dip, where the wave matches the data only here "
            "and there. Click the landscape to start it elsewhere.",
            {"function": "oscillation", "method": "nelder-mead", "x0": "3.5,3"},
            "trial",
        ),
        Preset(
            "No starting guess",
            "A population tries many frequencies at once, and usually finds the true one.",
            {"function": "oscillation"},
        ),
        Preset(
            "Squares chase outliers",
            "Three wrong rows out of twenty pull the best line to less than half of its true "
            "slope. The search has succeeded; it was asked the wrong question.",
            {"function": "outliers"},
        ),
        Preset(
            "Absolute errors resist",
            "The same data, and the best line has nearly the true slope. It passes exactly "
            "through two of the points, at a crease of the landscape.",
            {"function": "outliers", "loss": "absolute"},
        ),
        Preset(
            "A third parameter",
            "With the amplitude A free too, only a slice can be drawn. Choose A and ω: on a false "
            "frequency, the best wave is a nearly flat one.",
            {
                "function": "oscillation",
                "model": "height = A*sin(ω*t + φ)",
                "ranges": "ω=0:5, φ=0:6.3, A=0:2",
                "population": 20,
            },
        ),
    ),
    challenge=Challenge(
        "Get DE to the oscillation's best fit in 90% of runs, within 600 evaluations.",
        {"method": "de", "function": "oscillation", "evals": 600},
        "Fewer members or shorter steps gather sooner, but too few gather in a false dip.",
    ),
)
