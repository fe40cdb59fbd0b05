"""A plug-in that uses every name that the manual of this release documents for one."""

import stochopt
from stochopt import END_OF_GENERATION, Progress, StepKind, marks, option

SHAPES = (
    marks.arrow("x", "y", "trial"),
    marks.line("x", "y", "helper"),
    marks.path("cloud", "member"),
    marks.polygon("cloud", "worst"),
    marks.rectangle("x", "y", "accepted"),
    marks.circle("x", 0.5, "rejected"),
    marks.ellipse("x", "reach", "best"),
)
PROPOSE = StepKind(
    "propose",
    "Propose",
    "From x = {x}, try y = {y}.",
    keep=SHAPES,
    marks=(marks.dots("y", "trial", label="y"),),
)
MOVE = StepKind("judge", "Move", "{f_trial:value} is better than {fx:value}.", ends_trial=True)
STAY = StepKind("judge", "Stay", "{f_trial:value} is no better than {fx:value}.", ends_trial=True)
CODE = """
repeat
    y ← x plus a random step  # propose
    evaluate f(y)  # mirror evaluate
    if y is better than x: x ← y  # judge
until the budget is spent  # stop
"""
STEP = option(0.1, "Step", "A share of the box.", above=0, slider=(0.01, 1, 0.01))


@stochopt.method(
    "wander",
    "A shown walk",
    code=CODE,
    scene=(marks.dots("x", "member", label="x"),),
    converged="the values agree",
)
def wander(box, dice, step=STEP, patience=40, clipped=True):
    cloud, _ = yield box.first_population(dice, 3)
    cloud, _ = yield box.sample(dice, 3)
    x, fx = yield box.first_point(dice)
    assert box.budget > 0
    assert (box.lower <= x).all()
    assert (x <= box.upper).all()
    failures = 0
    while failures < patience:
        reach = step * box.width * dice.random()
        y = x + reach * dice.rng.uniform(-1, 1, box.dim)
        y[dice.index(box.dim)] += 1e-3 * dice.normal()
        y = box.clip(y) if clipped else box.redraw(dice, y)
        yield PROPOSE(x=x, y=y, fx=fx, reach=reach, cloud=cloud[dice.distinct(3, 3)])
        y, fy = yield y
        if fy < fx:
            gain, x, fx, failures = fx - fy, y, fy, 0
            yield MOVE(x=x)
            yield Progress(gain)
        else:
            failures += 1
            yield STAY()
        yield END_OF_GENERATION
    return "Nothing better turns up."
