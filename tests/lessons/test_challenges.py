import pytest

from stochopt.lessons.challenge import mark, pose
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve


@pytest.mark.parametrize("slug", chapters())
def test_the_defaults_fail_and_the_solution_passes(slug):
    chapter, challenge = chapters()[slug], chapters()[slug].challenge
    assert not mark(challenge, resolve(chapter, {})).passed
    method = {key: value for key, value in challenge.conditions.items() if key == "method"}
    assert mark(challenge, resolve(chapter, method | dict(challenge.solution))).passed


def test_only_the_students_choices_carry_over():
    chapter = chapters()["differential_evolution"]
    challenge = chapter.challenge
    cheat = resolve(chapter, {"function": "sphere", "evals": 9999, "x0": "1,1", "F": 0.55})
    assert pose(challenge, cheat).query == pose(challenge, resolve(chapter, {"F": 0.55})).query
    assert pose(challenge, cheat).job.options.F == 0.55
