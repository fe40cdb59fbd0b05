"""Every chapter at its defaults, in headless Chromium: frame rate, delays and bytes.

python -m benchmarks.playback [SLUG …]
"""

import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import psutil

from benchmarks.bare_page import bare_page_milliseconds
from stochopt.lessons.course import chapters
from stochopt.lessons.lesson import resolve
from stochopt.lessons.run_cache import packed
from tests.support.browser import Visitor, chromium, serve

SECONDS = 2

FRAME_RATE = """async (player, [pace, speed, seconds]) => {
  let pictures = 0;
  const count = () => pictures++;
  player.transport.seek(0);
  player.addEventListener("draw", count);
  const began = performance.now();
  player.transport.set({ pace, speed, playing: true });
  while (player.transport.playing && performance.now() - began < 1000 * seconds) {
    await new Promise((resume) => setTimeout(resume, 20));
  }
  const rate = (1000 * pictures) / (performance.now() - began);
  player.removeEventListener("draw", count);
  player.transport.set({ pace: 0, speed: 1, playing: false });
  return rate;
}"""
STEP = """(player) => new Promise((resolve) => {
  const began = performance.now();
  const painted = () => setTimeout(() => resolve(performance.now() - began));
  player.addEventListener("draw", painted, { once: true });
  player.transport.step(1);
})"""
WATCH_FOR_NEW_RUN = """(player) => {
  window.waited = new Promise((resolve) => {
    let began;
    addEventListener("keydown", () => (began = performance.now()), { once: true, capture: true });
    const drawn = () => resolve(performance.now() - began);
    const loaded = () => player.addEventListener("draw", drawn, { once: true });
    player.addEventListener("load", loaded, { once: true });
    setTimeout(resolve, 10000, NaN);
  });
}"""


def slider_milliseconds(visitor: Any) -> float:
    """From a key press on a control to the first picture of a run that nobody has asked for yet."""
    seed = visitor.sidebar.get_by_role("spinbutton", name="Seed")
    control = visitor.sidebar.get_by_role("slider").or_(seed).first
    waits = []
    for _ in range(3):
        visitor.rest().evaluate(WATCH_FOR_NEW_RUN)
        control.press("ArrowUp")
        waits.append(visitor.page.evaluate("window.waited"))
    return float(statistics.median(waits))


def server_milliseconds(server: psutil.Process, action: Callable[[], Any]) -> tuple[float, Any]:
    """The server's processor time during the action, and what the action returns."""
    before = sum(server.cpu_times()[:2])
    result = action()
    return 1000 * (sum(server.cpu_times()[:2]) - before), result


def measure(visitor: Any, server: psutil.Process, slug: str, bare: float) -> list[str]:
    visitor.open(slug).rest()
    steps = [visitor.rest().evaluate(STEP) for _ in range(7)]
    time.sleep(0.5)
    plays = ([0, 1, SECONDS], [2, 2, SECONDS])
    busy, rates = server_milliseconds(
        server, lambda: [visitor.evaluate(FRAME_RATE, p) for p in plays]
    )
    visitor.seek(0)
    wait = slider_milliseconds(visitor)
    return [
        chapters()[slug].title,
        " / ".join(f"{rate:.0f}" for rate in rates),
        f"{busy:.0f}",
        f"{statistics.median(steps):.0f} / {max(steps):.0f}",
        f"{wait:.0f} ({wait / bare:.1f}×)",
        f"{len(packed(resolve(chapters()[slug], {})).json) / 1000:.0f}",
    ]


def main(slugs: list[str]) -> None:
    with chromium() as browser:
        bare = bare_page_milliseconds(browser)
        print(f"A bare Streamlit page redraws a contour plot in {bare:.0f} ms.", flush=True)
        with serve() as server:
            visitor, process = Visitor(browser, server.url), psutil.Process(server.pid)
            visitor.open("blind_search").rest()
            idle, _ = server_milliseconds(process, lambda: time.sleep(2 * SECONDS))
            print(f"With a lesson paused, the server uses {idle:.0f} ms in {2 * SECONDS} s.\n")
            print("| Chapter | Frames a second | Server ms | Step ms | Slider ms | kB |")
            print("|---" * 6 + "|")
            for slug in slugs or chapters():
                row = measure(visitor, process, slug, bare)
                print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
