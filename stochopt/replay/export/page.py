"""The whole player and one run in a single HTML page, which needs no server and no network."""

import base64
import zlib
from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path

from stochopt.replay.export.bundle import PACKAGE, bundle

PLAYER = PACKAGE / "player"
NOTEBOOK_HEIGHT = 620


def page(run: str, title: str, plotly: bool = True) -> str:
    """`run` is a payload as JSON. Without Plotly the page is far smaller, and has no hover."""
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>{styles()}{_read("shell/page.css")}</style>
</head>
<body>
<main><h1>{escape(title)}</h1><noscript>The player needs JavaScript.</noscript></main>
<script type="application/json" id="run">{in_script(run)}</script>
<script type="text/plain" id="plotly">{packed_plotly() if plotly else ""}</script>
<script>{bundle("player/shell/page.js")};</script>
</body>
</html>
"""


def in_script(json: str) -> str:
    """Within a script, only "<" could end the element early."""
    return json.replace("<", "\\u003c")


def notebook_frame(run: str, title: str) -> str:
    """A frame keeps the player's keys and styles from the notebook and other players."""
    return (
        f'<iframe title="{escape(title)}" srcdoc="{escape(page(run, title, plotly=False))}" '
        f'allowfullscreen style="width: 100%; height: {NOTEBOOK_HEIGHT}px; border: 0"></iframe>'
    )


@cache
def styles() -> str:
    return "".join(map(_read, ("shell/player.css", "tools/tools.css", "tour/tour.css")))


@cache
def plotly_folder() -> Path:
    """Where the installed Plotly keeps plotly.min.js. Importing it would take longer."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "package_data"


@cache
def packed_plotly() -> str:
    script = (plotly_folder() / "plotly.min.js").read_bytes()
    return base64.b64encode(zlib.compress(script)).decode()


def _read(file: str) -> str:
    return (PLAYER / file).read_text(encoding="utf-8")
