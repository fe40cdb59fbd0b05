"""Sends students' code to the lecturer's browser, a few programs at a time, and takes the marks."""

import base64
import hashlib
import zlib
from pathlib import Path

import streamlit as st

from stochopt.assignments.marking import Marking
from stochopt.assignments.marks import Entry, Mark
from stochopt.browser import page, runtime
from stochopt.replay.export.bundle import as_module
from stochopt.ui import assets
from stochopt.ui.write_it import python_packs

AHEAD = 24
_HOST = Path(__file__).with_name("checking.js")


def check_in_browser(marking: Marking) -> None:
    if not (waiting := marking.unchecked()):
        return
    if not runtime.is_fetched() and (failure := runtime.fetch_once()):
        for entry in waiting:
            entry.mark = Mark(None, failure)
        return
    keys = {entry: _key(entry) for entry in waiting}

    def take() -> None:
        marks = st.session_state["checking"].get("marks") or {}
        for entry, key in keys.items():
            if mark := marks.get(key):
                # An exception's message is the student's, and may not even be valid Unicode.
                detail = str(mark["detail"]).encode(errors="replace").decode()
                entry.mark = Mark(mark["passed"], detail, _link(**_program(entry)))

    config = page.config()
    data = {
        "programs": {keys[entry]: _program(entry) for entry in waiting[:AHEAD]},
        "module": f"{assets.serve_files('checkers', _files)}index.js",
        "worker": config["worker"],
        "limit": {name: config[name] for name in ("seconds", "tooSlow")},
        "packs": python_packs(),
    }
    assets.component(_HOST)(key="checking", data=data, on_marks_change=take)


def _program(entry: Entry) -> dict[str, str]:
    assert entry.assignment and entry.hand_in
    return {"exercise": entry.assignment.subject, "code": entry.hand_in.work}


def _key(entry: Entry) -> str:
    """The check is seeded, so the very same program needs it only once."""
    return hashlib.sha256("\n".join(_program(entry).values()).encode()).hexdigest()


def _link(exercise: str, code: str) -> str:
    """What follows # never leaves the browser. `workbench/files.js` reads it."""
    packed = base64.b64encode(zlib.compress(code.encode())).decode()
    return f"write_it?exercise={exercise}#code={packed}"


def _files() -> dict[str, bytes]:
    return {"index.js": as_module("browser/checkers.js").encode()}
