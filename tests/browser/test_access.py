"""The player by keyboard, with less motion, for a screen reader, and by touch."""

import pytest
from playwright.sync_api import expect

from tests.support.classroom import PHONE, TABLET, findings, open_alone, pixel_of, questions, settle
from tests.support.lessons import lesson_of

CRS = "controlled_random_search"
VIEW = "(player) => player.landscape.camera.target"
GLIDES = """(player) => new Promise((done) => {
  player.addEventListener("draw", ({ detail }) => done(Boolean(detail.from)), { once: true });
  player.transport.step(1);
})"""
FOCUS = """() => {
  const { ariaLabel, textContent } = document.activeElement;
  return [ariaLabel ?? textContent, getComputedStyle(document.activeElement).outlineStyle];
}"""
SMALL_OR_OUTSIDE = """({ controls }) => [...controls.root.querySelectorAll("button, select, input")]
  .filter((control) => {
    const { left, right, width, height } = control.getBoundingClientRect();
    return width && (Math.min(width, height) < 40 || left < 0 || right > innerWidth);
  }).map((control) => control.outerHTML)"""


def test_axe_finds_nothing_in_the_lesson(visitor):
    visitor.open(CRS)
    visitor.page.get_by_role("tab", name="Export").click()
    visitor.page.get_by_role("button", name="Frame as PNG").wait_for()
    for name in ("Pin run", "Predict", "Tools"):
        visitor.press(name)
    for scheme in ("light", "dark"):
        visitor.page.emulate_media(color_scheme=scheme)
        expect(visitor.player).to_have_attribute("data-theme", scheme)
        assert findings(visitor.rest(), {"include": [".so-player", ".so-save"]}) == []
    visitor.press("Copy link")
    visitor.page.get_by_alt_text("QR code").wait_for()
    assert findings(visitor, ".so-card") == []


def test_axe_finds_nothing_in_an_exported_page(visit, tmp_path):
    visitor = open_alone(visit, tmp_path, lesson_of(CRS))
    assert findings(visitor, None) == []
    visitor.evaluate("(player) => player.root.append(document.createElement('button'))")
    assert [rule for rule, _ in findings(visitor, None)] == ["button-name"]


def test_the_keyboard_reaches_everything(visit, tmp_path):
    visitor = open_alone(visit, tmp_path, lesson_of(CRS))
    keys = visitor.page.keyboard
    controls = visitor.player.locator(":is(button, select, input):visible")
    names = controls.evaluate_all("(all) => all.map((each) => each.ariaLabel ?? each.textContent)")
    assert len(names) == 9

    def tab_through(names):
        for name in names:
            keys.press("Tab")
            focused, outline = visitor.page.evaluate(FOCUS)
            assert focused == name and outline != "none"

    tab_through(names)
    keys.press("Enter")
    tab_through(
        ["Speed", "Jump to the next event", "Follow", "3-D", "Hide landscape", "Present", "Save…"]
    )

    keys.press("Enter")
    expect(visitor.player.get_by_role("dialog", name="Save")).to_be_visible()
    keys.press("Escape")
    expect(visitor.player.get_by_role("button", name="Tools")).to_be_focused()

    home = settle(visitor).evaluate(VIEW)
    for key in ("+", "Shift+ArrowRight", "Shift+ArrowUp"):
        keys.press(key)
    close = settle(visitor).evaluate(VIEW)
    assert close["x1"] - close["x0"] == pytest.approx((home["x1"] - home["x0"]) / 2)
    assert close["x0"] + close["x1"] > 1 and close["y0"] + close["y1"] > 1 and visitor.frame == 0
    visitor.player.get_by_role("button", name="Whole box").press("Enter")
    assert settle(visitor).evaluate(VIEW) == home
    keys.press("End")
    assert visitor.frame == visitor.frames - 1


def test_nothing_glides_for_those_who_ask_for_less_motion(visit, tmp_path):
    visitor = open_alone(visit, tmp_path, lesson_of(CRS), reduced_motion="no-preference")
    assert visitor.evaluate(GLIDES)
    visitor.page.emulate_media(reduced_motion="reduce")
    assert not settle(visitor).evaluate(GLIDES)
    visitor.seek(-2)
    hop = "({ landscape: { camera } }) => [camera.magnification > 2, camera.started < 0]"
    assert settle(visitor).evaluate(hop) == [True, True]
    assert not visitor.evaluate("(player) => (player.loop(), player.transport.playing)")


def test_a_lesson_by_touch(visit):
    student = visit(**PHONE)
    student.thrifty = True
    for device in (PHONE, TABLET):
        student.page.set_viewport_size(device["viewport"])
        by_touch(student.open(CRS, frame=0).rest(), device["viewport"])


def by_touch(student, screen):
    page = student.page
    assert page.locator(".st-key-heading").bounding_box()["height"] < 50
    picture = student.player.locator(".so-landscape .so-surface")
    forward = student.player.get_by_role("button", name="Step forward")
    for part in (picture, student.sentence, forward):
        expect(part).to_be_in_viewport(ratio=1)
    assert picture.bounding_box()["width"] > 0.4 * screen["width"]
    assert student.evaluate(SMALL_OR_OUTSIDE) == []
    forward.tap()
    assert student.frame == 1

    student.player.get_by_role("button", name="Predict").tap()
    picture.scroll_into_view_if_needed()
    where = next(questions(lesson_of(CRS).record()))
    page.touchscreen.tap(*pixel_of(student.rest(), where["reflected"]))
    expect(student.player).to_contain_text("Score 1 of 1")

    # A finger drawn over the picture scrolls the page, and zooms nothing.
    before = student.rest().player.bounding_box()["y"]
    x, y = pixel_of(student, [0, -3])
    touch = student.context.new_cdp_session(page)
    for kind, rise in [("touchStart", 0), *(("touchMove", 20 * k) for k in range(1, 7))]:
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]}
        )
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert settle(student).player.bounding_box()["y"] < before
    assert student.evaluate("(player) => player.landscape.chosen") is None
