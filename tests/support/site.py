"""The static site as a student uses it, and its runs beside the app's."""

import base64
import json
import zlib
from math import prod

import numpy as np

from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import all_pages
from stochopt.screen.elements import Field, flattened
from stochopt.screen.sidebar import sidebar
from stochopt.site.view import View

LIVE = {
    slug: page
    for slug, page in all_pages().items()
    if isinstance(page, Chapter) and not (page.needs or page.settings_only)
}
_ASK = """async (request) => {
  const { engine } = document.body.lesson;
  await engine.ready;
  return JSON.stringify(await engine.ask({ edits: [], has: [], ...request }));
}"""


def settle(page):
    """Waits until Python has started, and every change is on show."""
    page.wait_for_selector("body[aria-busy=false]", state="attached")


def ask(page, slug, bar, **request):
    """Any page's Python can answer for any chapter."""
    return json.loads(page.evaluate(_ASK, {"slug": slug, "bar": bar, **request}))


def drawn_edits(chapter, bar, rng, count=5):
    """Changes of the sidebar's menus, switches and sliders, as a hand would make them."""
    view, edits = View(chapter, bar), []
    for _ in range(count):
        fields = [
            each
            for each in flattened(sidebar(view.address(records=False)))
            if isinstance(each, Field)
            and each.widget not in ("text", "several")
            and each.key != "setting_preset"
        ]
        field = fields[rng.integers(len(fields))]
        if field.span:
            low, high, step = field.span
            value = round(low + step * int(rng.integers(min((high - low) / step, 999) + 1)), 9)
        else:
            value = str(rng.choice([*field.choices])) if field.choices else not field.value
        edits.append([field.key, value])
        view.edit(field.key, value, records=False)
    return edits


def natively(chapter, bar, edits):
    view = View(chapter, bar)
    for k, each in enumerate(edits, 1):
        view.edit(*each, records=k == len(edits))
    shown = view.shown()
    return shown, json.loads(view.runs[shown["stage"]["run"]].json)


def difference(ours, theirs):
    """How two payloads' steps or evaluations differ by more than rounding, if they do."""
    (a, steps_a), (b, steps_b) = map(_read, (ours, theirs))
    if (ours["shots"], steps_a) != (theirs["shots"], steps_b):
        return "steps"
    # A slope from finite differences magnifies a rounding error by 10⁸.
    close = len(a) == len(b) and np.allclose(a, b, rtol=1e-4, atol=1e-5, equal_nan=True)
    return None if close else "evaluations"


def _read(payload):
    """The evaluated points with their values, and each frame's kind of step."""
    data, count = zlib.decompress(base64.b64decode(payload["tape"])), payload["numbers"]
    numbers, columns = np.frombuffer(data, "<f8", count), np.frombuffer(data[8 * count :], "<u4")
    writes, frames = np.split(columns, [payload["writes"]])
    slots = payload["slots"]
    sizes = [prod(shape) if n < 0 else n * (1 + prod(shape[1:])) for _, shape, n, _ in slots]
    wanted = np.array([name in ("trial", "f_trial") for name, *_ in slots])
    evaluations = numbers[wanted[writes].repeat(np.take(sizes, writes))]
    assert len(evaluations)
    return evaluations, frames.reshape(3, -1)[1].tolist()
