"""Our own course. `python -m benchmarks.semester` does the same for many students, at full size."""

from functools import partial

import pytest

from stochopt.courses.served import served
from stochopt.exercises.catalogue import EXERCISES
from tests.support.semester import ANSWERS, SOLUTIONS, shown

STUDENT = "xnovak00"
FEWER_RUNS = {"adaptation": 3, "rotation": 4}


def of_kind(kind):
    return [name for name, each in served().assignments.items() if each.kind == kind]


def test_thirteen_weeks_with_assignments_and_the_lab_third():
    assert [bool(week.assignments) for week in served().weeks] == [True] * 13
    slugs = [step.page.slug for step in served().steps]
    assert slugs[2] == "lab" and "moving_peaks" in slugs
    assert ANSWERS.keys() == {*of_kind("experiment")}


@pytest.mark.parametrize("name", of_kind("experiment"))
def test_the_screen_answers_the_question(name):
    size = {"runs": FEWER_RUNS[name]} if name in FEWER_RUNS else {}
    ANSWERS[name](partial(shown, served().assignments[name].experiment, STUDENT, **size))


@pytest.mark.parametrize("name", of_kind("tune"))
def test_a_goal_can_be_reached_but_not_by_doing_nothing(name):
    tuning = served().assignments[name].tuning
    assert tuning.mark(SOLUTIONS[name], STUDENT).passed and not tuning.mark({}, STUDENT).passed


def test_each_exercise_is_set_in_the_week_of_its_chapter():
    """`tests/own_code` runs a right program for each of them through the checker."""
    set_in = {
        each.subject: [step.page.slug for step in week.steps]
        for week in served().weeks
        for each in week.assignments
        if each.kind == "exercise"
    }
    assert set_in.keys() == EXERCISES.keys()
    assert all(EXERCISES[name].chapter in pages for name, pages in set_in.items())
