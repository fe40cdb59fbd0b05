import pytest

from stochopt.assignments.assignment import challenge_of
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from tests.support.solutions import SOLUTIONS


@pytest.mark.parametrize("slug", chapters())
def test_the_defaults_fail_and_the_solution_passes(slug):
    tuning = challenge_of(slug).tuning
    assert not tuning.mark(tuning.choices_in(resolve(chapters()[slug], {})), "").passed
    assert tuning.mark(tuning.choices_in(tuning.lesson(SOLUTIONS[slug], "", 0)), "").passed


def test_only_the_students_choices_carry_over():
    chapter, tuning = chapters()[slug := "differential_evolution"], challenge_of(slug).tuning
    cheat = resolve(chapter, {"function": "sphere", "evals": 9999, "x0": "1,1", "F": 0.55})
    assert tuning.choices_in(cheat) == tuning.choices_in(resolve(chapter, {"F": 0.55}))
    assert tuning.choices_in(cheat)["F"] == "0.55"


def test_a_free_setting_left_on_auto_keeps_the_challenges_value():
    lesson = challenge_of("constraints").tuning.lesson({"penalty_weight": "none"}, "ann", 0)
    assert lesson.query["penalty_weight"] == "1000"
