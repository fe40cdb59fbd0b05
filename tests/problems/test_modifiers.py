"""Settings that change any problem reach links, the lab and Python alike."""

from dataclasses import replace

import pytest

import stochopt
from stochopt.engine import driver
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.watching import lesson_of
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve


def test_a_run_of_the_lab_keeps_its_rules_when_it_is_watched():
    link = 'lab?functions=sphere constraints="x %2B y >= 2" integers=x&contender=de&evals=2000'
    (cell,) = from_link(link).cells.values()
    outcome = driver.run(cell.job(1))
    assert outcome.x == pytest.approx([1, 1], abs=0.01)
    assert driver.run(lesson_of(cell, 1).job).history == outcome.history


def test_a_modifier_that_a_student_has_switched_off_stays_off_in_the_link():
    plain = chapters()["differential_evolution"]
    chapter = replace(plain, defaults={**plain.defaults, "maximize": True})
    assert resolve(chapter, {}).job.problem.maximize
    query = resolve(chapter, {"maximize": "false"}).query
    assert not resolve(chapter, query).job.problem.maximize


def test_python_sets_constraints_in_one_place_only():
    with pytest.raises(ValueError, match="constraints"):
        stochopt.problem("sphere", constraints="x > 1")
