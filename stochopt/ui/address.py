"""The address bar holds a lesson's settings. Widgets only ever propose changes to it."""

import secrets
from collections.abc import Mapping
from typing import Any

import streamlit as st

from stochopt.lessons.chapter import Chapter, Preset
from stochopt.lessons.lesson import Lesson, Query, resolve, resolve_link
from stochopt.lessons.run_cache import packed
from stochopt.lessons.typed_work import TypedWork
from stochopt.runtime import turns
from stochopt.ui import address_bar
from stochopt.ui.shell import literal, visit
from stochopt.ui.widgets import Form, disown_widgets


class Address:
    def __init__(
        self, chapter: Chapter, own_keys: tuple[str, ...] = (), implied: Query | None = None
    ) -> None:
        """The page itself looks after `own_keys`. `implied` are settings that they stand for."""
        self._implied = implied or {}
        self.chapter = chapter
        self._own_keys = own_keys
        self.given = self._read()
        self.lesson, self.ignored = resolve_link(chapter, self.given)
        self._state: dict[str, Any] = visit()
        if self._state.get("link") != self.lesson.link:
            self._state.update(link=self.lesson.link, draft={}, fault=None)
        # It outlasts the visit, so that a formula is still there after a look at another page.
        self.typed: TypedWork = st.session_state.setdefault(f"typed {chapter.slug}", TypedWork())
        self.typed.note(self.lesson)
        if self.ignored and self.given.get("function") not in (None, self.lesson.query["function"]):
            disown_widgets()  # they show a table that only the lost session held
        self.form = Form(self.lesson.query | self._state["draft"], self.change)

    @property
    def fault(self) -> str | None:
        """Why the latest change was refused. It stays in its widget, over the last good run."""
        return self._state["fault"]

    @property
    def preset(self) -> Preset | None:
        """The preset that was loaded last, even if settings have changed since."""
        return self._state.get("preset")

    @property
    def restart_token(self) -> str | None:
        """Changes whenever the player is to start afresh. It is None until that first happens."""
        return self._state.get("restart")

    def change(self, changes: Mapping[str, str], restart: bool = False) -> None:
        # Several widgets may report before the page is drawn again, so read the address anew.
        current, _ = resolve_link(self.chapter, self._read())
        draft: Query = self._state["draft"] | dict(changes)
        try:
            self._try(current, draft, restart)
        except ValueError as error:
            try:  # an earlier refusal must not hold up a change that is good in itself
                self._try(current, changes, restart)
            except ValueError:
                pass
            else:
                draft = {key: text for key, text in draft.items() if key not in changes}
            self._state.update(draft=draft, fault=str(error))

    def load(self, preset: Preset) -> None:
        view = {"stepping": preset.stepping} | (
            {"frame": str(preset.frame)} if preset.frame else {}
        )
        self.go(resolve(self.chapter, preset.settings), True, view)
        self._state["preset"] = preset

    def show_faults(self, refusal: str | None = None) -> None:
        # The container is always there, so that a message does not remount the player below it.
        with st.container(key="messages"):
            if fault := refusal or self.fault:
                st.error(literal(fault))
            if self.ignored:
                st.warning("  \n".join(map(literal, self.ignored[:5])))

    def _read(self) -> Query:
        query = address_bar.read()
        given = {key: texts[-1] for key, texts in query.items() if key not in self._own_keys}
        # An address that we wrote is complete, and leaves out what has been cleared.
        return given if {"function", "seed", "evals"} <= given.keys() else self._implied | given

    def _try(self, current: Lesson, changes: Mapping[str, str], restart: bool) -> None:
        lesson = self.typed.changed(current, changes, in_tour="tour" in address_bar.read())
        self.go(lesson, restart)  # first, because the next change may interrupt the recording
        try:
            if not (self.chapter.settings_only or turns.busy()):
                packed(lesson)
        except ValueError:  # a run may still refuse its settings
            self.go(current, restart=False)
            raise
        self.typed.note(lesson, edited=() if "function" in changes else changes)

    def go(
        self, lesson: Lesson, restart: bool = True, view: Mapping[str, str] | None = None
    ) -> None:
        query: dict[str, Any] = lesson.query | dict(view or {})
        if self.chapter.settings_only:
            del query["method"]
        own = {key: texts for key, texts in address_bar.read().items() if key in self._own_keys}
        address_bar.write(own | query)
        self._state.update(link=lesson.link, draft={}, fault=None)
        if restart:
            self._state["restart"] = secrets.token_hex(8)
