"""What the home page shows: a search in motion, and the path through the course."""

from collections.abc import Callable
from typing import Any

from stochopt.assignments.assignment import Assignment
from stochopt.courses.course import Step
from stochopt.courses.path import further
from stochopt.courses.served import served
from stochopt.lessons.chapter import Page
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import Lesson, resolve
from stochopt.lessons.run_cache import Board, Packed, packed
from stochopt.tours.spans import plain

CAPTION = "Differential evolution on Rastrigin's function"


def showpiece() -> Lesson:
    settings = {"function": "rastrigin", "population": 40, "evals": 2400, "CR": 0.2, "tol": 0.01}
    return resolve(chapters()["differential_evolution"], settings)


def course_map(on_failure: Callable[[Page, Exception], object] | None = None) -> Board:
    """With `on_failure`, a page whose run fails is reported, and has no picture."""
    runs = [thumbnail(chapters()["blind_search"])]  # a board takes its colours from its first run
    pictures: dict[Step, dict[str, int]] = {}
    for step in (step for step in served().steps if not step.tour):
        try:
            runs.append(thumbnail(step.page))
            pictures[step] = {"run": len(runs) - 1, "frame": step.page.thumbnail.frame}
        except Exception as error:
            if not on_failure:
                raise
            on_failure(step.page, error)
    weeks = [
        {
            "title": week.title if week.headed else None,
            # A page has its picture only where it first comes.
            "steps": [_card(step) | {"picture": pictures.pop(step, None)} for step in week.steps],
            "assignments": [*map(_task, week.assignments)],
        }
        for week in served().weeks
    ]
    return Board("course", runs, {"weeks": weeks, "further": [*map(_card, further())]})


def thumbnail(page: Page) -> Packed:
    settings, _, slug = page.thumbnail
    return packed(resolve(chapters()[slug or page.slug], settings))


def _card(step: Step) -> dict[str, Any]:
    """`course.js` describes the fields."""
    tour = step.tour
    return {
        "key": f"of={tour.name}" if tour else step.page.slug,
        "link": step.link(),
        "title": step.title,
        "blurb": plain(tour.offer) if tour else step.page.blurb,
        "stops": [stop.lesson.chapter.slug for stop in tour.stops] if tour else None,
        "tour": step.has_tour,
    }


def _task(assignment: Assignment) -> dict[str, str]:
    return {name: getattr(assignment, name) for name in ("id", "kind", "text", "link")}
