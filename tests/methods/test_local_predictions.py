"""What a student is asked to predict of CG, the direct methods and CMA-ES is what then happens."""

from itertools import pairwise

import pytest

import stochopt


def frames(function, method, seed=1, **options):
    trace = stochopt.record(function, method=method, seed=seed, max_evals=200, options=options)
    return [trace.frame(k) for k in range(len(trace))]


@pytest.mark.parametrize("rule", ["strong-wolfe", "weak-wolfe", "armijo"])
def test_a_step_called_too_short_is_followed_by_a_longer_one(rule):
    seen = set()
    for function, seed in (("himmelblau", 1), ("rastrigin", 2), ("ackley", 3)):
        run = frames(function, "cg", seed, line_search=rule)
        for verdict, following in pairwise(run[:-1]):
            if not verdict.kind.ask:
                continue
            answer = verdict.kind.ask.answer
            if following.title == "Try a step":
                assert answer == ("Too short" if following["t"] > verdict["t"] else "Too long")
                seen.add((verdict.title, answer))
            elif answer == "Yes":
                assert (following.title, following["t"]) == ("Move", verdict["t"])
    assert ("No gain", "Too short") in seen if rule == "strong-wolfe" else seen


@pytest.mark.parametrize("method", ["nelder-mead", "pattern-search"])
def test_the_point_asked_for_is_the_next_one_tried(method):
    run = frames("himmelblau", method)
    asked = [(a, b) for a, b in pairwise(run) if a.kind.ask and a.kind.ask.point]
    assert len(asked) > 20
    for frame, following in asked:
        tried = following["trial" if following.title == "Evaluate" else "outside"]
        assert frame[frame.kind.ask.point] == pytest.approx(tried)


def test_a_probe_moves_x_only_if_it_is_better():
    run = frames("himmelblau", "pattern-search")
    answers = {
        (frame.kind.ask.answer, bool(before["f_trial"] < before["f_here"]))
        for before, frame in pairwise(run)
        if frame.kind.ask and frame.kind.ask.answer
    }
    assert answers == {("Yes", True), ("No", False)}


def test_the_mean_and_sigma_of_cma_es():
    asked = [frame for frame in frames("rosenbrock", "cma-es") if frame.kind.ask]
    resized = {(f.kind.ask.answer, bool(f["growth"] > 1)) for f in asked if f.kind.ask.answer}
    assert resized == {("It grows", True), ("It shrinks", False)}
    for frame in (frame for frame in asked if frame.kind.ask.point):
        assert frame[frame.kind.ask.point] == pytest.approx(frame["weights"] @ frame["selected"])
