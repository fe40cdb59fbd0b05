"""Starts the app and a browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
LAPTOP = {"width": 1366, "height": 635}
"""What a browser leaves of a laptop's screen."""
PATIENCE_MS = 60_000
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--disable-quic",
    "--disable-gpu",
    "--disable-software-rasterizer",
]
BROWSERS = [
    "chromium-headless-shell",  # the same engine, for a sixth less work
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
_LAG = """(milliseconds) => {
  const send = (window.sendAtOnce ??= WebSocket.prototype.send);
  WebSocket.prototype.send = function (data) {
    const [copy, due] = [data.slice(), new Promise((go) => setTimeout(go, milliseconds))];
    window.heldBack = Promise.all([window.heldBack, due]).then(() => send.call(this, copy));
  };
}"""

_MOVE = """async (address) => {
  const [title, old] = [document.title, [...document.querySelectorAll(".so-player")]];
  const left = location.pathname;
  history.pushState(null, "", address);
  let crossed = false;
  history.pushState = (...given) => {
    crossed ||= new URL(given[2], location).pathname === left;
    History.prototype.pushState.apply(history, given);
  };
  dispatchEvent(new PopStateEvent("popstate"));
  scrollTo(0, 0);
  const deadline = Date.now() + 60_000;
  while (document.title === title || old.some((player) => player.isConnected)) {
    if (Date.now() > deadline) throw new Error(`The page did not move to ${address}`);
    await new Promise((resume) => setTimeout(resume, 20));
  }
  delete history.pushState;
  return crossed;
}"""
_HOLD = """({ rest }) => {
  rest.load ??= rest.plotly;
  Object.assign(rest, { plotly: undefined, Plotly: null });
}"""
_RELEASE = """({ rest, request }) => {
  rest.plotly = rest.load ?? rest.plotly;
  rest.interrupt();
  if (!request) rest.begin();
}"""
_TRIGGER = """(root, name) => [...root.querySelectorAll("button:not([hidden])")]
  .find((each) => (each.ariaLabel ?? each.textContent) === name).click()"""

expect.set_options(timeout=PATIENCE_MS)


class NoBrowser(Exception):
    pass


class Server(NamedTuple):
    url: str
    pid: int


def find_browser(playwright):
    named = os.environ.get("STOCHOPT_BROWSER")
    candidates = [named] if named else [*BROWSERS, playwright.chromium.executable_path]
    return next(filter(None, map(shutil.which, candidates)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        if not (path := find_browser(playwright)):
            raise NoBrowser(
                "No Chromium or Chrome was found: install one, or set STOCHOPT_BROWSER."
            )
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def serve(
    *arguments,
    command=(sys.executable, "-m", "stochopt", "serve"),
    port_flag="--port",
    cwd=ROOT,
    port=0,
):
    """A cold server on 127.0.0.1: it has answered a health check, but run no page."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with tempfile.TemporaryFile("w+") as log:
        line = [*command, port_flag, str(port), *arguments]
        process = subprocess.Popen(line, cwd=cwd, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while True:
                try:
                    direct.open(f"{url}/_stcore/health", timeout=5).close()
                    break
                except OSError:
                    if process.poll() is not None or time.monotonic() > deadline:
                        log.seek(0)
                        raise RuntimeError(f"The server did not start:\n{log.read()}") from None
                    time.sleep(0.1)
            yield Server(url, process.pid)
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


class Visitor:
    """One browser tab, with the things that a student does in a lesson."""

    def __init__(self, browser, url, **context):
        self.url = url
        self.context = browser.new_context(**{"viewport": LAPTOP, **context})
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.player = self.page.locator(".so-player:has(.so-stage)").first
        self.sentence = self.player.locator("[role=status]")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.thrifty = False
        """Plotly draws only when `rest` asks for it, since each redraw costs about a second."""
        self.faults = []
        """Console errors, and requests that would leave the machine."""
        self.page.on("console", self._on_console)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("request", self._on_request)

    def _on_console(self, message):
        if message.type == "error":
            self.faults.append(f"{message.text} {message.location['url']}")

    def _on_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            self.faults.append(f"A request for {request.url}")

    def goto(self, path="", **query):
        """Loading Streamlit and Plotly takes seconds, so a tab that has them moves as Back does."""
        path = path.removeprefix(f"{self.url}/")
        address = f"{self.url}/{path}{'?' if query else ''}{urlencode(query)}"
        if not (self.page.url.startswith(self.url) and self.page.locator(".stApp").count()):
            self.page.goto(address)
            return self
        for _ in range(2):
            self.answered()
            if urlsplit(address).path == (here := urlsplit(self.page.url).path):
                # A page forgets its visit only when it is left.
                other = "soma" if here == "/blind_search" else "blind_search"
                self._move(f"{self.url}/{other}?evals=1")
            if not self._move(address):
                break
        return self

    def _move(self, address):
        """True if a late rerun of the page that was left has put its own address back."""
        return self.page.evaluate(_MOVE, address)

    def open(self, path, **query):
        """Go to a lesson, and wait for its player."""
        self.goto(path, **query)
        self.player.or_(self.page.get_by_test_id("stException")).first.wait_for()
        assert self.player.count(), self.page.get_by_test_id("stException").inner_text()
        if self.thrifty:
            self.evaluate(_HOLD)
        return self

    def without_plotly(self):
        """The canvas stays, which saves a new tab three seconds."""
        self.page.route("**/plotly.min.js", lambda route: route.fulfill(body=""))
        return self

    def rest(self):
        """Wait until Plotly has drawn the frame."""
        if self.thrifty:
            self.evaluate(_RELEASE)
        expect(self.player).to_have_attribute("data-rests", "")
        if self.thrifty:
            self.evaluate(_HOLD)
        return self

    def press(self, name):
        """A button of the player, wherever it is. The Tools menu is opened if need be."""
        named = f'button:is([aria-label="{name}"], :text-is("{name}"), :has(:text-is("{name}")))'
        shown = self.player.locator(named).filter(visible=True)
        if not shown.count() and self.player.locator(f".so-menu[hidden] {named}").count():
            self.press("Tools")
        shown.click()

    def trigger(self, name):
        """Like `press` without the mouse, whose every move costs the browser a repaint."""
        self.player.evaluate(_TRIGGER, name)

    def pace(self, stepping):
        self.player.locator("[aria-label=Pace]").select_option(stepping)

    def seek(self, frame):
        self.player.locator("[aria-label='Position in the run']").fill(str(frame % self.frames))

    def answered(self):
        """Until a rerun has ended, a widget may stand beside the one that it replaces."""
        expect(self.page.locator(".stApp[data-test-script-state=running]")).to_have_count(0)

    def choose(self, label, option):
        self.answered()
        self.sidebar.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def type(self, label, text):
        self.answered()
        field = self.sidebar.locator(f'input:not([role])[aria-label^="{label}"]')
        field.fill(text)
        field.press("Enter")

    def lag(self, milliseconds):
        """From now on, messages take this long to reach the server."""
        self.page.evaluate(_LAG, milliseconds)

    @contextmanager
    def new_run(self):
        """Wait, after the block, until the player holds another run."""
        before = self.player.get_attribute("data-run")
        yield
        expect(self.player).not_to_have_attribute("data-run", before)
        self.answered()

    def evaluate(self, function, argument=None):
        """Call a JavaScript function with the player, and the argument."""
        call = f"(root, argument) => ({function})(root.player, argument)"
        return self.player.evaluate(call, argument)

    @property
    def frame(self):
        return int(self.player.get_attribute("data-frame"))

    @property
    def frames(self):
        return int(self.player.get_attribute("data-frames"))

    def close(self):
        self.context.close()
