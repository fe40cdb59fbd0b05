from functools import partial

import numpy as np

from tests.support import methods
from tests.support.lessons import lesson_of
from tests.support.methods import found, outcomes, usually
from tests.support.turned import SLANTED_VALLEY, UPRIGHT_VALLEY, solved

preset = partial(methods.preset, "differential_evolution")


def cheaper(one, other):
    return [a.nfev < b.nfev for a, b in zip(outcomes(one, 30), outcomes(other, 30), strict=True)]


def test_steps_that_scale_themselves():
    trace = preset("Steps that scale themselves").record()
    lengths = np.linalg.norm(trace.frame(-1)["difference~9999"], axis=1)
    assert lengths[-20:].mean() < lengths[:20].mean() / 1000


def test_one_axis_at_a_time():
    lesson = preset("One axis at a time")
    assert lesson.record().frame(-1)["taken~9999"].sum(axis=1).max() == 1
    assert usually(cheaper(lesson, preset("One axis at a time", CR=1)))


def test_a_valley_needs_diagonal_steps():
    title = "A valley needs diagonal steps"
    assert usually(
        [each.reason == "budget" and each.fun > 1e-4 for each in outcomes(preset(title))]
    )
    assert usually(found(preset(title, CR=1)))


def test_f_too_small():
    assert usually(
        [e.reason == "converged" and e.fun > 1e-4 for e in outcomes(preset("F too small"))]
    )


def test_greedy_for_the_best():
    greedy, plain = preset("Greedy for the best"), preset("Greedy for the best", mutation="rand/1")
    assert usually(cheaper(greedy, plain))
    lost, lost_plain = ([e.fun > 0.9 for e in outcomes(each, 100)] for each in (greedy, plain))
    assert lost[0]
    assert sum(lost) > sum(lost_plain) + 10


def test_cr_0_owes_its_success_and_its_failure_to_the_axes():
    assert solved(preset("One axis at a time")) > 0.8
    assert usually(~found(preset("Turn the rows"), 10))
    assert solved(preset("A valley needs diagonal steps", **UPRIGHT_VALLEY)) > 0.8
    assert solved(preset("A valley needs diagonal steps", **SLANTED_VALLEY)) < 0.3


def test_with_cr_1_the_angle_makes_no_difference():
    upright, turned = (outcomes(preset("Turn the rows", CR=1, rotate=a), 15) for a in (0, 30))
    assert all(np.mean([each.fun < 1e-4 for each in runs]) > 0.7 for runs in (upright, turned))
    costs = [np.median([each.nfev for each in runs]) for runs in (upright, turned)]
    assert 0.85 < costs[0] / costs[1] < 1.15


def test_a_larger_f_does_not_stop_short():
    assert usually(found(preset("F too small", F=0.8), 10))


def test_the_same_mutation_loses_its_way_if_the_worst_member_is_replaced():
    common = {"function": "rastrigin", "population": 8}
    duels = lesson_of("differential_evolution", F=0.9, **common)
    drops = lesson_of("competing_strategies", heuristics="de-rand-0.9", **common)
    assert solved(duels, 40, 0.9) > solved(drops, 40, 0.9) + 0.2


def test_f_0_makes_nothing_new():
    lesson = preset("F = 0 makes nothing new")
    before_the_check = lesson.record().frame(-3)
    assert before_the_check.title == "Check the answer"
    trials = before_the_check["trial~9999"]
    assert all(set(column[20:]) <= set(column[:20]) for column in trials.T)
    assert all(each.reason == "converged" and each.fun > 1e-4 for each in outcomes(lesson))


def test_a_negative_f():
    def costs(**changes):
        return np.array([each.nfev for each in outcomes(preset("A negative F", **changes))])

    assert abs(costs().mean() / costs(F=0.8).mean() - 1) < 0.06
    assert usually(costs(mutation="current-to-best") > 2 * costs(mutation="current-to-best", F=0.8))
