"""Differential evolution, and what CR does in more dimensions than can be drawn."""

import numpy as np

from stochopt.engine import Chart, Options, Overlay, marks, option
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods.shared.crossover import CROSSOVERS, share_taken


class Genes(Options):
    cr_chart: bool = option(
        False,
        "Show the CR chart",
        "Chart the share of coordinates that come from the mutant, not the population's width.",
        more=True,
    )
    genes: int = option(
        10,
        "Dimension d of the CR chart",
        "The chart shows crossover for this many coordinates. The search itself has two.",
        low=2,
        high=1000,
        slider=(2, 100, 1),
        only={"cr_chart": True},
        more=True,
    )


def overlay(job: Job, extras: Genes) -> Overlay:
    if not extras.cr_chart:
        return Overlay()
    options = dict(job.options)
    rates = np.linspace(0, 1, 101)
    variables = {
        f"share_{name}": np.column_stack([rates, share_taken(name, rates, extras.genes)])
        for name in CROSSOVERS
    }
    share = share_taken(options["crossover"], options["CR"], extras.genes)
    curves = (
        marks.path("share_bin", "first", legend="bin"),
        marks.path("share_exp", "second", legend="exp", dash=True),
        marks.dots("setting", "helper", scale=1.5, label="{setting[1]:percent}", legend="yours"),
    )
    title = f"Genes from u when d = {extras.genes}"
    chart = Chart(title, curves, x="CR", x_range=(0, 1), y_range=(0, 1))
    return Overlay(variables | {"setting": np.array([options["CR"], share])}, chart=chart)


CHAPTER = Chapter(
    "differential_evolution",
    "Differential evolution",
    "Differences between members make steps of just the right size and direction.",
    thumbnail=Thumbnail({"evals": 40}, 3),
    methods=("de",),
    defaults={"function": "rastrigin", "evals": 2500, "seed": 2},
    extras=Genes,
    overlay=overlay,
    presets=(
        Preset(
            "Steps that scale themselves",
            "Nobody sets a step length. The differences shrink with the population, to less than "
            "a thousandth of their first size.",
            {"function": "sphere"},
            "trial",
        ),
        Preset(
            "One axis at a time",
            "With CR = 0 each trial changes a single coordinate. That suits Rastrigin, whose "
            "dips lie in rows: it usually needs fewer evaluations than with CR = 1.",
            {"function": "rastrigin", "CR": 0, "evals": 4000},
        ),
        Preset(
            "Turn the rows",
            "The same dips, turned by 30°. With CR = 0 a trial point now passes between them, and "
            "the optimum is usually missed. With CR = 1, the angle makes no difference.",
            {"function": "rastrigin", "CR": 0, "rotate": 30, "evals": 4000},
        ),
        Preset(
            "A valley needs diagonal steps",
            "With CR = 0 the population crawls along the valley, and usually runs out of budget. "
            "Set CR to 1, and it usually finds the optimum.",
            {"function": "rosenbrock", "CR": 0},
        ),
        Preset(
            "F too small",
            "Short steps let the population collapse before it has reached the optimum. "
            "It usually stops short.",
            {"function": "rosenbrock", "F": 0.1, "CR": 0.9},
        ),
        Preset(
            "Greedy for the best",
            "Building every mutant on the best member usually converges sooner than rand/1, but "
            "ends in the wrong dip more often.",
            {"function": "rastrigin", "mutation": "best/2", "F": 0.3, "CR": 0.9, "seed": 1},
        ),
        Preset(
            "F = 0 makes nothing new",
            "Every mutant is a copy of r₁, so crossover can only reshuffle the coordinates of the "
            "first population. The members soon agree on one such mix, short of the optimum.",
            {"function": "sphere", "F": 0},
        ),
        Preset(
            "A negative F",
            "The difference is reversed. But r₂ and r₃ might as well have been drawn the other way "
            "round, so on average it costs the same as F = 0.8. Now choose current-to-best, "
            "which it turns away from the best.",
            {"function": "sphere", "F": -0.8},
            "operator",
        ),
    ),
    challenge=Challenge(
        "Get DE to Rosenbrock's optimum in 90% of runs, within 1,500 evaluations.",
        {"function": "rosenbrock", "evals": 1500},
        "The valley runs across the axes. How often should a trial change both coordinates?",
    ),
)
