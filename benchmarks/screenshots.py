"""Screenshots of pages as a laptop shows them.

    python -m benchmarks.screenshots FOLDER 'differential_evolution?F=0.5@0,40,-1' 'dark:soma@tour'

After the @ come the frames, or `tour` for every state of every stop; a page without one is shot
as it opens. `1024x640:` before a page gives the window another size.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from tests.support.browser import LAPTOP, Visitor, chromium, serve
from tests.support.tours import cut_off, walk


def moments(visitor: Visitor, path: str, frames: str) -> Iterator[str]:
    if frames == "tour":
        yield from walk(visitor, path)
    elif frames:
        visitor.open(path)
        for frame in frames.split(","):
            visitor.seek(int(frame))
            visitor.rest()
            yield frame
    else:
        visitor.goto(path).page.get_by_role("heading").first.wait_for()
        visitor.page.wait_for_timeout(5000)
        yield ""


def main(folder: Path, requests: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with serve() as server, chromium() as browser:
        visitor = Visitor(browser, server.url, reduced_motion="reduce")
        for number, request in enumerate(requests):
            parts = re.fullmatch(r"(dark:)?(?:(\d+)x(\d+):)?([^@]*)@?(.*)", request)
            assert parts is not None
            dark, width, height, path, frames = parts.groups()
            visitor.page.emulate_media(color_scheme="dark" if dark else "light")
            size = {"width": int(width), "height": int(height)} if width else LAPTOP
            visitor.page.set_viewport_size(size)
            for moment in moments(visitor, path, frames):
                file = folder / f"{number}_{path.partition('?')[0]}_{moment}.png"
                visitor.page.screenshot(path=file)
                print(file, *visitor.faults, *cut_off(visitor), flush=True)
        visitor.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
