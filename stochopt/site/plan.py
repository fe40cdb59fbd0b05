"""Which runs a page holds, and how its sidebar leads from one to another."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, product

import numpy as np

from stochopt.engine.options import Spec, as_text
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.lesson import Lesson, resolve
from stochopt.tours.library import own_tours, tour_of
from stochopt.tours.tour import Stop, Tour

VALUES = 3
"""On each of the two sliders. Every pair is recorded, so the site's size grows with the square."""


class Plan:
    def __init__(self, chapter: Chapter) -> None:
        self.chapter = chapter
        self.lessons: dict[str, Lesson] = {}
        """By link, starting with the opening one."""
        self.knobs: dict[str, dict[str, dict[str, str]]] = {}
        """By link and setting: the link to which each value leads."""
        self.opening = self.add(resolve(chapter, {}))
        self.presets = [self.add(resolve(chapter, each.settings)) for each in chapter.presets]
        built_in = [tour] if (tour := tour_of(chapter.slug)) else []
        self.tours = built_in + [each for each in own_tours().values() if self.stops([each])]
        for stop in self.stops(built_in):
            self.add(stop.tried or stop.lesson)
        if not chapter.settings_only:
            self.add_grid(self.opening, main_parameters(self.opening, self.lessons.values()))
        for stop in self.stops(self.tours):
            pair = [self.add(lesson) for lesson in (stop.lesson, stop.tried) if lesson]
            for one, other, (key, _, _) in product(pair, pair, stop.conditions):
                self._link(one, other, key)

    def stops(self, tours: Iterable[Tour]) -> list[Stop]:
        return [s for tour in tours for s in tour.stops if s.lesson.chapter is self.chapter]

    def add(self, lesson: Lesson) -> Lesson:
        self.knobs.setdefault(lesson.link, {})
        return self.lessons.setdefault(lesson.link, lesson)

    def add_grid(self, base: Lesson, values: dict[str, list[str]]) -> None:
        changes = (dict(zip(values, each, strict=True)) for each in product(*values.values()))
        grid = [self.add(lesson) for each in changes if (lesson := _changed(base, each))]
        for one, other, key in product(grid, grid, values):
            if all(one.setting(rest) == other.setting(rest) for rest in values if rest != key):
                self._link(one, other, key)

    def _link(self, one: Lesson, other: Lesson, key: str) -> None:
        self.knobs[one.link].setdefault(key, {}).setdefault(other.setting(key), other.link)


def has_slider(spec: Spec) -> bool:
    return bool(spec.slider or spec.stops)


def main_parameters(opening: Lesson, others: Iterable[Lesson]) -> dict[str, list[str]]:
    """The two parameters that the other lessons change most, each with a few values."""
    chapter, specs = opening.chapter, opening.specs
    same_method = [each for each in others if each.job.method is opening.job.method]
    hidden = opening.kind.modifier_specs.keys() - chapter.featured
    now = {key: specs[key].read(text) for key in specs if (text := opening.setting(key))}
    used = {
        key: [
            each.setting(key)
            for each in same_method
            if each.setting(key) not in ("", opening.setting(key))
        ]
        for key, spec in specs.items()
        if spec.widget and key not in hidden and spec.applies(now) and _offered(spec)
    }

    def importance(key: str) -> float:
        spec = specs[key]
        minor = spec.members or (spec.more and key not in chapter.featured)
        return len(used[key]) + 1.5 * has_slider(spec) - minor

    ranked = (
        (key, _values(opening, key, used[key]))
        for key in sorted(used, key=importance, reverse=True)
    )
    chosen = dict(islice(((key, values) for key, values in ranked if len(values) > 1), 2))
    return {key: chosen[key] for key in specs if key in chosen} or {"method": list(chapter.methods)}


def _offered(spec: Spec) -> list[str]:
    """The values that the app's widget offers."""
    if spec.slider and not spec.stops:
        low, high, step = spec.slider
        return [as_text(spec.read(round(x, 9))) for x in np.arange(low, high + step / 2, step)]
    choices = {"bool": (False, True), "choice": spec.choices}.get(spec.kind, spec.stops)
    return [as_text(each) for each in choices]


def _values(opening: Lesson, key: str, used: list[str]) -> list[str]:
    """The usual one and those that the chapter uses, then half way to each end, then any."""
    usual, offered = opening.setting(key), _offered(opening.specs[key])
    at = offered.index(usual) if usual in offered else len(offered) // 2
    halves = [offered[at // 2], offered[(at + len(offered)) // 2]]
    if used and used[0] in offered[:at]:
        halves.reverse()
    wanted = dict.fromkeys(
        [usual, *(text for text, _ in Counter(used).most_common()), *halves, *offered]
    )
    return list(islice((text for text in wanted if _changed(opening, {key: text})), VALUES))


def _changed(lesson: Lesson, changes: dict[str, str]) -> Lesson | None:
    """None if the values do not go together."""
    differing = {key: text for key, text in changes.items() if text != lesson.setting(key)}
    try:
        return resolve(lesson.chapter, lesson.changed(differing))
    except ValueError:
        return None
