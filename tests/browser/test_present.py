import io
from urllib.parse import parse_qs, urlsplit

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.support.classroom import named, open_alone
from tests.support.lessons import lesson_of

SCREEN = {"width": 1440, "height": 900}
CRS = "controlled_random_search"
TYPE_SIZE = "(player) => parseFloat(getComputedStyle(player.narration.sentence).fontSize)"


def test_a_lecturer_presents_with_a_clicker(visitor):
    lecturer = visitor.open(CRS)
    lecturer.page.set_viewport_size(SCREEN)
    keys = lecturer.page.keyboard
    keys.press("PageDown")
    assert lecturer.frame == 0
    before = [lecturer.evaluate(TYPE_SIZE), named(lecturer, "member")[0]["size"]]

    lecturer.press("Present")
    lecturer.page.wait_for_function("document.fullscreenElement?.matches('.so-player')")
    assert lecturer.player.bounding_box() == {"x": 0, "y": 0, **SCREEN}
    assert lecturer.evaluate(TYPE_SIZE) > 1.3 * before[0]
    assert named(lecturer, "member")[0]["size"] > 1.3 * before[1]
    for key in ("PageDown", "PageDown", "PageDown", "PageUp"):
        keys.press(key)
    assert lecturer.frame == 2

    lecturer.press("Copy link")
    code = lecturer.page.get_by_alt_text("QR code")
    link = zxingcpp.read_barcode(Image.open(io.BytesIO(code.screenshot()))).text
    assert link == lecturer.page.evaluate("navigator.clipboard.readText()")
    assert parse_qs(urlsplit(link).query)["frame"] == ["2"]
    expect(lecturer.player.get_by_role("dialog")).to_contain_text("this computer only")
    lecturer.press("Close")

    keys.press("Escape")
    lecturer.page.wait_for_function("!document.fullscreenElement")
    assert [lecturer.evaluate(TYPE_SIZE), named(lecturer, "member")[0]["size"]] == before
    lecturer.goto(link)
    expect(lecturer.player).to_have_attribute("data-frame", "2")


def test_presenting_fills_the_window_where_full_screen_is_refused(visit, tmp_path):
    open_alone(visit, tmp_path, lesson_of(CRS))
    frame = '<iframe src="run.html" allow="fullscreen \'none\'" width="960" height="540"></iframe>'
    (tmp_path / "slide.html").write_text(frame)
    lecturer = visit(tmp_path.as_uri()).goto("slide.html")
    player = lecturer.page.frame_locator("iframe").locator(".so-player")
    player.get_by_role("button", name="Tools").click()
    player.get_by_role("button", name="Present").click()
    expect(player).to_have_attribute("popover", "manual")
    assert [player.bounding_box()[side] for side in ("width", "height")] == [960, 540]
    lecturer.page.keyboard.press("Escape")
    expect(player).not_to_have_attribute("popover", "manual")
    player.get_by_role("button", name="Tools").click()
    expect(player.get_by_role("button", name="Present", pressed=False)).to_be_visible()
