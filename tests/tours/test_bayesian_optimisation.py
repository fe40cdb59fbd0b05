from functools import partial

import numpy as np
import pytest

from stochopt.engine.showing.expression import evaluator
from tests.support import tours
from tests.support.tours import ends

stop_at = partial(tours.stop_at, "bayesian_optimisation")
evidence_at = partial(tours.evidence_at, "bayesian_optimisation")
GRID = np.mgrid[-5:10:41j, 0:15:41j].reshape(2, -1)


def layer(frame, name, at=GRID):
    (tree,) = (each.tree for each in frame.trace.layers if each.name == name)
    return evaluator(tree, frame)(at)


def error(frame, at=GRID):
    return np.abs(layer(frame, "Mean", at) - frame.trace.problem(at))


def test_it_starts_with_five_values():
    assert stop_at("Five hours, five values")[1]["nfe"] == 5


def test_the_mean_agrees_only_at_the_points():
    frame = stop_at("A guess at the landscape")[1]
    assert error(frame, frame["points"].T).max() < 1e-4 < 10 < error(frame).max()


def test_uncertainty_follows_distance_and_not_height():
    frame = stop_at("What it does not know")[1]
    apart = np.linalg.norm(GRID.T[:, None] - frame["points"], axis=2).min(axis=1)
    sigma, heights = layer(frame, "Uncertainty"), frame.trace.problem(GRID)
    assert np.corrcoef(sigma, apart)[0, 1] > 0.9
    assert np.linalg.norm(GRID[:, sigma.argmax()] - GRID[:, heights.argmax()]) > 5


def test_it_takes_the_best_score():
    last = stop_at("Where to look next?")[2]
    assert layer(last, "Acquisition", last["chosen"][:, None]) >= layer(last, "Acquisition").max()


def test_the_model_ends_accurate_around_the_best_point():
    stop, _, last = stop_at("Round after round")
    problem = stop.lesson.job.problem
    assert round(problem.f_opt, 3) == 0.398 and problem.found(last["f_best"])
    near, errors = np.linalg.norm(GRID.T - last["best"], axis=1) < 1, error(last)
    assert np.median(errors[near]) < 1 < 5 < np.median(errors[problem(GRID) > 100])


def test_greed_stays_on_the_lowest_hill():
    assert stop_at("Too greedy")[2].trace.result.fun == pytest.approx(1, abs=0.01)


def test_curiosity_finds_the_highest_at_a_price():
    stop, _, last = stop_at("Make it curious")
    assert last.trace.result.fun > 1.9 and np.ptp(last["points"], axis=0).min() > 9
    assert ends(stop, "kappa", [10])[0].fun < last.trace.result.fun


def test_a_short_length_scale_falls_short():
    _, first, last = stop_at("A model can be wrong")
    assert last["f_best"] > 0.41
    assert np.median(np.abs(layer(first, "Mean") - first["level"])) < 0.01 * first["unit"]


def test_the_model_is_ahead_of_a_population():
    rows = evidence_at("Ten runs each")
    bayes, simplex, crs, blind = (np.median(each.finals) - each.problem.f_opt for each in rows)
    assert 10 * max(bayes, simplex) < min(crs, blind)
    model, simplex = (
        np.median([r.nfev_near for r in each.rows if r.nfev_near]) for each in rows[:2]
    )
    assert simplex < model


def test_the_values_that_the_stops_speak_of_are_written_beside_the_points():
    for heading in ("Five hours, five values", "A guess at the landscape"):
        stop, first, _ = stop_at(heading)
        (labels,) = (first[m.style["labels"]] for m in first.marks if "labels" in m.style)
        assert labels == pytest.approx(stop.lesson.job.problem.values(first["points"]))
