"""The static site: its sliders beside a bare Streamlit page's, its runs beside the app's, its load.

    python -m benchmarks.site FOLDER [sliders | runs | load]

FOLDER holds the site. The load needs nginx, which is started on 127.0.0.1.
"""

import asyncio
import resource
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import psutil

from benchmarks.bare_page import bare_page_milliseconds
from tests.support.browser import QUIET, Visitor, chromium, find_browser
from tests.support.site import LIVE, ask, difference, drawn_edits, natively, settle

SLUG, VISITORS, CHANGES, DRAWS = "differential_evolution", 1000, 200, 10
SLIDER = "#settings input[type=range]:visible"
NUDGE = """async (input, up) => {
  const player = document.querySelector(".so-player");
  const [before, began] = [player.dataset.run, performance.now()];
  up ? input.stepUp() : input.stepDown();
  input.dispatchEvent(new Event("input"));
  while (player.dataset.run === before && performance.now() < began + 20000)
    await new Promise(requestAnimationFrame);
  return performance.now() - began;
}"""
PLAY_WHILE_RECORDING = """async (input) => {
  const { player } = document.querySelector(".so-player");
  player.transport.set({ playing: true });
  let [frames, began] = [0, performance.now()];
  while (performance.now() < began + 4000) {
    if (document.body.ariaBusy === "false") {
      if (input.value === input.max) input.value = input.min;
      input.stepUp();
      input.dispatchEvent(new Event("input"));
    }
    await new Promise(requestAnimationFrame);
    frames++;
  }
  return (1000 * frames) / (performance.now() - began);
}"""
NGINX = """daemon off; pid nginx.pid; worker_rlimit_nofile 8192;
events {{ worker_connections 4096; }}
http {{
  types {{ text/html html; text/css css; text/javascript js; }}
  sendfile on;
  log_format sent '$bytes_sent $request_uri';
  server {{ listen 127.0.0.1:{port} backlog=2048; root {root}; access_log sent.log sent; }}
}}"""


def sliders(browser: Any, site: Path) -> None:
    bare, medians = bare_page_milliseconds(browser), []
    visitor = Visitor(browser, site.as_uri())
    for slug in LIVE:
        settle(page := visitor.goto(f"{slug}.html").page)
        slider, waits = page.locator(SLIDER).first, []
        up = slider.evaluate("each => each.value - each.min < each.max - each.value")
        for _ in range(3):
            page.wait_for_timeout(700)
            waits.append(slider.evaluate(NUDGE, up))
        medians.append(np.median(waits))
        print(f"{slug}: {medians[-1]:.0f} ms", flush=True)
    middle = np.median(medians)
    print(f"Median {middle:.0f} ms; the bare page {bare:.0f} ms; ratio {middle / bare:.2f}")

    settle(page := visitor.goto(f"{SLUG}.html").page)
    rate = page.locator("#setting_F").evaluate(PLAY_WHILE_RECORDING)
    print(f"{rate:.0f} frames a second while runs are made without a pause")
    visitor.close()

    settle(page := Visitor(browser, site.as_uri()).goto(f"{SLUG}.html").page)
    page.wait_for_timeout(3000)
    before = tab_megabytes(page)
    for seed in range(CHANGES):
        page.evaluate("seed => document.body.lesson.edit('setting_seed', seed)", seed + 10)
        settle(page)
    print(f"The tab: {before:.0f} MB, and {tab_megabytes(page):.0f} MB after {CHANGES} changes")


def tab_megabytes(page: Any) -> float:
    """What the page's and the sandbox's processes alone hold."""
    page.request_gc()
    children = psutil.Process().children(recursive=True)
    tab = [each for each in children if "--type=renderer" in " ".join(each.cmdline())]
    return sum(each.memory_full_info().uss for each in tab) / 1e6


def runs(browser: Any, site: Path) -> None:
    settle(page := Visitor(browser, site.as_uri()).goto(f"{SLUG}.html").page)
    rng, found = np.random.default_rng(2), Counter[str]()
    for slug, chapter in LIVE.items():
        for _ in range(DRAWS):
            shown, run = natively(chapter, {}, edits := drawn_edits(chapter, {}, rng))
            answer = ask(page, slug, {}, edits=edits)
            same = answer["view"]["query"] == shown["query"]
            differs = difference(run, *answer["runs"].values()) if same else "settings"
            found[differs or "nothing"] += 1
            if differs:
                print(f"The {differs} differ: {shown['name']}", flush=True)
    print(f"At the chapters' own budgets, what differed: {dict(found)}")


@contextmanager
def nginx(site: Path) -> Iterator[tuple[int, Path]]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "nginx.conf").write_text(NGINX.format(port=port, root=site))
        with subprocess.Popen(
            ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        ) as server:
            time.sleep(1)
            try:
                yield port, Path(folder) / "sent.log"
            finally:
                server.terminate()


def load(browser: Any, site: Path) -> None:
    resource.setrlimit(resource.RLIMIT_NOFILE, (8192, 8192))
    with nginx(site) as (port, log), tempfile.TemporaryDirectory() as profile:
        # A private window's cache takes no large file.
        program = find_browser(SimpleNamespace(chromium=browser.browser_type))
        own = browser.browser_type.launch_persistent_context(
            profile, executable_path=program, args=QUIET
        )
        page, visits = own.new_page(), []
        for name, slug in (("First visit", SLUG), ("Second visit", SLUG), ("Next chapter", "soma")):
            log.write_text("")
            page.goto("about:blank")
            page.goto(f"http://127.0.0.1:{port}/{slug}.html")
            settle(page)
            page.wait_for_timeout(3000)
            visits.append([line.split() for line in log.read_text().splitlines()])
            print(f"{name}: {sum(int(size) for size, _ in visits[-1]) / 1e6:.2f} MB")
        own.close()
        began = time.perf_counter()
        failed = failed_visits(port, [path for _, path in visits[0]])
        seconds = time.perf_counter() - began
        print(f"{VISITORS} first visits at once: {failed} failed, in {seconds:.0f} s")


def failed_visits(port: int, paths: list[str]) -> int:
    async def visit() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port, limit=2**18)
        for path in paths:
            writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
            head = (await reader.readuntil(b"\r\n\r\n")).decode()
            assert head.startswith("HTTP/1.1 200"), head
            left = int(head.split("Content-Length: ")[1].split()[0])
            while left:
                left -= len(await reader.readexactly(min(left, 2**18)))
        writer.close()

    async def crowd() -> list[Any]:
        return await asyncio.gather(*(visit() for _ in range(VISITORS)), return_exceptions=True)

    # Playwright has this thread's loop.
    with ThreadPoolExecutor(1) as other:
        return sum(each is not None for each in other.submit(asyncio.run, crowd()).result())


if __name__ == "__main__":
    with chromium() as browser:
        for part in (sliders, runs, load):
            if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
                part(browser, Path(sys.argv[1]).resolve())
