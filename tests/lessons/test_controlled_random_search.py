from functools import partial

import numpy as np

from stochopt.methods.crs import crs
from stochopt.methods.crs.reflection import reflect
from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually

preset = partial(methods.preset, "controlled_random_search")


def generations(trace):
    stops = np.flatnonzero(np.array(trace.recorder.frame_stops) == 2)
    return [trace.frame(index)["points"] for index in stops]


def test_along_the_valley():
    lesson = preset("Along the valley")
    points = generations(lesson.record())[-15]
    _, spread, axes = np.linalg.svd(points - points.mean(axis=0))
    assert spread[0] > 10 * spread[1]
    assert abs(axes[0] @ [1, 2]) / np.sqrt(5) > 0.99  # the valley's direction at the optimum
    assert usually(found(lesson))


def turned_reflection(points, values, dice, *rules):
    """Steps from g as long as ever, but in a direction that owes nothing to the simplex."""
    y, step = reflect(points, values, dice, *rules)
    g, angle = step["centroid"], 2 * np.pi * dice.random()
    return g + np.linalg.norm(y - g) * np.array([np.cos(angle), np.sin(angle)]), step


def test_the_valley_is_followed_because_the_steps_point_along_it(monkeypatch):
    def cost(function):
        runs = outcomes(preset("Along the valley", function=function), 7)
        return np.median([next((n for n, f in each.history if f < 1e-4), np.inf) for each in runs])

    valley, bowl = cost("rosenbrock"), cost("sphere")
    monkeypatch.setattr(crs, "reflect", turned_reflection)
    assert cost("rosenbrock") > 3 * valley
    assert cost("sphere") < 1.2 * bowl  # where no direction is special, the turn does no harm


def test_mirrored_at_the_wall():
    trace = preset("Mirrored at the wall", evals=120).record()
    assert sum(trace.frame(k).kind.line == "mirror" for k in range(len(trace))) > 50


def test_too_timid():
    runs = outcomes(preset("Too timid"))
    assert usually([each.reason == "converged" and each.fun > 1e-4 for each in runs])


def test_too_few_members():
    assert usually([each.fun > 0.9 for each in outcomes(preset("Too few members"))])
    assert usually(found(preset("Too few members", population=40)))


def test_four_minima_one_winner():
    lesson = preset("Four minima, one winner")
    optima = lesson.job.problem.optima
    near = [np.linalg.norm(p[:, None] - optima, axis=2) < 1 for p in generations(lesson.record())]
    assert any(close.any(axis=1).all() and close.any(axis=0).sum() >= 3 for close in near)
    assert near[-1].all(axis=0).sum() == 1


def test_other_rules_at_the_wall():
    def costs(**changes):
        runs = outcomes(preset("Other rules at the wall", **changes), 10)
        return np.array([next(n for n, f in each.history if f < 1e-4) for each in runs])

    assert usually(costs() < costs(wall="redraw"))


def tried(count, **settings):
    return outcomes(lesson_of("controlled_random_search", **settings), count)


def test_stopping_on_the_median_saves_little():
    pairs = list(zip(tried(7, quantile=0.5), tried(7), strict=True))
    assert all(half.history == whole.history[: len(half.history)] for half, whole in pairs)
    assert usually([0.9 * whole.nfev < half.nfev < whole.nfev for half, whole in pairs])


def test_a_wide_log_normal_factor_is_quick_and_greedy():
    wide = {"distribution": "log-normal", "log_sigma": 2}
    pairs = zip(
        tried(7, function="rosenbrock", **wide), tried(7, function="rosenbrock"), strict=True
    )
    assert usually([one.nfev < other.nfev for one, other in pairs])
    lost = [sum(e.fun > 0.9 for e in tried(15, function="rastrigin", **u)) for u in (wide, {})]
    assert lost[0] > lost[1] + 3
