"""Takes a tour and an exercise in Firefox and in WebKit, the engine of Safari. For Linux.

    python -m benchmarks.browsers SCREENSHOTS [SITE [SLUG …]]

It needs Debian's firefox-esr, webkit2gtk-driver, xvfb and iproute2, and from PyPI marionette_driver
and selenium. SITE is the folder of a static site, which is then checked beside the app. Both
browsers call out when they start, so all runs in a network namespace that has only loopback.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from PIL import ImageGrab

from stochopt.exercises.catalogue import EXERCISES
from tests.support import programs
from tests.support.browser import LAPTOP, serve
from tests.support.tours import CUT_OFF
from tests.support.writing import Student

SECONDS = 300
PROGRAMS = {
    "answer": EXERCISES["de"].answer,
    "faulty": programs.faulty_code("de", "donors repeat"),
    "reaching": Student.reaching_out("APP").replace(
        "mine(f, lower, upper, rng", "de(f, lower, upper, rng, **_"
    ),
    "refused": json.dumps(Student.OUT_OF_REACH),
}
SCRIPT = f"""const cutOff = {CUT_OFF};
const PROGRAMS = {json.dumps(PROGRAMS)};
PROGRAMS.reaching = PROGRAMS.reaching.replaceAll("APP", location.href.replace(/\\/[^/]*$/, ""));
{Path(__file__).with_suffix(".js").read_text(encoding="utf-8")}
check(location.href).catch((error) => ({{faults: [`${{error}}`], rate: 0}})).then(arguments[0]);"""
FRAME = "return [outerWidth - innerWidth, outerHeight - innerHeight]"


class Driver(NamedTuple):
    go: Callable[[str], object]
    check: Callable[[], Any]
    screenshot: Callable[[], bytes]


@contextmanager
def firefox() -> Iterator[Driver]:
    from marionette_driver.marionette import Marionette

    with tempfile.TemporaryDirectory() as profile:
        line = ["firefox-esr", "--headless", "--marionette", "--profile", profile]
        process = subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            client = Marionette("127.0.0.1", socket_timeout=SECONDS)
            client.raise_for_port(60)
            client.start_session()
            client.timeout.script = SECONDS
            wider, higher = client.execute_script(FRAME, sandbox=None)
            client.set_window_rect(width=LAPTOP["width"] + wider, height=LAPTOP["height"] + higher)
            yield Driver(
                client.navigate,
                lambda: client.execute_async_script(SCRIPT, sandbox=None),
                lambda: client.screenshot(format="binary", full=False),
            )
        finally:
            process.terminate()
            process.wait()


@contextmanager
def webkit() -> Iterator[Driver]:
    from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

    options = WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    with WebKitGTK(options, WebKitGTKService("/usr/bin/WebKitWebDriver")) as client:
        client.set_script_timeout(SECONDS)
        wider, higher = client.execute_script(FRAME)
        client.set_window_size(LAPTOP["width"] + wider, LAPTOP["height"] + higher)
        yield Driver(client.get, lambda: client.execute_async_script(SCRIPT), whole_screen)


def whole_screen() -> bytes:
    """Without compositing, WebKit's own screenshot never returns."""
    ImageGrab.grab().save(picture := io.BytesIO(), "PNG")
    return picture.getvalue()


def main(folder: Path, site: Path | None, slugs: list[str]) -> int:
    folder.mkdir(parents=True, exist_ok=True)
    failed = False
    with serve() as server:
        pages = {f"app-{slug}": f"{server.url}/{slug}" for slug in slugs}
        if site:
            files = {slug: site.resolve() / f"{slug}.html" for slug in [*slugs, "index"]}
            pages |= {f"site-{slug}": file.as_uri() for slug, file in files.items()}
        for browser in (firefox, webkit):
            with browser() as driver:
                for name, address in pages.items():
                    driver.go(f"{address}?{'exercise=de' if 'write_it' in name else 'tour=1'}")
                    found = driver.check()
                    (folder / f"{browser.__name__}-{name}.png").write_bytes(driver.screenshot())
                    rate = f" {found['rate']:.0f} frames a second" if "rate" in found else ""
                    print(
                        f"{browser.__name__}, {name}:{rate}",
                        *found["faults"] or ["No fault."],
                        *found.get("notes", ()),
                        sep="\n  ",
                        flush=True,
                    )
                    failed |= bool(found["faults"])
    return failed


if __name__ == "__main__":
    if os.environ.get("STOCHOPT_CUT_OFF") != "1":
        alone = ["unshare", "--net", *["--map-root-user"] * (os.geteuid() != 0)]
        start = 'ip link set lo up && exec xvfb-run -a -s "-screen 0 1600x900x24" "$@"'
        again = [sys.executable, "-m", "benchmarks.browsers", *sys.argv[1:]]
        own = {k: v for k, v in os.environ.items() if not k.lower().endswith("_proxy")}
        line = [*alone, "sh", "-c", start, "sh", *again]
        # With no GPU, WebKit would emulate one, at a third of the speed.
        switches = ("WEBKIT_DISABLE_COMPOSITING_MODE", "WEBKIT_SKIA_ENABLE_CPU_RENDERING")
        own |= dict.fromkeys(("STOCHOPT_CUT_OFF", *switches), "1")
        sys.exit(subprocess.run(line, env=own).returncode)
    paths = [*map(Path, sys.argv[1:3]), None]
    sys.exit(
        main(Path(sys.argv[1]), paths[1], sys.argv[3:] or ["differential_evolution", "write_it"])
    )
