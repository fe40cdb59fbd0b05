"""What the tests of the classroom tools share."""

import json

import numpy as np
from axe_playwright_python.sync_playwright import Axe

from stochopt.engine.showing.roles import LOOKS
from stochopt.lessons.run_cache import packed
from stochopt.replay.export.page import page
from tests.support.node import in_node

PHONE = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
FOR_FILES = {"offline": True, "reduced_motion": "reduce"}
TABLET = PHONE | {"viewport": {"width": 820, "height": 1180}}

_SETTLE = """(player) => new Promise((done) => {
  const check = () => (player.request ? requestAnimationFrame(check) : done());
  requestAnimationFrame(check);
})"""
_PIXEL = """({ landscape: { surface } }, point) => {
  const [x, y] = surface.shown.picture.projection.toPixels(point);
  const { left, top } = surface.root.getBoundingClientRect();
  return [left + x, top + y];
}"""
_DRAWN = """(player, chart) => {
  const { projection, shapes } = (player.charts[chart] ?? player.landscape).surface.shown.picture;
  const data = (xy) => xy.map((v, k) => (k % 2 ? projection.fromY(v) : projection.fromX(v)));
  return shapes.map((shape) => ({ ...shape, xy: data(shape.xy ?? shape.paths?.flat() ?? []) }));
}"""
_OVERFLOWING = """({ root }) =>
  [root, ...root.querySelectorAll(".so-words, .so-side, .so-landscape > .so-legend")]
    .filter((part) => part.scrollHeight > part.clientHeight + 2)
    .map((part) => `${part.className}: ${part.innerText}`)"""


def open_alone(visit, folder, lesson, **context):
    """The lesson's player in a file: far quicker to open than the app, and with no Plotly."""
    text = page(packed(lesson).json, lesson.chapter.title, plotly=False)
    (folder / "run.html").write_text(text, encoding="utf-8")
    visitor = visit(folder.as_uri(), **FOR_FILES | context)
    return settle(visitor.open("run.html"))


def settle(visitor):
    """Wait until nothing moves."""
    visitor.evaluate(_SETTLE)
    return visitor


def pixel_of(visitor, point):
    return settle(visitor).evaluate(_PIXEL, [float(x) for x in point[:2]])


def drawn(visitor, chart=None):
    """The shapes on the landscape or on a chart, each with `xy` in the picture's own units."""
    return settle(visitor).evaluate(_DRAWN, chart)


def labels(visitor, chart=None):
    return [shape["text"] for shape in drawn(visitor, chart) if shape["type"] == "text"]


def named(visitor, name):
    return [shape for shape in drawn(visitor) if shape.get("name") == name]


def ghost(visitor, chart=None):
    """The points of the pinned run's line or front, if it is drawn."""
    grey = [s for s in drawn(visitor, chart) if s["color"] == LOOKS["past"].light]
    lines = [s["xy"] for s in grey if s.get("dash") or s.get("name") == "pinned"]
    return np.reshape(lines[0], (-1, 2)) if lines else None


def overflowing(visitor):
    return settle(visitor).evaluate(_OVERFLOWING)


def findings(visitor, within):
    violations = Axe().run(visitor.page, within).response["violations"]
    return [(each["id"], node["html"][:200]) for each in violations for node in each["nodes"]]


def questions(trace):
    """The frames that can be predicted."""
    shots = enumerate(trace.recorder.frame_shots)
    return (trace.frame(index) for index, shot in shots if index and trace.shots[shot].kind.ask)


def asked_in(lesson):
    """What the player makes of those frames: their choices, and whether each is fair to ask."""
    return in_node("questions", [json.loads(packed(lesson).json)])[0]


def quiz(visitor):
    return visitor.player.locator("[role=group][aria-label=Prediction]")


def answer_rightly(visitor, frame):
    ask = frame.kind.ask
    if ask.point:
        visitor.page.mouse.click(*pixel_of(visitor, frame[ask.point].ravel()))
    else:
        quiz(visitor).get_by_role("button", name=frame.fill(ask.answer), exact=True).click()


def download(visitor, name, folder):
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name=name).click()
    file = folder / started.value.suggested_filename
    started.value.save_as(file)
    return file
