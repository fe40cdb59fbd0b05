"""Serves the player, as one file, and plotly.js from the installed packages, with no network."""

import hashlib
import threading
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from stochopt.replay.export import page
from stochopt.replay.export.bundle import as_module

PLAYER = page.PLAYER
_writing = threading.Lock()


def addresses() -> dict[str, str]:
    """Where the browser finds them, relative to the page. Call it during a script run."""
    # A component that is declared and never mounted is a folder that Streamlit serves.
    served = {
        key: declare_component(name, path=path).name for key, (name, path) in _folders().items()
    }
    return {
        "player": f"component/{served['player']}/",
        "plotly": f"component/{served['plotly']}/plotly.min.js",
    }


def component(script: Path) -> Any:
    """A component that runs a module of this package, with the player's styles."""
    return st.components.v2.component(
        f"stochopt_{script.stem}",
        js=_read(script),
        css=page.styles(),
        isolate_styles=False,  # Plotly's layout breaks in a shadow root
    )


@cache
def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _folders() -> dict[str, tuple[str, str]]:
    """A name changes with its contents, so that browsers can cache them for good."""
    with _writing:  # visitors who arrive together must not each make a folder
        name, folder, code = _player()
        # A system may clear out its temporary files while a server runs.
        if not (file := Path(folder.name) / "index.js").exists():
            file.parent.mkdir(exist_ok=True)
            file.write_text(code, encoding="utf-8")
    return {"player": (name, folder.name), "plotly": _plotly()}


@cache
def _player() -> tuple[str, TemporaryDirectory[str], str]:
    code = as_module("player/index.js")
    digest = hashlib.sha256(code.encode()).hexdigest()[:10]
    return f"player_{digest}", TemporaryDirectory(prefix="stochopt-"), code


@cache
def _plotly() -> tuple[str, str]:
    return f"plotly_{version('plotly')}", str(page.plotly_folder())
