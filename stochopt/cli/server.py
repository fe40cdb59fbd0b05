"""Runs Streamlit's server, with routes that make a link to a page open sooner."""

import gc
import signal
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

# Without this, the browser would look for the server under the page's own path, fail, and pause.
_BACKEND_SCRIPT = """<head>
<script>window.__streamlit = {BACKEND_BASE_URL: new URL(".", location).href}</script>"""


def run(script: Path, settings: dict[str, Any], on_start: Callable[[], object]) -> None:
    import streamlit as st  # the other commands start without it
    from starlette.responses import HTMLResponse
    from starlette.routing import Route

    index = (Path(st.__file__).parent / "static" / "index.html").read_text(encoding="utf-8")
    page = index.replace("<head>", _BACKEND_SCRIPT, 1)

    async def answer(_: object) -> HTMLResponse:
        return HTMLResponse(page, headers={"Cache-Control": "no-cache"})

    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        on_start()
        yield

    routes = [Route(f"/{file.stem}", answer) for file in script.with_name("pages").glob("*.py")]
    # The server raises this signal again once it has stopped, which would skip all tidying up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    # At the default of 700, collections stop a busy server for 0.3 s in every five seconds.
    gc.set_threshold(20_000)
    sys.argv = [str(script)]  # Streamlit looks for its configuration beside this
    st.App(script, routes=routes, lifespan=lifespan).run(config=settings)
