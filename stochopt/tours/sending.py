"""A tour as the player reads it. Its `tour/types.js` describes the fields."""

from functools import cache
from typing import Any

from stochopt.exercises.catalogue import exercise_of
from stochopt.lessons.course import course
from stochopt.methods import find_method
from stochopt.problems.catalogue import built_ins
from stochopt.tours.library import toured
from stochopt.tours.tour import Condition, Stop, Tour

_BEYOND = {"<=": " or less", ">=": " or more"}


def following(tour: Tour) -> str | None:
    """The page to which a chapter's tour leads on: the next with a tour, or else just the next."""
    slugs = list(course())
    later = slugs[slugs.index(tour.stops[0].lesson.chapter.slug) + 1 :]
    return None if tour.name else next(iter([s for s in later if s in toured()] + later), None)


@cache
def packed_tour(tour: Tour) -> dict[str, Any]:
    after = following(tour)
    exercise = None if tour.name else exercise_of(tour.stops[0].lesson.chapter.slug)
    return {
        "name": tour.name,
        "offer": tour.offer,
        "next": after and course()[after].title,
        "exercise": exercise and f"write_it?exercise={exercise.id}",
        "stops": [_stop(stop) for stop in tour.stops],
    }


def _stop(stop: Stop) -> dict[str, Any]:
    plain = ("heading", "text", "light", "view", "question", "predicts", "conditions", "evidence")
    return {name: getattr(stop, name) for name in plain} | {
        "after": stop.then,
        "chapter": stop.lesson.chapter.slug,
        "query": stop.lesson.query,
        "task": " and ".join(_wording(stop, each) for each in stop.conditions),
        "tried": stop.tried and stop.tried.query,
        "at": stop.at._asdict(),
        "to": stop.to and stop.to._asdict(),
        "choices": [choice._asdict() for choice in stop.choices],
    }


def titled(key: str, value: str) -> str:
    """A setting's value in the sidebar's words."""
    if key == "method":
        return find_method(value).name
    return built_ins().get(value, value) if key == "function" else value


def _wording(stop: Stop, condition: Condition) -> str:
    """In the sidebar's words."""
    (key, relation, value), lesson = condition, stop.tried or stop.lesson
    if key in ("method", "function"):
        return f"choose {titled(key, value)}"
    spec, label = lesson.specs.get(key), lesson.label(key)
    if relation == "!=":
        return f"change {label}"
    if spec and spec.kind == "bool":
        return f"switch {'on' if value == 'true' else 'off'} {label}"
    return f"set {label} to {value}{_BEYOND.get(relation, '')}"
