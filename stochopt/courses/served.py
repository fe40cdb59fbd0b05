"""The course that this process serves: a lecturer's, or else our own."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from stochopt.courses.course import Course
from stochopt.courses.reading import read_course
from stochopt.tours import library

OWN_FILE = Path(__file__).with_name("course.toml")

_served: Course | None = None


def served() -> Course:
    return _served or _own()


@cache
def _own() -> Course:
    return read_course(OWN_FILE)


def serve(file: Path | None, tours: Iterable[Path] = ()) -> None:
    """Read and check a course, and tours that are in none of its weeks."""
    global _served
    _served = read_course(file) if file else _own()
    for step in _served.steps:
        if step.tour:
            library.keep(step.tour)
    for tour in tours:
        library.add(tour)
