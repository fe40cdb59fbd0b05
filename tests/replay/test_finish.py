"""Who wins a race: what Python says of each run, and what the player makes of that."""

import numpy as np
import pytest

import stochopt
from stochopt.replay.export.finish import Finish, finish_of
from tests.support.methods import Spy
from tests.support.node import in_node


def test_the_optimum_is_found_at_the_first_evaluation_that_comes_near_it():
    branin = stochopt.problem("branin")
    spy = Spy(branin)
    stochopt.minimize(spy, branin.bounds, "crs", seed=2, max_evals=900)
    errors = branin(np.transpose(spy.points)) - branin.f_opt
    finish = finish_of(stochopt.record(branin, method="crs", seed=2, max_evals=900))
    assert finish.found == np.flatnonzero(errors < 1e-4)[0] + 1
    assert finish.score == pytest.approx(errors.min())
    assert finish.since == errors.argmin() + 1


@pytest.mark.parametrize(
    ("problem", "method", "entry", "sign"),
    [
        (stochopt.problem("sphere", noise=1), "de", "fun_true", 1),
        ("moving-peaks", "pso", "offline_error", 1),
        ("zdt1", "nsga2", "hypervolume", -1),
        (stochopt.problem("himmelblau", all_optima=True), "de", "share_found", -1),
    ],
)
def test_a_race_is_judged_by_the_labs_measure(problem, method, entry, sign):
    trace = stochopt.record(problem, method=method, seed=1, max_evals=150)
    finish = finish_of(trace)
    assert (finish.variable, finish.sign, finish.optimum, finish.found) == (entry, sign, None, None)
    assert finish.score == pytest.approx(trace.result[entry])


def test_a_run_without_a_feasible_point_has_no_score():
    trace = stochopt.record("x + y", [(0, 1)] * 2, constraints="x >= 2", seed=1, max_evals=30)
    assert finish_of(trace).score is None


KNOWN = Finish("f_best", "value", 1, 0.397887, 1e-4, None, 1.0, 10)
HIGHEST = KNOWN._replace(sign=-1, optimum=None)
FOUND = [{"found": 1200}, {}, {"found": 412}]
VERDICTS = [
    (KNOWN, FOUND, 411, "The first to come within 0.0001 of the optimum, 0.397887, wins."),
    (KNOWN, FOUND, 412, "C wins: c. It found the optimum after 412 evaluations."),
    (
        KNOWN,
        FOUND,
        2000,
        "C wins: c. It found the optimum after 412 evaluations, and A after 1,200. B did not.",
    ),
    (KNOWN, [{"found": 1}] * 2, 5, "A and B tie. They found the optimum after 1 evaluation."),
    (
        KNOWN._replace(sign=-1),
        [{"score": 4.11914}, {"score": 4.11913}],
        2000,
        "B wins: b. It has the smallest error, 4.11913, against 4.11914 for A. "
        "No one found the optimum.",
    ),
    (HIGHEST, [{}, {"score": 2}], 1999, "The highest value at the end wins."),
    (HIGHEST, [{}, {"score": 2}], 2000, "B wins: b. It has the highest value, 2, against 1 for A."),
    (
        HIGHEST,
        [{"since": 30}, {}, {"score": None}],
        2000,
        "B wins: b. A and B share the highest value, 1, but B got there first, "
        "after 10 evaluations.",
    ),
    (KNOWN, [{"score": None}] * 2, 2000, "No winner. No contender found a valid answer."),
]


@pytest.mark.parametrize(("usual", "changes", "clock", "words"), VERDICTS)
def test_the_verdict(usual, changes, clock, words):
    runners = [
        {"letter": letter, "name": letter.lower(), "total": 2000, "finish": usual._asdict() | own}
        for letter, own in zip("ABC", changes, strict=False)
    ]
    assert in_node("standings", [[runners, clock]]) == [words]
