"""Adaptive hybrid PSO (Němeček 2014): as many swarms as peaks, and most care for the best."""

from stochopt.engine import END_OF_GENERATION, Box, Dice, Report, Search
from stochopt.engine.showing.steps import BEST
from stochopt.methods.multiswarm.ahpso_options import AhpsoOptions
from stochopt.methods.multiswarm.ahpso_swarms import AhpsoSwarms
from stochopt.methods.multiswarm.between import (
    SLEEPERS,
    keep_apart,
    keep_searching,
    remove_a_stray,
    send_scouts,
    send_to_sleep,
)
from stochopt.methods.multiswarm.rules import change_detector, refresh
from stochopt.methods.multiswarm.swarms import (
    ATTRACTORS,
    PARTICLES,
    START,
    TERRITORIES,
    count_chart,
    multiswarm_method,
)
from stochopt.methods.multiswarm.within import (
    help_the_best,
    move,
    review_the_best,
    scatter,
    try_around,
)


def search(box: Box, dice: Dice, options: AhpsoOptions) -> Search:
    """Several swarms of PSO, each with its own attractor g. Every mechanism has a switch."""
    swarms = AhpsoSwarms(box, dice, options)
    yield from swarms.evaluate()
    yield START(**swarms.shown())
    detector = change_detector(swarms)
    while True:
        if options.detection and (yield from detector.sees_a_change()):
            yield from refresh(swarms)  # evaluate every p again
            if options.scatter:
                yield from scatter(swarms)  # put each particle near its g, at rest
        if options.exclusion:
            yield from keep_apart(swarms)  # of two swarms whose g are close, the worse restarts
        if options.anti_convergence and swarms.exploring:
            yield from keep_searching(swarms)
        if options.helping and options.helpers:
            yield from help_the_best(swarms)  # `try_around` the best g of all
        if options.scouting and swarms.exploring:
            yield from send_scouts(swarms)
        yield from move(swarms)  # a step of PSO; who fails to beat its p is put near it
        yield from review_the_best(swarms)
        if options.sleep:
            yield from send_to_sleep(swarms)  # a swarm that has long not been the best skips a step
        if options.removal:
            yield from remove_a_stray(swarms)  # one that stays far behind; this ends exploring
        yield Report(swarms=len(swarms))
        yield END_OF_GENERATION


# How the search is shown

CODE = """
scatter the swarms and evaluate them; repeat:  # start
    on a change: refresh the memories, scatter around g  # detect refresh
    of two swarms that are close, restart the worse  # exclude
    if all have converged: add swarms, or restart the worst  # converge
    send helpers around the best g  # helpers
    send scouts for the worst swarm  # scouts
    each swarm flies or migrates; relocate who failed  # fly update relocate soma
    if the best swarm stalls: more helpers, or SOMA next  # stall
    a swarm that has long not been the best sleeps once  # sleep
    remove a swarm that stays far behind  # remove
until the budget is spent  # stop
"""

AHPSO = multiswarm_method(
    "ahpso",
    "AHPSO",
    search,
    AhpsoOptions,
    code=CODE,
    listing=(search, keep_searching, try_around, send_scouts, review_the_best),
    scene=(TERRITORIES, PARTICLES, ATTRACTORS, SLEEPERS, BEST),
    chart=count_chart("Swarms and peaks"),
)
