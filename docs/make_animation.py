"""Makes the README's animation from the running app: python -m docs.make_animation"""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from tests.support.browser import Visitor, chromium, serve
from tests.support.tours import walk

FILE = Path(__file__).with_name("lesson.gif")
WIDTH = 1024


def main() -> None:
    pictures: list[tuple[Image.Image, int]] = []
    with serve() as server, chromium() as browser:
        student = Visitor(browser, server.url, reduced_motion="reduce")

        def shoot(milliseconds: int) -> None:
            student.rest().page.mouse.move(700, 5)
            picture = Image.open(io.BytesIO(student.page.screenshot())).convert("RGB")
            picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
            pictures.append((picture, milliseconds))

        for _ in walk(student, "differential_evolution"):
            shoot(2600)
    frames, durations = zip(*pictures, strict=True)
    # One palette for all, or the flat colours would flicker.
    strip = Image.fromarray(np.vstack(frames))
    palette = strip.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(FILE, save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()
