"""A tour as the player reads it. Its `tour/types.js` describes the fields."""

from functools import cache
from typing import Any

from stochopt.exercises.catalogue import exercise_of
from stochopt.methods import find_method
from stochopt.problems.catalogue import built_ins
from stochopt.tours.tour import Condition, Stop, Tour

_BEYOND = {"<=": " or less", ">=": " or more"}


@cache
def packed_tour(tour: Tour, leads_to: str | None) -> dict[str, Any]:
    """`leads_to` is the title of what follows it in the course."""
    exercise = None if tour.name else exercise_of(tour.stops[0].lesson.chapter.slug)
    return {
        "name": tour.name,
        "offer": tour.offer,
        "next": leads_to,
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
