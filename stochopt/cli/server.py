"""Runs Streamlit's server, with routes that make a link to a page open sooner."""

from __future__ import annotations

import gc
import signal
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

if TYPE_CHECKING:
    from starlette.types import ASGIApp, Receive, Scope, Send

# Without this, the browser would look for the server under the page's own path, fail, and pause.
_BACKEND_SCRIPT = """<head>
<script>window.__streamlit = {BACKEND_BASE_URL: new URL(".", location).href}</script>"""


class BasePath:
    """Serves the app under a base path too, so that a proxy may pass that on or strip it."""

    def __init__(self, app: ASGIApp, base: str, pages: list[str]) -> None:
        self.app, self.base, self.pages = app, base, pages

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        from starlette.responses import RedirectResponse

        app, path = self.app, scope.get("path", "")
        if self.base and path.startswith(f"{self.base}/"):
            scope = {**scope, "path": (path := path.removeprefix(self.base))}
        # The page's files are found relative to its address, so the last slash matters.
        if scope["type"] == "http" and path == self.base and path not in self.pages:
            app = RedirectResponse(quote(f"{path}/"))
        elif scope["type"] == "http" and path.endswith("/") and path[:-1] in self.pages:
            query = scope["query_string"].decode("latin-1")
            app = RedirectResponse(f"..{path[:-1]}{'?' * bool(query)}{query}")
        await app(scope, receive, send)


def run(
    script: Path, settings: dict[str, Any], base_path: str, on_start: Callable[[], object]
) -> None:
    """`base_path`, such as `/course`, is where a proxy shows the app. It is empty for the root."""
    import streamlit as st  # the other commands start without it
    from starlette.middleware import Middleware
    from starlette.responses import HTMLResponse
    from starlette.routing import Route
    from streamlit import net_util

    index = (Path(st.__file__).parent / "static" / "index.html").read_text(encoding="utf-8")
    page = index.replace("<head>", _BACKEND_SCRIPT, 1)

    async def answer(_: object) -> HTMLResponse:
        return HTMLResponse(page, headers={"Cache-Control": "no-cache"})

    @asynccontextmanager
    async def lifespan(_: st.App) -> AsyncIterator[None]:
        on_start()
        yield

    routes = [Route(f"/{file.stem}", answer) for file in script.with_name("pages").glob("*.py")]
    # For an origin that it does not know, Streamlit would ask a site on the internet for this
    # machine's address. No setting turns that off.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    # The server raises this signal again once it has stopped, which would skip all tidying up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    # At the default of 700, collections stop a busy server for 0.3 s in every five seconds.
    gc.set_threshold(20_000)
    sys.argv = [str(script)]  # Streamlit looks for its configuration beside this
    middleware = [Middleware(BasePath, base_path, [route.path for route in routes])]
    st.App(script, routes=routes, middleware=middleware, lifespan=lifespan).run(config=settings)
