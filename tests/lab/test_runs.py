"""A row says what its run did, and its lesson makes the same run."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

import stochopt
from stochopt.engine import driver
from stochopt.lab.run.runs import checkpoints, make_run
from stochopt.lab.run.watching import lesson_of
from stochopt.lessons.course import chapter_of
from stochopt.lessons.lesson import resolve_link
from stochopt.methods import searching
from tests.support.lab import experiment
from tests.support.methods import affordable

TAUGHT = [name for name in searching("box") if chapter_of(name)]


def only_cell(query):
    (cell,) = experiment(query).cells.values()
    return cell


def test_a_row_against_every_value_that_was_evaluated():
    sphere, seen = stochopt.problem("sphere"), []
    row = make_run(only_cell("functions=sphere&contender=de&evals=3000"), 4)
    stochopt.minimize(lambda x: seen.append(sphere(x)) or seen[-1], sphere.bounds, seed=row.seed)
    best = np.minimum.accumulate(seen)
    assert (row.nfev, row.nfev_near) == (len(seen), np.argmax(best < 1e-4) + 1)
    marks = np.minimum(checkpoints(3000)[: len(row.curve)], len(seen))
    assert marks[-1] == len(seen)
    np.testing.assert_allclose(row.curve, best[marks - 1], rtol=5e-3)

    rounded = make_run(only_cell("functions=sphere&contender=de&count_near=generation"), 4)
    assert rounded.nfev_near == -(-row.nfev_near // 20) * 20 != row.nfev_near


@pytest.mark.parametrize(
    ("query", "outcome"),
    [
        ("functions=sphere", "correct"),
        ("functions=sphere&tol=none", "slow"),
        ("functions=sphere&tol=10", "premature"),
        ("functions=sphere&evals=30", "failed"),
        ("functions=x^2", "unrated"),
        ("functions=x^2%2By^2-3 optimum=-3", "correct"),
        ("functions=sqrt(-1-x^2) optimum=0", "failed"),
        ("functions=three-peaks&near=1.6&evals=500", "slow"),
        ("functions=rosenbrock-constrained&evals=1", "failed"),
    ],
)
def test_outcomes(query, outcome):
    assert make_run(only_cell(f"contender=de&evals=1500&{query}"), 1).outcome == outcome


def test_moving_peaks_give_the_offline_error_and_the_swarms():
    cell = only_cell("functions=moving-peaks peaks=3 change_every=500&contender=ahpso&evals=2000")
    row = make_run(cell, 1)
    extras = driver.run(cell.job(1)).extras
    assert dict(row.scores) == {name: extras[name] for name in ("offline_error", "swarms")}


@pytest.mark.parametrize(
    "query",
    [
        *(f"contender={method}&functions=rastrigin&shift=true" for method in TAUGHT),
        *(f"contender={m}&functions={chapter_of(m).defaults_for(m)['function']}" for m in TAUGHT),
        "contender=de population=7 tol=0.5&functions=|x| %2B y^2&bounds=-1:3",
        "contender=de&functions=moving-peaks peaks=3 change_every=100",
    ],
)
def test_a_run_replays_exactly_from_its_link(query):
    method = dict(parse_qsl(query))["contender"].split()[0]
    cell = only_cell(f"{query}&evals={affordable(method, 300)}")
    lesson = lesson_of(cell, 37)
    settings = parse_qsl(urlsplit(lesson.link).query, keep_blank_values=True)
    again, ignored = resolve_link(lesson.chapter, dict(settings))
    assert ignored == []
    assert driver.run(again.job).history == driver.run(cell.job(37)).history


def test_what_a_lesson_cannot_hold():
    assert lesson_of(only_cell("functions=sphere&contender=de&evals=200000"), 1).job.budget == 1e5
    with pytest.raises(ValueError, match="d = 2"):
        lesson_of(only_cell("functions=sphere&contender=de&dim=3"), 1)
