"""A tour as the player reads it. Its `tour/types.js` describes the fields."""

from functools import cache
from typing import Any

from stochopt.lessons.course import course
from stochopt.tours.library import toured
from stochopt.tours.tour import Stop, Tour


def following(tour: Tour) -> str | None:
    """The page to which a chapter's tour leads on: the next with a tour, or else just the next."""
    slugs = list(course())
    later = slugs[slugs.index(tour.stops[0].lesson.chapter.slug) + 1 :]
    return None if tour.name else next(iter([s for s in later if s in toured()] + later), None)


@cache
def packed_tour(tour: Tour) -> dict[str, Any]:
    after = following(tour)
    return {
        "name": tour.name,
        "offer": tour.offer,
        "next": after and course()[after].title,
        "stops": [_stop(stop) for stop in tour.stops],
    }


def _stop(stop: Stop) -> dict[str, Any]:
    plain = ("heading", "text", "light", "view", "question", "predicts", "conditions", "evidence")
    return {name: getattr(stop, name) for name in plain} | {
        "after": stop.then,
        "chapter": stop.lesson.chapter.slug,
        "query": stop.lesson.query,
        "tried": stop.tried and stop.tried.query,
        "at": stop.at._asdict(),
        "to": stop.to and stop.to._asdict(),
        "choices": [choice._asdict() for choice in stop.choices],
    }
