"""Serves the player, as one file, and plotly.js from the installed packages, with no network."""

import hashlib
import threading
from collections.abc import Callable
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
    plotly = serve_folder(_plotly_name(), page.plotly_folder())
    return {"player": serve_files("player", _player), "plotly": f"{plotly}plotly.min.js"}


def serve_folder(name: str, folder: Path) -> str:
    """The name must change with the contents, since browsers cache them for good."""
    # A component that is declared and never mounted is a folder that Streamlit serves.
    return f"component/{declare_component(name, path=str(folder)).name}/"


def serve_files(name: str, make: Callable[[], dict[str, bytes]]) -> str:
    with _writing:  # visitors who arrive together must not each make a folder
        digest, folder, files = _made(make)
        for file, contents in files.items():
            # A system may clear out its temporary files while a server runs.
            if not (path := Path(folder.name) / file).exists():
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(contents)
    return serve_folder(f"{name}_{digest}", Path(folder.name))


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
def _made(
    make: Callable[[], dict[str, bytes]],
) -> tuple[str, TemporaryDirectory[str], dict[str, bytes]]:
    files = make()
    digest = hashlib.sha256(b"".join(files.values())).hexdigest()[:10]
    return digest, TemporaryDirectory(prefix="stochopt-"), files


def _player() -> dict[str, bytes]:
    return {"index.js": as_module("player/index.js").encode()}


@cache
def _plotly_name() -> str:
    return f"plotly_{version('plotly')}"
