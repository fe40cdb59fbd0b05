"""Streamlit's widgets, made to show a setting and only to propose changes to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from stochopt.engine.options import Spec
from stochopt.screen import form
from stochopt.screen.elements import Field, Markdown
from stochopt.ui.reconnect import keys_in_browser
from stochopt.ui.shell import literal, visit

_NOTHING = object()


def _key(name: str, shown: Any) -> tuple[str, bool]:
    """The widget's key, and whether it holds `shown` already.

    A widget that something else has changed is made anew. Otherwise a message that is already on
    its way would report the old value as an edit.
    """
    known: dict[str, tuple[int, Any]] = visit().setdefault("widgets", {})
    version, before = known.get(name) or (_version_in_browser(name), shown)
    held = st.session_state.get(f"{name}_{version}", _NOTHING)
    version += held == before and shown != before
    known[name] = version, shown
    return f"{name}_{version}", held == shown


def _version_in_browser(name: str) -> int:
    """A resumed session goes on with the old one's keys, or it would not hear the widgets."""
    keys = (key.rpartition("_") for key in keys_in_browser())
    versions = [int(tail) for head, _, tail in keys if head == name and tail.isdecimal()]
    return max(versions) + visit().get("disowned", False) if versions else 0


def disown_widgets() -> None:
    """If a session is being resumed, the widgets start from the page, not from the browser."""
    visit()["disowned"] = True


def _current_key(name: str) -> str:
    version, _ = visit().get("widgets", {}).get(name, (0, None))
    return f"{name}_{version}"


def _default(widget: str, shown: Any, arguments: tuple[Any, ...]) -> dict[str, Any]:
    """What the browser starts from when it draws a widget late, as in a closed popover."""
    if widget in ("selectbox", "radio"):
        options = list(arguments[0])
        return {"index": options.index(shown) if shown in options else None}
    return {"default" if widget in ("segmented_control", "multiselect") else "value": shown}


def _draw(
    widget: Callable[..., Any],
    name: str,
    shown: Any,
    change: Callable[[Any], None],
    label: str,
    *arguments: Any,
    **style: Any,
) -> None:
    key, holds = _key(name, shown)

    def changed() -> None:
        if key == _current_key(name):
            change(st.session_state[key])

    # A value that is set goes back to the browser, and would undo what was done meanwhile.
    if not holds:
        st.session_state[key] = shown
    if shown is None or holds:  # Streamlit objects to being given both
        style |= _default(widget.__name__, shown, arguments)
    widget(label, *arguments, key=key, on_change=changed, **style)


def draw_field(field: Field) -> None:
    hint, style = field.help, dict[str, Any]()
    style["help"] = hint.text if isinstance(hint, Markdown) else hint and literal(hint)
    style["label_visibility"] = "visible" if field.shows_label else "collapsed"
    arguments: list[Any] = []
    if field.placeholder:
        style["placeholder"] = field.placeholder
    if field.widget in ("menu", "segments", "several", "stops"):
        arguments = [list(field.choices)]
        style["format_func"] = lambda value: field.choices.get(value, value)
    if field.span:
        *arguments, style["step"] = field.span
    widgets: dict[str, tuple[Any, dict[str, Any]]] = {
        "menu": (st.selectbox, {}),
        "segments": (st.segmented_control, {"required": True, "width": "stretch"}),
        "several": (st.multiselect, {"accept_new_options": field.takes_others}),
        "toggle": (st.toggle, {}),
        "slider": (st.slider, {"format": "%d" if isinstance(field.value, int) else "%g"}),
        "stops": (st.select_slider, {}),
        "text": (st.text_input, {}),
        "paragraph": (st.text_area, {}),
        "number": (st.number_input, {}),
    }
    widget, own = widgets[field.widget]
    _draw(widget, field.key, field.value, field.change, field.label, *arguments, **style | own)


@dataclass(frozen=True)
class Form:
    """The form of `screen`, for what only the app has: it draws at once, and takes any widget."""

    values: Mapping[str, str]
    change: Callable[[dict[str, str]], None]
    prefix: str = "setting"

    @property
    def _described(self) -> form.Form:
        return form.Form(self.values, self.change, self.prefix)

    def draw(
        self,
        widget: Callable[..., Any],
        name: str,
        shown: Any,
        label: str,
        *arguments: Any,
        convert: form.Convert | None = None,
        **style: Any,
    ) -> None:
        field = self._described.field("text", name, shown, label, convert)
        _draw(widget, field.key, shown, field.change, label, *arguments, **style)

    def text(self, name: str, label: str, **style: Any) -> None:
        self.draw(st.text_input, name, self.values.get(name, ""), label, **style)

    def option(self, spec: Spec) -> None:
        draw_field(self._described.option(spec))

    def options(self, options: Any, more: bool) -> None:
        for field in self._described.options(options, more):
            draw_field(field)
