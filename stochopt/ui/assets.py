"""Serves the player's modules and plotly.js from the installed packages, with no network."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from stochopt.replay.export import page

PLAYER = page.PLAYER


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


@cache
def _folders() -> dict[str, tuple[str, str]]:
    """A name changes with its contents, so that browsers can cache them for good."""
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(PLAYER.rglob("*.*"))))
    return {
        "player": (f"player_{digest.hexdigest()[:10]}", str(PLAYER)),
        "plotly": (f"plotly_{version('plotly')}", str(page.plotly_folder())),
    }
