"""A hybrid: local and global stages take turns, each for as long as it pays."""

from math import log

import numpy as np

from stochopt.engine import Box, Dice, Method, Options, Search
from stochopt.engine.options import MAX_POPULATION
from stochopt.methods.hybrid.descent import descend
from stochopt.methods.hybrid.evolution import ellipse, evolve
from stochopt.methods.hybrid.record import Record
from stochopt.methods.hybrid.scan import scan
from stochopt.methods.hybrid.steps import (
    ANYWHERE,
    POLISH,
    RESTART,
    SCENE,
    START,
    TO_EVOLUTION,
    TO_SCAN,
)
from stochopt.methods.shared.walker import foothold

LOCAL_SHARE = 0.15
"""Of all evaluations, for descents from random starts."""


def search(box: Box, dice: Dice, options: Options) -> Search:
    best = Record(*(yield from foothold(box, dice, box.first_point(dice))))

    # If the landscape is one smooth valley, nothing is faster than walking down it.
    yield START(here=best.point, f_here=best.value)
    H = yield from best.follow(descend(box, best.point, best.value, best.value))

    # If its variables hardly interact, the best dip can be found one axis at a time.
    yield TO_SCAN(here=best.point, f_here=best.value)
    if (yield from best.follow(scan(box, dice, best.point, best.value))):
        yield POLISH(here=best.point, f_here=best.value)
        yield from best.follow(descend(box, best.point, best.value, best.value))

    # CMA-ES needs neither. It is handed the best point, and the curvature as its first ellipse.
    mean, root, population = best.point, ellipse(box, H), 6 + int(4.5 * log(box.dim))
    yield TO_EVOLUTION(here=mean, root=root, population=population)
    local = 0
    while True:
        record = best.value
        yield from best.follow(evolve(box, dice, mean, root, population, record))
        if best.value < record:
            yield POLISH(here=best.point, f_here=best.value)
            yield from best.follow(descend(box, best.point, best.value, best.value))

        # Where the dips follow no trend, many cheap descents beat one large population.
        while local < LOCAL_SHARE * best.spent:
            before, record = best.spent, best.value
            start, value = yield from best.follow(foothold(box, dice, box.sample(dice, 1)[0]))
            yield ANYWHERE(here=start, f_here=value)
            yield from best.follow(descend(box, start, value, record))
            local += best.spent - before

        # Where they do follow one, a larger population sees it.
        mean, root = box.sample(dice, 1)[0], np.diag(box.width)
        population = min(2 * population, MAX_POPULATION)
        yield RESTART(here=mean, root=root, population=population)


CODE = """
descend from a start, and learn the curvature  # start descend
scan one axis after another, while that finds better dips  # scan
m ← the best point;  C ← the curvature  # hand
repeat
    CMA-ES: draw λ samples from N(m, σ²C)  # sample
        rank them by f, or by a model that agrees with f  # rank
    if a stage has found a better dip: descend in it  # polish
    descend from random starts, for 15% of the time  # anywhere
    double λ;  m ← anywhere;  C ← a circle  # restart
until the budget is spent  # stop
every stage: evaluate f(y), and keep the best point  # evaluate mirror
"""

HYBRID = Method(
    "hybrid",
    "Hybrid: descent, scan and CMA-ES",
    search,
    code=CODE,
    listing=(search, descend, scan),
    scene=SCENE,
    follow=("view",),
    single_start=True,
    units=("evaluations", "step"),
)
