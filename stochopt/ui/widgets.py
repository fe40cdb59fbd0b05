"""Widgets made from declared options. Each shows a setting's text, and reports new text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from stochopt.engine.options import Spec, as_text
from stochopt.ui.reconnect import keys_in_browser
from stochopt.ui.shell import visit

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


@dataclass(frozen=True)
class Form:
    """Settings as text, and what to do when the user changes one."""

    values: Mapping[str, str]
    change: Callable[[dict[str, str]], None]
    prefix: str = "setting"

    def draw(
        self,
        widget: Callable[..., Any],
        name: str,
        shown: Any,
        label: str,
        *arguments: Any,
        convert: Callable[[Any], dict[str, str]] | None = None,
        **style: Any,
    ) -> None:
        """A widget that shows `shown`, and reports a change of `name`."""
        key, holds = _key(f"{self.prefix}_{name}", shown)

        def changed() -> None:
            if key == _current_key(f"{self.prefix}_{name}"):
                value = st.session_state[key]
                self.change(convert(value) if convert else {name: as_text(value)})

        # A value that is set goes back to the browser, and would undo what was done meanwhile.
        if not holds:
            st.session_state[key] = shown
        if shown is None or holds:  # Streamlit objects to being given both
            style |= _default(widget.__name__, shown, arguments)
        widget(label, *arguments, key=key, on_change=changed, **style)

    def text(self, name: str, label: str, **arguments: Any) -> None:
        self.draw(st.text_input, name, self.values.get(name, ""), label, **arguments)

    def option(self, spec: Spec, titles: Mapping[str, str] | None = None) -> None:
        """`titles` are for choices that are not to be shown as a link spells them."""
        try:
            value = spec.read(self.values[spec.name])
        except ValueError:
            self.text(spec.name, spec.label, help=spec.help)  # so that a refused text can be mended
            return
        if spec.kind == "bool":
            self.draw(st.toggle, spec.name, value, spec.label, help=spec.help)
        elif spec.kind == "choice":
            short = len("".join(spec.choices)) + 4 * len(spec.choices) <= 27
            widget: Any = st.segmented_control if short else st.selectbox
            layout: dict[str, Any] = {"required": True, "width": "stretch"} if short else {}
            layout["format_func"] = lambda choice: (titles or {}).get(choice, choice)
            self.draw(widget, spec.name, value, spec.label, spec.choices, help=spec.help, **layout)
        elif spec.kind == "choices":
            self.draw(
                st.multiselect,
                spec.name,
                list(value),
                spec.label,
                list(dict.fromkeys([*spec.choices, *value])),
                help=spec.help,
                accept_new_options=bool(spec.own),
            )
        elif spec.stops:
            stops = sorted({*spec.stops, value} - {None}) + [None] * spec.optional
            self.draw(
                st.select_slider,
                spec.name,
                as_text(value),
                spec.label,
                [as_text(stop) for stop in stops],
                format_func=lambda text: "auto" if text == "none" else text,
                help=spec.help,
            )
        elif spec.slider and value is not None and not spec.optional:
            number = int if spec.kind == "int" else float
            low, high, step = map(number, spec.slider)
            # A link may hold a valid value that lies beyond the slider's usual range.
            low, high, value = min(low, value), max(high, value), number(value)
            style: dict[str, Any] = {"step": step, "format": "%d" if number is int else "%g"}
            self.draw(st.slider, spec.name, value, spec.label, low, high, help=spec.help, **style)
        else:
            self.text(spec.name, spec.label, help=spec.help)

    def options(self, options: Any, more: bool) -> None:
        """The widgets of the options that apply: the main ones, or those under More."""
        values = dict(options)
        for spec in options.specs().values():
            if spec.widget and spec.more == more and spec.applies(values):
                self.option(spec)
