"""Pattern search: probe along the axes, and halve the step when nothing improves."""

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Progress,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    past,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.shared.pattern import COMPASS, compass, probe
from stochopt.methods.shared.walker import foothold, surroundings


class PatternOptions(Options):
    step: float = option(
        0.2,
        "First step Δ",
        "The first step along each axis, as a share of the box.",
        above=0,
        high=1,
        slider=(0.01, 0.5, 0.01),
    )


def search(box: Box, dice: Dice, options: PatternOptions) -> Search:
    point, value = yield from foothold(box, dice, box.first_point(dice))
    delta = np.maximum(options.step * box.width, box.grain)  # at least 1 on whole numbers
    yield START(here=point, f_here=value, delta=delta)
    # The run stops when this is tiny. In a tiny box Δ always is, so there its share is used.
    size = max(options.step, float(delta.max()))
    while True:
        before = value
        point, value = yield from probe(box, point, value, delta)
        if value < before:
            yield KEEP_STEP()
        else:
            size, delta = size / 2, delta / 2
            yield HALVE(delta=delta)
        yield END_OF_GENERATION
        yield Progress(0.0, size)


# How the search is shown

CODE = """
x ← the start;  Δ ← the first step  # start
repeat
    for each axis
        y ← x + Δ along it; if that fails, x − Δ  # probe
        evaluate f(y)  # evaluate
        if y is better than x: x ← y  # move
    if x has not moved: Δ ← Δ / 2  # halve
until Δ is tiny or the budget is spent  # stop
"""


def _survey(v: Scope) -> dict[str, object]:
    view = surroundings(v, v.here, 2.5 * v.delta)
    return {"longest": v.delta.max(), "view": view, **compass(v)}


_AT_REST = (*COMPASS, marks.dots("here", "chosen", label="x"))
START = StepKind(
    "start",
    "The start",
    "The search starts at x = {here}, where f = {f_here:value}, with steps of Δ = {longest}. "
    "In a lesson, click to start elsewhere.",
    marks=_AT_REST,
    derive=_survey,
    ends_trial=True,
)
KEEP_STEP = StepKind(
    "halve",
    "Keep the step",
    "This sweep has moved x to {here}, so the next one uses the same Δ = {longest}.",
    marks=_AT_REST,
    derive=_survey,
    ends_trial=True,
)
HALVE = StepKind(
    "halve",
    "Halve the step",
    "No probe of this sweep was better than x, so the step is halved to Δ = {longest}.",
    marks=_AT_REST,
    derive=_survey,
    ends_trial=True,
    event="Halving",
)

PATTERN_SEARCH = Method(
    "pattern-search",
    "Pattern search",
    search,
    PatternOptions,
    code=CODE,
    listing=(search, probe),
    scene=(
        marks.dots(past("trial", 300), "past", legend="earlier probes"),
        marks.path(past("here", 3000), "member", scale=0.8, legend="path of x"),
        BEST,
    ),
    follow=("view",),
    chart=Chart("Step Δ", (marks.curve("longest"),), log=True),
    converged="the step Δ is zero",
    single_start=True,
    units=("evaluations", "sweep"),
)
