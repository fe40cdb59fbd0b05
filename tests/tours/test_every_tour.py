"""What every chapter's tour must offer. Each one's claims have a file of their own."""

from pathlib import Path

import pytest

from stochopt.lessons.course import chapters
from stochopt.tours.library import tour_of, toured
from stochopt.tours.spans import plain
from tests.support.tours import stop_at

MOST_WORDS = 60


def words(*texts):
    return sum(len(plain(text).split()) for text in texts)


def test_landscapes_and_every_chapter_of_our_methods_has_one():
    assert {*toured()} == {"landscapes", *chapters()} - {"other_methods"}


@pytest.mark.parametrize("slug", toured())
def test_it_makes_the_student_act_and_ends_with_many_runs(slug):
    tour = tour_of(slug)
    assert 5 <= len(tour.stops) <= 9
    assert 0 < words(tour.offer) <= 35
    assert any(stop.choices or stop.predicts for stop in tour.stops)
    assert any(stop.tried for stop in tour.stops)
    assert tour.stops[-1].evidence


@pytest.mark.parametrize("slug", toured())
def test_every_stop_is_short_and_occurs_in_its_run(slug):
    """That the tour's own tests open each stop is held by `tests.support.claims`."""
    assert Path(__file__).with_name(f"test_{slug}.py").exists()
    for stop in tour_of(slug).stops:
        _, first, last = stop_at(slug, stop.heading)
        replaced = stop.choices or stop.tried or stop.predicts
        assert words(stop.text, stop.question, () if replaced else stop.then) <= MOST_WORDS
        assert all(words(choice.reason, stop.then) <= MOST_WORDS for choice in stop.choices)
        assert words(stop.then) <= MOST_WORDS
        said = first.fill(plain(stop.text + stop.question)) + last.fill(plain(stop.then))
        assert not {"_", "^", "*", "$", "{"} & {*said} and "undefined" not in said, said
