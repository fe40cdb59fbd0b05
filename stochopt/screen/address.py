"""The address bar holds a lesson's settings. Fields only ever propose changes to it."""

import secrets
from collections.abc import Callable, Iterable, Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from stochopt.assignments.assignment import Assignment, Kind
from stochopt.assignments.links import OWN_KEYS
from stochopt.engine.checks import quoted
from stochopt.lessons.chapter import Chapter, Preset
from stochopt.lessons.lesson import Lesson, Query, resolve, resolve_link
from stochopt.lessons.typed_work import TypedWork
from stochopt.screen.elements import Element, Elements, Field, Text
from stochopt.screen.faults import with_faults, with_labels
from stochopt.screen.form import Form

_NO_FIELD = ""


class Visitor(NamedTuple):
    """What the app, or the site, keeps for one tab. The site needs all of it to fit into JSON."""

    read: Callable[[], dict[str, list[str]]]
    """The query in the address bar."""
    write: Callable[[Mapping[str, str | Sequence[str]]], None]
    visit: dict[str, Any]
    """It lasts until they go to another page."""
    lasting: MutableMapping[Any, Any]
    record: Callable[[Lesson], object]
    """Makes a lesson's run, if now is the time. A run may still refuse its settings."""
    assignment: Callable[[str], Assignment]
    """By its id. Raises ValueError if the course has none."""


def as_lists(query: Mapping[str, str | Sequence[str]]) -> dict[str, list[str]]:
    """What `write` is given, as `read` returns it."""
    lists = {key: [texts] if isinstance(texts, str) else [*texts] for key, texts in query.items()}
    return {key: texts for key, texts in lists.items() if texts}


def assignment_in(visitor: Visitor, kind: Kind) -> Assignment | None:
    """The one that the address names, if any. Raises ValueError unless it is of this kind."""
    if not (names := visitor.read().get("assignment")):
        return None
    if (assignment := visitor.assignment(names[-1])).kind != kind:
        raise ValueError(f"Open the assignment {quoted(assignment.id)} from the home page.")
    return assignment


class Address:
    def __init__(
        self,
        visitor: Visitor,
        chapter: Chapter,
        own_keys: tuple[str, ...] = (),
        implied: Query | None = None,
    ) -> None:
        """The page itself looks after `own_keys`. `implied` are settings that they stand for."""
        self._implied = implied or {}
        self.visitor, self.visit, self.chapter = visitor, visitor.visit, chapter
        self._own_keys = (*own_keys, *OWN_KEYS)
        self.given = self._read()
        self.lesson, self.ignored = resolve_link(chapter, self.given)
        self.assignment = None
        try:
            self.assignment = assignment_in(visitor, "tune")
        except ValueError as error:
            self.ignored.append(str(error))
        if self.visit.get("link") != self.lesson.link:
            self.visit.update(link=self.lesson.link, draft={}, faults={})
        # It outlasts the visit, so that a formula is still there after a look at another page.
        self.typed = TypedWork(visitor.lasting.setdefault(f"typed {chapter.slug}", {}))
        self.typed.note(self.lesson)
        self.edited: Field | None = None
        """The field whose change is being made."""
        self.form = Form(self.lesson.query | self.visit["draft"], self.change)

    @property
    def preset(self) -> str | None:
        """The title of the preset that was loaded last, even if settings have changed since."""
        return self.visit.get("preset")

    @property
    def restart_token(self) -> str | None:
        """Changes whenever the player is to start afresh. It is None until that first happens."""
        return self.visit.get("restart")

    def messages(self, refusal: str | None = None) -> list[Text]:
        """What no field has caused: the faults of the link, or of a click on the picture."""
        fault = refusal or self.visit["faults"].get(_NO_FIELD, "")
        said = (Text(fault, "error"), Text(" ".join(self.ignored[:5]), "warning"))
        return [each for each in said if each.text]

    def with_faults(self, elements: Iterable[Element], **more: str) -> Elements:
        """A change that was refused stays in its field, with the reason below it."""

        def change(field: Field, value: Any) -> None:
            self.edited = field
            # Streamlit's messages have these joiners, and an example may be copied from one.
            field.change(value.replace("\u2060", "") if isinstance(value, str) else value)
            self.edited = None

        return with_faults(elements, self.visit["faults"] | more, change)

    def change(self, changes: Mapping[str, str], restart: bool = False) -> None:
        # Several fields may report before the page is drawn again, so read the address anew.
        current, _ = resolve_link(self.chapter, self._read())
        field, earlier = self.edited.key if self.edited else _NO_FIELD, self.visit["draft"]
        faults = {key: text for key, text in self.visit["faults"].items() if key != field}
        with suppress(ValueError):
            if earlier:  # this change may be what an earlier one lacked
                self._try(current, earlier | dict(changes), restart)
                return
        try:
            lesson = self._try(current, changes, restart)
        except ValueError as error:
            labels = {key: current.label(key) for key in (*current.specs, "x0", "tol")}
            faults[field] = with_labels(str(error), labels)
            # A menu of methods or problems jumps back, so nothing is left there to be mended.
            is_chosen = self.edited and self.edited.widget == "menu"
            jumps_back = is_chosen and not changes.keys().isdisjoint(("method", "function"))
            self.visit.update(draft=earlier | ({} if jumps_back else dict(changes)), faults=faults)
        else:
            gone = {*changes, *(current.specs.keys() - lesson.specs.keys())}
            if draft := {key: text for key, text in earlier.items() if key not in gone}:
                self.visit.update(draft=draft, faults=faults)

    def reroll(self) -> None:
        self.change({"seed": str(secrets.randbelow(10_000))})

    def load(self, preset: Preset) -> None:
        view = {"stepping": preset.stepping} | (
            {"frame": str(preset.frame)} if preset.frame else {}
        )
        self.go(resolve(self.chapter, preset.settings), True, view)
        self.visit["preset"] = preset.title

    def _read(self) -> Query:
        query = self.visitor.read()
        given = {key: texts[-1] for key, texts in query.items() if key not in self._own_keys}
        # An address that we wrote is complete, and leaves out what has been cleared.
        return given if {"function", "seed", "evals"} <= given.keys() else self._implied | given

    def _try(self, current: Lesson, changes: Mapping[str, str], restart: bool) -> Lesson:
        lesson = self.typed.changed(current, changes, in_tour="tour" in self.visitor.read())
        self.go(lesson, restart)  # first, because the next change may interrupt the recording
        try:
            if not self.chapter.settings_only:
                self.visitor.record(lesson)
        except ValueError:
            self.go(current, restart=False)
            raise
        self.typed.note(lesson, edited=() if "function" in changes else changes)
        return lesson

    def go(
        self, lesson: Lesson, restart: bool = True, view: Mapping[str, str] | None = None
    ) -> None:
        query: dict[str, Any] = lesson.query | dict(view or {})
        if self.chapter.settings_only:
            del query["method"]
        own = {key: texts for key, texts in self.visitor.read().items() if key in self._own_keys}
        self.visitor.write(own | query)
        self.visit.update(link=lesson.link, draft={}, faults={})
        if restart:
            self.visit["restart"] = secrets.token_hex(8)
