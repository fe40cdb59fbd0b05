"""Blind search: sample the box uniformly, and remember the best point."""

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Box,
    Dice,
    Either,
    Method,
    Options,
    Scope,
    Search,
    StepKind,
    marks,
    past,
)
from stochopt.engine.showing.steps import ACCEPTED, BEST, REJECTED
from stochopt.methods.shared.uniform import DRAW

BATCH = 50
"""No sample depends on another, so drawing them in batches changes only the speed."""


def search(box: Box, dice: Dice, options: Options) -> Search:
    samples = box.first_population(dice, BATCH)
    while True:
        yield DRAW.each(sample=samples)
        yield samples  # the driver evaluates them, and remembers the best
        yield COMPARE.each()
        yield END_OF_GENERATION
        samples = box.sample(dice, BATCH)


# How the search is shown

CODE = """
best ← nothing yet
repeat
    y ← a uniform random point of the box  # draw
    evaluate f(y)  # evaluate
    if f(y) is better than f(best): best ← y  # compare
until the budget is spent  # stop
"""


def _shortfall(v: Scope) -> dict[str, object]:
    # A lower value that does not become the best can only be a penalised one.
    infeasible = "breaks a constraint, so it cannot replace"
    return {"shortfall": infeasible if v.f_trial < v.f_best else "is no better than"}


_BEATS = "Will y beat the best so far?"
COMPARE = Either(
    "improved",
    StepKind(
        "compare",
        "No improvement",
        "y, with f = {f_trial:value}, {shortfall} the best so far, {f_best:value}. "
        "The sample is forgotten.",
        marks=(REJECTED,),
        derive=_shortfall,
        ends_trial=True,
        ask=Ask(_BEATS, answer="No"),
    ),
    StepKind(
        "compare",
        "A new best",
        "With f = {f_trial:value}, y becomes the best so far.",
        marks=(ACCEPTED,),
        ends_trial=True,
        event="New best",
        ask=Ask(_BEATS, answer="Yes"),
    ),
)

BLIND = Method(
    "blind",
    "Blind search",
    search,
    code=CODE,
    scene=(
        marks.dots(past("trial", 3000), "past", legend="samples (the latest 3,000)"),
        BEST,
    ),
    units=("evaluations", "batch"),
)
