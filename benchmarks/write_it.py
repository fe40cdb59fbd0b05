"""The page Write it, beside a bare Streamlit page that redraws a contour plot.

python -m benchmarks.write_it
"""

from contextlib import ExitStack
from typing import Any

import numpy as np

from benchmarks.bare_page import bare_page_milliseconds, bare_server
from benchmarks.first_picture import PLOT, seconds
from stochopt.exercises.catalogue import EXERCISES
from tests.support.browser import Visitor, chromium, serve
from tests.support.writing import Student

ROUNDS = 5
READY = 'document.querySelector(".so-bench[data-ready]")'
PRESS = """async (name) => {
  const bench = document.querySelector(".so-bench");
  const began = performance.now();
  [...bench.querySelectorAll("button")].find((each) => each.textContent === name).click();
  do await new Promise(requestAnimationFrame);
  while (bench.dataset.busy === "true");
  return performance.now() - began;
}"""


def milliseconds(page: Any, button: str) -> float:
    waits = []
    for _ in range(3):
        page.wait_for_timeout(1200)  # Plotly draws at rest, as it would while a student types
        waits.append(page.evaluate(PRESS, button))
    return float(np.median(waits))


def main() -> None:
    with ExitStack() as stack:
        browser = stack.enter_context(chromium())
        bare, app = (stack.enter_context(each).url for each in (bare_server(), serve()))
        pages = ((bare, PLOT), (f"{app}/write_it", READY))
        times = np.array([[seconds(browser, *each) for each in pages] for _ in range(ROUNDS + 1)])
        plot, ready = times[1:].T
        print(
            f"Ready after {np.median(ready):.2f} s; the bare page's plot after "
            f"{np.median(plot):.2f} s; ratio {np.median(ready / plot):.2f} (target 2)"
        )
        slider = bare_page_milliseconds(browser)
        print(f"The bare page's slider: {slider:.0f} ms")
        page = Visitor(browser, app).goto("write_it").page
        for exercise in EXERCISES.values():
            page.get_by_label("Exercise").select_option(exercise.id)
            student = Student(page).write(exercise.skeleton).press("Check")
            failing = page.evaluate(PRESS, "Check")
            student.write(exercise.answer)
            passing, run = page.evaluate(PRESS, "Check"), milliseconds(page, "Run")
            print(
                f"{exercise.id}: Run {run:.0f} ms ({run / slider:.2f} times the slider); "
                f"Check {passing:.0f} ms for the answer, {failing:.0f} ms for the skeleton"
            )


if __name__ == "__main__":
    main()
