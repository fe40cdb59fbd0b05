"""Simultaneous perturbation stochastic approximation (Spall 1992, with the gains of Spall 1998)."""

from math import hypot, inf

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    past,
)
from stochopt.engine.protocol import Recommend
from stochopt.engine.showing.steps import BEST
from stochopt.methods.shared.walker import foothold, surroundings

GAUGED = 10
"""The mean length of this many first gradients sets the gain a."""


class SpsaOptions(Options):
    c: float = option(
        0.1,
        "Probe distance c",
        "How far from x the first probes lie along each axis, as a share of the box. "
        "Close ones measure mostly noise, and distant ones blur the landscape.",
        low=1e-9,
        high=0.5,
        slider=(0.005, 0.3, 0.005),
    )
    first_step: float = option(
        0.1,
        "First step",
        "The length of the first steps, as a share of the box. It sets the gain a.",
        above=0,
        high=1,
        slider=(0.01, 0.5, 0.01),
    )
    alpha: float = option(
        0.602, "Decay α of the steps", "With 0 the gain never falls.", low=0, high=1, more=True
    )
    gamma: float = option(
        0.101, "Decay γ of the probes", "With 0 they never close in.", low=0, high=1, more=True
    )


def search(box: Box, dice: Dice, options: SpsaOptions) -> Search:
    x, f_best = yield from foothold(box, dice, box.first_point(dice))
    yield START(here=x)
    A = 0.1 * box.budget / 2  # a tenth of the iterations
    k, best, mean, lengths = 0, x, x, list[float]()
    tosses = dice.rows(lambda shape: np.copysign(1, dice.rng.random(shape) - 0.5), box.dim)
    while True:
        # All coordinates move at once, each up or down by the toss of a coin.
        c, delta = options.c / (k + 1) ** options.gamma, next(tosses)
        offset = delta * np.maximum(c * box.width, box.grain)  # at least 1 on whole numbers
        plus, minus = box.clip(x + offset), box.clip(x - offset)
        yield PERTURB(plus=plus, minus=minus, c_now=c)
        plus, f_plus = yield plus
        minus, f_minus = yield minus
        f_better, f_worse = sorted((f_plus, f_minus))
        if f_better < f_best:
            best, f_best = plus if f_plus < f_minus else minus, f_better

        # One difference serves every coordinate. Lengths are shares of the box.
        gradient = (f_plus - f_minus) * box.width / (plus - minus)
        gradient[plus == minus] = 0
        length = hypot(*gradient)
        if not length < inf:  # f has no value at a probe
            x = best
            yield RETREAT(here=x)
        elif length > 0:
            # x ← x − aₖ ĝ, with aₖ = a / (A + k + 1)^α and a such that early steps are first_step.
            if len(lengths) < GAUGED:
                lengths.append(length)
            decay = ((A + 1) / (A + k + 1)) ** options.alpha
            step = options.first_step * min(decay * length * len(lengths) / sum(lengths), 1)
            x = box.clip(x - step * box.width * (gradient / length))
            move = TO_PLUS if f_plus < f_minus else TO_MINUS
            yield move(here=x, step=step, f_better=f_better, f_worse=f_worse)
        else:
            yield LEVEL()
        # The last step may be a wild one, so the answer is a mean in which late points count most.
        mean = box.clip(mean + (x - mean) * 4 / (k + 4))
        yield Recommend(mean)
        yield END_OF_GENERATION
        k += 1


# How the search is shown


def _window(v: Scope) -> dict[str, object]:
    return {"view": surroundings(v, v.here, max(2.5 * v.c, 0.1) * (v.upper - v.lower))}


def _moved(v: Scope) -> dict[str, object]:
    return {"moved_from": v.before["here"], **_window(v)}


START = StepKind(
    "start",
    "The start",
    "SPSA keeps a single point, x = {here}. In a lesson, click to start elsewhere.",
    derive=_window,
    ends_trial=True,
)
PERTURB = StepKind(
    "perturb",
    "Two probes",
    "A coin for each axis picks a diagonal Δ. The probes lie on it, {c_now:percent} of the box "
    "to either side of x: far enough apart, with luck, for the slope to outweigh any noise.",
    keep=(
        marks.line("minus", "plus", "candidate", dash=True),
        marks.dots("plus", "candidate", label="y⁺"),
        marks.dots("minus", "candidate", label="y⁻"),
    ),
)
_MOVE = marks.arrow("moved_from", "here", "accepted")
_WHICH_WAY = "f(y⁺) = {%s:value} and f(y⁻) = {%s:value}. Which way will x move?"
TO_PLUS, TO_MINUS = (
    StepKind(
        "move",
        f"A step towards {probe}",
        f"{probe} wins: {{f_better:value}} is better than {{f_worse:value}}. The larger the gap, "
        "the longer the step; this one is {step:percent} of the box. Nothing checks that it helps.",
        marks=(_MOVE,),
        derive=_moved,
        ends_trial=True,
        ask=Ask(_WHICH_WAY % values, answer=f"Towards {probe}"),
    )
    for probe, values in (("y⁺", ("f_better", "f_worse")), ("y⁻", ("f_worse", "f_better")))
)
LEVEL = StepKind("move", "No slope", "The two probes agree, so x stays.", ends_trial=True)
RETREAT = StepKind(
    "move",
    "No slope to be had",
    "The probes give no finite slope. So x goes back to the best point seen, {here}.",
    marks=(_MOVE,),
    derive=_moved,
    ends_trial=True,
)

CODE = """
x ← a start  # start
for k = 0, 1, 2, …
    Δ ← +1 or −1 for each axis, at random  # perturb
    y± ← x ± cₖ Δ, with cₖ falling slowly  # perturb
    evaluate f(y⁺) and f(y⁻)  # evaluate
    ĝ ← Δ (f(y⁺) − f(y⁻)) / 2cₖ
    x ← x − aₖ ĝ, with aₖ falling  # move
until the budget is spent; recommend the mean of the latest x  # stop
"""

SPSA = Method(
    "spsa",
    "SPSA",
    search,
    SpsaOptions,
    code=CODE,
    scene=(
        marks.path(past("here", 120), "member", scale=0.6, legend="path of x", loose=True),
        BEST,
        marks.dots("here", "chosen", label="x"),
    ),
    follow=("view",),
    chart=Chart(
        "Share of the box",
        (
            marks.samples("step", "accepted", scale=0.3, legend="step"),
            marks.curve("c_now", "trial", legend="probes"),
        ),
        log=True,
    ),
    single_start=True,
    units=("evaluations", "iteration"),
)
