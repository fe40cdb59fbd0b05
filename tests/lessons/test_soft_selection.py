from dataclasses import replace
from functools import partial

import numpy as np

from stochopt.engine import Dice
from stochopt.engine.showing.steps import Step
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import outcomes, usually

preset = partial(methods.preset, "soft_selection")


def heights(title, runs=12):
    """The hills are about 1, 1.5 and 2 high."""
    return np.array([each.fun for each in outcomes(preset(title), runs)])


def test_stuck_without_erosion():
    assert usually(abs(heights("Stuck without erosion") - 1) < 0.05)


def test_escaping_with_erosion():
    assert usually(heights("Escaping with erosion") >= 1.8)
    stuck, freed = (
        preset(f"{title} erosion", evals=20) for title in ("Stuck without", "Escaping with")
    )
    assert np.array_equal(stuck.record().frame(0)["points"], freed.record().frame(0)["points"])


def pays_the_price(job):
    """Whether over half of the summit is eroded, and the population ends away from it."""
    problem, worn = job.problem, 0.0
    search = job.method.search(problem.space, Dice(job.seed), job.options)
    count, answer, fields = 0, None, {}
    while count < job.budget:
        item, answer = search.send(answer), None
        if isinstance(item, np.ndarray):
            points = problem.space.admit(item)
            answer, count = (points, -problem.values(points)), count + len(points)
        elif isinstance(item, Step):
            fields |= item
            if "weights" in item:
                z = (problem.x_opt - fields["centres"]) / fields["deviations"]
                worn += np.exp(-(z**2).sum(axis=1) / 2) @ fields["weights"]
    return worn > problem.f_opt / 2 and np.linalg.norm(points.mean(axis=0) - problem.x_opt) > 1


def test_the_price_of_erosion():
    job = preset("The price of erosion").job
    assert usually([pays_the_price(replace(job, seed=s)) for s in [job.seed, *range(1000, 1011)]])


def test_small_populations_drift():
    assert usually(heights("Small populations drift") > 1.3)
    as_many_generations = preset("Small populations drift", population=20, evals=50_000)
    assert all(run.fun < 1.05 for run in outcomes(as_many_generations, 3))


def test_an_offset_matters_only_if_it_makes_every_value_better_than_zero():
    def error(offset):
        lesson = lesson_of("soft_selection", method="esss", function=f"x^2 + y^2 + {offset}")
        return np.median([run.x @ run.x for run in outcomes(lesson, 6)])

    assert error(1000) == error(0) < error(-1000) / 100
