"""Which views of a page are recorded: those that must be there at once, and without Python."""

from collections.abc import Iterable
from typing import Any

from stochopt.lessons.chapter import Chapter
from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import Packed
from stochopt.site.view import View
from stochopt.tours.library import own_tours, tour_of
from stochopt.tours.tour import Stop, Tour


class Plan:
    def __init__(self, chapter: Chapter) -> None:
        self.chapter = chapter
        built_in = [tour] if (tour := tour_of(chapter.slug)) else []
        self.tours = built_in + [each for each in own_tours().values() if self.stops([each])]

    def stops(self, tours: Iterable[Tour]) -> list[Stop]:
        return [s for tour in tours for s in tour.stops if s.lesson.chapter is self.chapter]

    def views(self) -> list[View]:
        """The opening one, then one for each preset, then the tours'."""
        views = [View(self.chapter, {})]
        for preset in self.chapter.presets:
            views.append(view := View(self.chapter, {}))
            view.address().load(preset)
        toured = (each for s in self.stops(self.tours) for each in (s.lesson, s.tried) if each)
        return [*views, *map(_view_of, {each.link: each for each in toured}.values())]


def _view_of(lesson: Lesson) -> View:
    view = View(lesson.chapter, {})
    view.address().go(lesson, restart=False)
    return view


def recorded(view: View) -> tuple[dict[str, Any], Iterable[Packed]]:
    """With the fewest settings that lead to it, so that a short link finds it too."""
    shown = view.shown()
    if not shown["stage"]:
        raise ValueError(f"{shown['name']} cannot be recorded: {shown['messages']}")
    return shown | {"short": view.address().lesson.changed_settings}, view.runs.values()
