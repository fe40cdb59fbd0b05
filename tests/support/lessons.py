"""Lessons, for tests that only look at them."""

from functools import cache

from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve


def lesson_of(slug, **settings):
    return resolve(chapters()[slug], settings)


@cache
def opening_run(slug, method=None):
    return lesson_of(slug, method=method or chapters()[slug].methods[0]).record()
