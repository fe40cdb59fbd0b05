"""What a visitor has typed for a problem, kept while they look at another one."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from stochopt.engine.options import as_text
from stochopt.lessons.lesson import Lesson, Query, resolve
from stochopt.problems.continuous.notation import read_numbers


class TypedWork:
    def __init__(self, store: dict[str, Any]) -> None:
        self.own: dict[str, str] = store.setdefault("own", {})
        """By kind, the latest function that is no built-in: a formula, or a table."""
        self._settings: dict[str, Query] = store.setdefault("settings", {})
        """By function, the settings that belong to it alone, such as its bounds."""

    def note(self, lesson: Lesson, edited: Collection[str] = ()) -> None:
        """A built-in's settings count only once edited, not when a link or a preset sets them."""
        function, kind = lesson.query["function"], lesson.kind
        if not kind.named(function):
            earlier = self.own.get(kind.name, function)
            presets = [each.settings.get("function") for each in lesson.chapter.presets]
            if earlier != function and function in presets:
                return
            self._settings.pop(earlier, None)
            self.own[kind.name] = function
        elif set(edited).isdisjoint(lesson.function_keys):
            return
        self._settings[function] = {
            key: text for key, text in lesson.query.items() if key in lesson.function_keys
        }

    def changed(self, lesson: Lesson, changes: Mapping[str, str], in_tour: bool) -> Lesson:
        """The lesson after these changes. A function that comes back has its settings again.

        In a tour a built-in does not, since the tour's words are about its usual settings.
        """
        query = lesson.changed(changes)
        if query.get("x0") and "x0" not in changes:
            query["x0"] = _start_within(resolve(lesson.chapter, query | {"x0": ""}), query["x0"])
        changed = resolve(lesson.chapter, query)
        function = changed.query["function"]
        if function == lesson.query["function"]:
            return changed
        if function in self._settings and not (in_tour and changed.kind.named(function)):
            rest = {key: text for key, text in query.items() if key not in changed.function_keys}
            given = {key: text for key, text in changes.items() if text not in ("", "none")}
            query = rest | self._settings[function] | given
        elif "x0" in lesson.query and "x0" not in changes and not changed.kind.named(function):
            query["x0"] = lesson.query["x0"]
        with suppress(ValueError):  # they may not suit the present method or box
            return resolve(lesson.chapter, query)
        return changed


def _start_within(lesson: Lesson, start: str) -> str:
    """A start that new bounds leave outside moves to the nearest point within them."""
    box: Any = lesson.job.problem.space
    point = read_numbers(start, "x0")
    return as_text(np.clip(point, box.lower, box.upper).tolist()) if len(point) == box.dim else ""
