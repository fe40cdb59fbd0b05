"""The whole player and one run in a single HTML page, which needs no server and no network."""

import base64
import json
import posixpath
import re
import zlib
from functools import cache
from html import escape
from importlib.util import find_spec
from pathlib import Path

PLAYER = Path(__file__).parents[2] / "player"
NOTEBOOK_HEIGHT = 620

_ENTRY = "shell/page.js"
_IMPORT = re.compile(r'(\bfrom |\bimport\(?\s*)"(\.[^"]+)"')
_COMMENT = re.compile(r"^\s*/\*\*.*?\*/", re.MULTILINE | re.DOTALL)


def page(run: str, title: str, plotly: bool = True) -> str:
    """`run` is a payload as JSON. Without Plotly the page is far smaller, and has no hover."""
    # Within a script, only "<" could end the element early.
    safe = run.replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>{styles()}{_read("shell/page.css")}</style>
<script type="importmap">{_import_map()}</script>
</head>
<body>
<main><h1>{escape(title)}</h1><noscript>The player needs JavaScript.</noscript></main>
<script type="application/json" id="run">{safe}</script>
<script type="text/plain" id="plotly">{_packed_plotly() if plotly else ""}</script>
<script type="module">import "stochopt/{_ENTRY}";</script>
</body>
</html>
"""


def notebook_frame(run: str, title: str) -> str:
    """A frame keeps the player's keys, styles and modules from the notebook and other players."""
    return (
        f'<iframe title="{escape(title)}" srcdoc="{escape(page(run, title, plotly=False))}" '
        f'allowfullscreen style="width: 100%; height: {NOTEBOOK_HEIGHT}px; border: 0"></iframe>'
    )


@cache
def styles() -> str:
    return "".join(map(_read, ("shell/player.css", "tools/tools.css", "tour/tour.css")))


def plotly_folder() -> Path:
    """Where the installed Plotly keeps plotly.min.js. Importing it would take longer."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "package_data"


@cache
def _packed_plotly() -> str:
    script = (plotly_folder() / "plotly.min.js").read_bytes()
    return base64.b64encode(zlib.compress(script)).decode()


@cache
def _import_map() -> str:
    """Each module as a data address. Nothing is relative to one, so imports go by name.

    An import of a file that is not there fails here, and not in somebody's slides.
    """
    addresses: dict[str, str] = {}

    def add(file: str) -> str:
        name = f"stochopt/{file}"
        if name not in addresses:
            addresses[name] = ""

            def by_name(match: re.Match[str]) -> str:
                imported = posixpath.normpath(posixpath.join(posixpath.dirname(file), match[2]))
                return f'{match[1]}"{add(imported)}"'

            code = _IMPORT.sub(by_name, _COMMENT.sub("", _read(file)))
            source = base64.b64encode(code.encode()).decode()
            addresses[name] = f"data:text/javascript;base64,{source}"
        return name

    add(_ENTRY)
    return json.dumps({"imports": addresses})


def _read(file: str) -> str:
    return (PLAYER / file).read_text(encoding="utf-8")
