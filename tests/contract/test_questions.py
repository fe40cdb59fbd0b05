"""What Predict asks: it must be possible to work out, and impossible to hit without thinking."""

import re

import pytest

from stochopt.tours.library import tour_of, toured
from tests.support.classroom import asked_in, questions
from tests.support.lessons import lesson_of
from tests.support.tours import stop_at

VALUE = re.compile(r"\{[^{}]+:value\}")


@pytest.mark.parametrize(
    ("chapter", "method"),
    [
        ("controlled_random_search", "crs"),
        ("differential_evolution", "de"),
        ("evolution_strategies", "es11"),
        ("evolution_strategies", "es"),
        ("particle_swarm", "pso"),
        ("soma", "soma"),
        ("nelder_mead", "pattern-search"),
        ("discrete_search", "pso-binary"),
        ("noise", "spsa"),
        ("swarm_variants", "pso-abc"),
        ("swarm_variants", "pso-laplace"),
    ],
)
def test_a_question_gives_both_values_that_the_verdict_compares(chapter, method):
    lesson = lesson_of(chapter, method=method, evals=1200 if method == "pso-laplace" else 200)
    choices = {each["index"]: each["choices"] for each in asked_in(lesson)}
    answers = set()
    for frame in questions(lesson.record()):
        ask, compared = frame.kind.ask, VALUE.findall(frame.kind.sentence)
        if ask.answer and len(compared) == 2:
            given = VALUE.findall(ask.question)
            assert sorted(map(frame.fill, given)) == sorted(map(frame.fill, compared))
            assert len(choices[frame.index]) == 2
            answers.add((VALUE.sub("", ask.question), ask.answer))
    assert len(answers) == 2 * len({words for words, _ in answers}) > 0


def test_the_questions_that_the_tours_put_are_fair():
    stops = [(slug, stop) for slug in toured() for stop in tour_of(slug).stops if stop.predicts]
    assert stops
    for slug, stop in stops:
        index = stop_at(slug, stop.heading)[1].index + 1
        assert [each["fair"] for each in asked_in(stop.lesson) if each["index"] == index] == [True]
