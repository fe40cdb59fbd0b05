"""Hierarchical dual PSO (Tewolde, Hanna and Haskell 2009): one swarm tunes another's settings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Ask,
    Box,
    Chart,
    Derived,
    Dice,
    Either,
    Method,
    Options,
    Part,
    Scope,
    Search,
    StepKind,
    marks,
    option,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.pso.core.options import PsoOptions, borrowed
from stochopt.methods.pso.core.stability import settling_region
from stochopt.methods.pso.pso import Swarm, SynchronousSwarm
from stochopt.methods.shared.walls import Wall


class DualOptions(Options):
    population: int = option(
        20,
        "Outer particles",
        "Each is a setting.",
        low=2,
        high=1000,
        slider=(2, 30, 1),
        members=True,
    )
    runs: int = option(3, "Runs of a setting", "From fixed starts.", low=1, slider=(1, 10, 1))
    length: int = option(
        Derived("200·d", lambda _, problem: 200 * problem.dim),
        "Evaluations of a run",
        "The same for every setting, so a larger swarm flies fewer generations.",
        low=160,
        slider=(160, 1000, 20),
    )
    # An inner run is too short to close in on a wall, and one that sticks there is one of many.
    wall: Wall = borrowed("wall", default="stop")


def search(box: Box, dice: Dice, options: DualOptions) -> Search:
    """An outer swarm searches the settings of PSO. A setting's value is how well PSO does on f."""
    ranges = Box([(20, 80), (0.4, 0.9), (0.5, 2.5), (0.5, 2.5)])  # of N, χ, c₁ and c₂
    first_seed, record = dice.index(2**32), np.inf

    def score(setting: Array) -> Part[tuple[Array, float]]:
        nonlocal record
        setting = ranges.mirror(setting)
        n, (chi, c1, c2) = round(setting[0]), setting[1:]
        yield PROPOSE(N=n, chi=chi, c1=c1, c2=c2)
        weights = {"rule": "inertia", "inertia": chi, "c1": chi * c1, "c2": chi * c2}
        plain = PsoOptions.model_construct(population=n, wall=options.wall, **weights)
        mean = 0.0
        for run in range(options.runs):
            inner = SynchronousSwarm(box, Dice(first_seed + run), plain)
            yield from run_without_steps(inner.fly(), evaluate, options.length // n)
            mean += inner.f_bests.min() / options.runs
            yield RUN(run=run, points=inner.points, f_run=inner.f_bests.min())
        yield SCORE(tops=mean < record, mean=mean, record=record)
        yield END_OF_GENERATION
        record = min(record, mean)
        return setting, mean

    def score_all(settings: Array) -> Part[Any]:
        if settings.ndim == 1:
            return (yield from score(settings))
        scores = []
        for setting in settings:
            scores.append((yield from score(setting))[1])
        return settings, np.array(scores)

    outer = Swarm(ranges, dice, PsoOptions.model_construct(population=options.population))
    yield from run_without_steps(outer.fly(), score_all, box.budget)
    return None


def run_without_steps(
    flight: Search, answer: Callable[[Array], Part[Any]], requests: int
) -> Part[None]:
    """Run a swarm until `answer` has evaluated so many of its points, or batches of points."""
    reply = None
    while True:
        item, reply = flight.send(reply), None
        if isinstance(item, np.ndarray):
            reply, requests = (yield from answer(item)), requests - 1
        elif item is END_OF_GENERATION and requests <= 0:
            return


def evaluate(points: Array) -> Part[Any]:
    return (yield points)


# How the search is shown


def _propose(v: Scope) -> dict[str, object]:
    return {"setting": np.array([v.chi, v.chi * (v.c1 + v.c2)]), "settling": settling_region()}


PROPOSE = StepKind(
    "propose",
    "A setting to try",
    "An outer particle stands on N = {N}, χ = {chi}, c₁ = {c1} and c₂ = {c2}. "
    "To learn how good that is, whole runs of PSO have to be made.",
    derive=_propose,
)
RUN = StepKind(
    "run",
    "Inner run {run:nth} of {runs}",
    "After at most {length} evaluations these {N} particles have found f = {f_run:value}.",
    keep=(marks.dots("points", "member", legend="inner swarm, at its end"),),
)
_TOPS = "Is this the best setting so far?"
SCORE = Either(
    "tops",
    StepKind(
        "score",
        "No better than an earlier setting",
        "Its mean result, {mean:value}, is no better than {record:value}. "
        "The outer particle takes it as its value, and flies on.",
        ends_trial=True,
        ask=Ask(_TOPS, answer="No"),
    ),
    StepKind(
        "score",
        "The best setting so far",
        "Its mean result is {mean:value}. The outer swarm is now drawn to this setting.",
        derive=lambda v: {"tuned": v.setting, "tuning": np.array([v.N, v.chi, v.c1, v.c2])},
        ends_trial=True,
        event="Better setting",
        ask=Ask(_TOPS, answer="Yes"),
    ),
)

CODE = """
scatter an outer swarm over the settings N, χ, c₁, c₂
repeat: for each outer particle
    move it as in plain PSO, to a new setting  # propose
    from each fixed start: run PSO on f with that setting  # run
    its value ← the mean result;  update its p  # score
until the budget is spent  # stop
"""

DUAL = Method(
    "pso-dual",
    "A swarm that tunes a swarm",
    search,
    DualOptions,
    code=CODE,
    listing=(search, run_without_steps, evaluate),
    scene=(BEST,),
    chart=Chart(
        "The settings tried",
        (
            marks.polygon(
                "settling", "accepted", scale=0.5, fill=0.18, legend="settles if c₁ = c₂"
            ),
            marks.dots(marks.past("setting", 500), "past"),
            marks.dots("tuned", "best"),
            marks.dots("setting", "target"),
        ),
        x="χ",
        y="χ (c₁ + c₂)",
        x_range=(0.35, 0.95),
        y_range=(0, 4.5),
    ),
)
