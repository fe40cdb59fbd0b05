"""Blind search, and the chance that it comes within ε of the optimum."""

from dataclasses import replace
from typing import Any

import numpy as np

from stochopt.engine import Array, Box, Chart, Dice, Options, Overlay, marks, option
from stochopt.engine.driver import run
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.lessons.chapters.blind_search.free_lunch import comparison

RUNS = 200


class Target(Options):
    epsilon: float = option(
        3.0,
        "Radius ε, % of box width",
        "A sample is a hit if it falls within ε of the optimum. This only measures the search, "
        "and does not steer it.",
        above=0,
        high=50,
        slider=(0.5, 20, 0.5),
    )
    free_lunch: bool = option(
        False,
        "Show the No Free Lunch chart",
        "Chart three ways to search a ring of eight cells, not the chance of a hit.",
        more=True,
    )


def chance_per_sample(box: Box, centres: Array, radius: float) -> float:
    """λ(D_ε) / λ(D): the share of the box that the balls cover, integrated in thin slices."""
    slices = 4000
    left = max(box.lower[0], centres[:, 0].min() - radius)
    right = min(box.upper[0], centres[:, 0].max() + radius)
    x = left + (right - left) * (np.arange(slices) + 0.5) / slices
    centres = centres[centres[:, 1].argsort()]
    half = np.sqrt(np.clip(radius**2 - (x[:, None] - centres[:, 0]) ** 2, 0, None))
    lows, highs = (np.clip(centres[:, 1] + h, box.lower[1], box.upper[1]) for h in (-half, half))
    # Balls may overlap, so each chord counts only from where the earlier ones end.
    order = lows.argsort(axis=1)
    lows, highs = np.take_along_axis(lows, order, 1), np.take_along_axis(highs, order, 1)
    lows[:, 1:] = np.maximum(lows[:, 1:], np.maximum.accumulate(highs, axis=1)[:, :-1])
    area = np.clip(highs - lows, 0, None).sum() * (right - left) / slices
    return min(1.0, float(area / box.width.prod()))


def first_hits(box: Box, centres: Array, radius: float, budget: int, seed: int) -> Array:
    """For each of many independent runs, the sample that first hits; inf if none does."""
    dice = Dice(seed + 1)
    hits = np.full(RUNS, np.inf)
    for done in range(0, budget, 250):
        waiting = np.flatnonzero(np.isinf(hits))
        count = min(250, budget - done)
        samples = box.sample(dice, len(waiting) * count).reshape(len(waiting), count, 1, 2)
        hit = (((samples - centres) ** 2).sum(axis=3) < radius**2).any(axis=2)
        hits[waiting] = np.where(hit.any(axis=1), done + 1 + hit.argmax(axis=1), np.inf)
    return hits


def overlay(job: Job, target: Target) -> Overlay:
    box: Any = job.problem.space
    centres, around = job.problem.optima, "the optimum"
    if centres is None:
        centres, around = run(replace(job, budget=50_000)).x[None], "the best of 50,000 samples"
    radius = target.epsilon / 100 * box.width.min()
    chance = chance_per_sample(box, centres, radius)
    hits = first_hits(box, centres, radius, job.budget, job.seed)
    t = np.unique(np.linspace(0, job.budget, 400).round())
    variables = {
        "centres": centres,
        "radius": radius,
        "chance": chance,
        "theory": np.column_stack([t, 1 - (1 - chance) ** t]),
        "observed": np.column_stack([t, (hits <= t[:, None]).mean(axis=1)]),
    }
    ball = marks.circle(
        "centres", "radius", "first", fill=0.2, scale=0.6, legend=f"ε-ball around {around}"
    )
    curves = (
        marks.path("observed", "second", until="nfe", legend=f"share of {RUNS} runs"),
        marks.path("theory", "first", until="nfe", dash=True, scale=0.7, legend="theory"),
    )
    chart = Chart("A hit so far (p = {chance:percent})", curves, y_range=(0, 1))
    if target.free_lunch:
        rings, chart = comparison()
        variables |= rings
    return Overlay(variables, (ball,), chart)


CHAPTER = Chapter(
    "blind_search",
    "Blind search",
    "Guess at random and keep the best: sure to succeed in the end, and hopelessly slow.",
    thumbnail=Thumbnail({"evals": 150}),
    methods=("blind",),
    defaults={"function": "rosenbrock", "evals": 1000},
    extras=Target,
    overlay=overlay,
    presets=(
        Preset(
            "Theory meets practice",
            "One run either hits the ball or misses it. The share of 200 runs that have hit "
            "stays close to the curve 1 − (1 − p)ᵗ.",
            {"function": "sphere", "epsilon": 4},
        ),
        Preset(
            "Half the radius, four times the wait",
            "Half of the runs need about 550 samples to hit this ball. Set ε to 4, and about "
            "140 will do.",
            {"function": "sphere", "epsilon": 2, "evals": 2000},
        ),
        Preset(
            "Records become rare",
            "Watch the stairs of the convergence curve lengthen: the first 200 samples usually "
            "set more records than the next 1,800.",
            {"function": "rastrigin", "evals": 2000},
        ),
        Preset(
            "The landscape makes no difference",
            "Choose Sphere, which has the same box. Every sample lands exactly where it did on "
            "Rastrigin, because no value is ever used to place the next.",
            {"function": "rastrigin", "evals": 200},
            "trial",
        ),
        Preset(
            "No free lunch",
            "The small chart tries all 40,320 landscapes on a ring of eight cells. Searching "
            "downhill wins where there are few dips, and loses where there are many. Over all, it "
            "needs 4.5 evaluations, just as guessing does.",
            {"function": "rastrigin", "evals": 200, "free_lunch": True},
        ),
    ),
    challenge=Challenge(
        "Choose a budget that gives blind search an even chance of getting below f = 0.1 on the "
        "sphere: between 40 and 60 of 100 runs must succeed.",
        {"function": "sphere"},
        "f < 0.1 is a disc of area 0.1π, in a box of area 10.24². Solve 1 − (1 − p)ᵗ = ½ for t, "
        "and enter t as the budget, under More.",
        runs=100,
        needed=(40, 60),
        within=0.1,
        free=("evals",),
    ),
)
