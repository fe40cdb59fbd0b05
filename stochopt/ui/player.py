"""Mounts the browser's player in a page."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import packed
from stochopt.screen.sliders import slide, sliders
from stochopt.ui import assets
from stochopt.ui.qr import qr_code
from stochopt.ui.shell import public_page, visit
from stochopt.ui.tour import TourHost

_HOST = Path(__file__).with_name("player.js")


def player(
    host: TourHost,
    frame: int = 0,
    pace: int | None = None,
    on_pick: Callable[[float, float], None] | None = None,
    calls_back: bool = False,
) -> None:
    """A new run keeps the viewer's place. A restart, or a new method or function, goes to `frame`.

    With `calls_back`, the page is run again once the picture is up.
    """

    def picked() -> None:
        if on_pick and (point := st.session_state.get("player", {}).get("pick")):
            on_pick(float(point[0]), float(point[1]))

    def slid() -> None:
        moved = st.session_state.get("player", {}).get("slide")
        if isinstance(moved, dict) and isinstance(values := moved.get("values"), dict):
            visit()["slid"] = moved.get("number")
            slide(host.address, values)

    lesson = host.address.lesson
    data: dict[str, Any] = {
        "subject": f"{lesson.query['method']} {lesson.query['function']}",
        "restart": host.address.restart_token,
        "news": host.news,
        "lesson": {
            "chapter": lesson.chapter.slug,
            "settings": list(lesson.changed_settings.items()),
        },
        "sliders": sliders(host.address),
        "slid": visit().get("slid"),
        "frame": frame,
        "pace": pace,
        "link": f"{public_page(lesson.chapter.slug)}?{urlencode(lesson.query)}",
    }
    # It stays set for the visit, since a message that the browser has had is not sent again.
    data |= {"picks": on_pick is not None, "callsBack": visit().setdefault("back", calls_back)}
    # The browser completes the link, since only it knows the frame on show.
    if isinstance(link := st.session_state.get("player", {}).get("link"), str):
        data["qr"] = {"link": link, "image": qr_code(link)}
    _mount(
        "player",
        lesson,
        data,
        on_pick_change=picked,
        on_slide_change=slid,
        on_link_change=lambda: None,
        on_drawn_change=lambda: None,
        on_tour_change=lambda: host.serve("player"),
    )


def preview(key: str, lesson: Lesson, height: int) -> None:
    """The landscape alone, with the run playing in a loop."""
    _mount(key, lesson, {"subject": key, "frame": 0, "height": height})


def _mount(key: str, lesson: Lesson, data: dict[str, Any], **callbacks: Any) -> None:
    run = packed(lesson)
    head = json.dumps(data | {"id": run.id, "assets": assets.addresses()})
    # Streamlit passes bytes on as they are. Anything else it would encode twice on every rerun.
    assets.component(_HOST)(key=key, data=f"{head}\n{run.json}".encode(), **callbacks)
