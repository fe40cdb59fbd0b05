import io
import re
from urllib.parse import parse_qs, urlsplit

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from stochopt.tours.library import tour_of
from tests.support.classroom import findings, named, open_alone
from tests.support.lessons import lesson_of
from tests.support.tours import cut_off, number_of

SCREEN = {"width": 1440, "height": 900}
CRS = "controlled_random_search"
DE = "differential_evolution"
TYPE_SIZES = """({ root }) => [...root.querySelectorAll("p, li, button, h2")]
  .filter((each) => each.checkVisibility() && !each.closest(".so-controls, .so-sliders"))
  .map((each) => parseFloat(getComputedStyle(each).fontSize))"""
TYPE_SIZE = "(player) => parseFloat(getComputedStyle(player.narration.sentence).fontSize)"


def test_a_lecturer_presents_with_a_clicker(visitor):
    lecturer = visitor.open(CRS)
    lecturer.page.set_viewport_size(SCREEN)
    keys = lecturer.page.keyboard
    keys.press("PageDown")
    assert lecturer.frame == 0
    before = [lecturer.evaluate(TYPE_SIZE), named(lecturer, "member")[0]["size"]]

    lecturer.press("Present")
    lecturer.page.wait_for_function("document.fullscreenElement")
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


def test_a_tour_in_front_of_a_room(visitor):
    page, card = visitor.page, visitor.page.locator(".so-tour")
    page.set_viewport_size({"width": 1920, "height": 1080})
    visitor.open(DE, tour=number_of(DE, "Your turn to aim")).press("Present")
    expect(visitor.player).to_contain_text("Where does the mutant u land?")
    assert min(visitor.evaluate(TYPE_SIZES)) > 28

    for _ in range(3):
        visitor.trigger("Next stop")
    expect(card).to_contain_text("Your turn: set Scale F to 0.1")
    assert cut_off(visitor) == findings(visitor, ".so-sliders") == []
    visitor.answered()
    visitor.lag(400)
    for _ in range(3):
        page.keyboard.press("PageDown")
    expect(card).to_contain_text("Watch")
    assert card.get_attribute("data-stop") == str(number_of(DE, "Break it"))

    scale, rate = (visitor.player.get_by_role("slider", name=n) for n in ("Scale F", "rate CR"))
    expect(scale).to_have_value("0.1")
    scale.fill("1.95")
    rate.fill("0.3")
    scale.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"F=2&CR=0\.3"))
    expect(visitor.player).not_to_contain_text("Making the run")
    assert (scale.input_value(), rate.input_value()) == ("2", "0.3")
    visitor.lag(0)

    for _ in range(3):
        visitor.trigger("Next stop")
    expect(page.locator(".so-sample").first).to_be_visible()
    page.keyboard.press("PageDown")
    expect(card).to_have_attribute("data-stop", str(len(tour_of(DE).stops)))
    visitor.press("Next: Particle swarm ›")
    expect(page.locator(".so-presents").get_by_role("slider", name="Inertia")).to_be_visible()
    assert page.evaluate("Boolean(document.fullscreenElement)")
    page.keyboard.press("Escape")
    page.wait_for_function("!document.fullscreenElement")
    expect(visitor.player.get_by_role("slider", name="Inertia")).to_have_count(0)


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
