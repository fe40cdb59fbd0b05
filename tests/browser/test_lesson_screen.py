"""The lesson screen, in the hands of a student."""

import io
import re
from contextlib import closing
from itertools import pairwise
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from stochopt.courses.served import served
from tests.support.browser import Visitor, serve
from tests.support.classroom import settle
from tests.support.lessons import lesson_of

CRS = "controlled_random_search"
VIEW = "(player) => player.landscape.camera.target"
TILE = (
    "(player) => { const { rect, smoothed } = player.landscape.tiles[0]; return [rect, smoothed]; }"
)
PLAY = """(player) => {
  // On a clock of its own, so that the test need not wait.
  const [clock, { transport, narration }, told, frames] = [performance.now, player, [], new Set()];
  let now = performance.now();
  const began = now;
  performance.now = () => now;
  for (transport.set({ playing: true }); transport.playing; now += 16) {
    frames.add(transport.advance(now).frame.index);
    const [{ textContent }, { evaluations }] = [narration.sentence, transport.frame];
    if (told.at(-1)?.[1] !== textContent) told.push([now, textContent, evaluations]);
  }
  performance.now = clock;
  transport.arrived = 0;
  return [told, frames.size, now - began];
}"""
HOLD = """() => {
  const [send, held] = [WebSocket.prototype.send, []];
  WebSocket.prototype.send = function (data) {
    const copy = data.slice();
    held.push(() => send.call(this, copy));
  };
  window.releaseOne = () => held.shift()();
  window.release = () => {
    WebSocket.prototype.send = send;
    for (const each of held) each();
  };
}"""


def query(visitor):
    return dict(parse_qsl(urlsplit(visitor.page.url).query))


def width(view):
    return view["x1"] - view["x0"]


def test_keys_step_sizes_and_follow(visitor):
    student, keyboard = visitor.open(CRS, function="sphere"), visitor.page.keyboard
    counts = student.player.locator(".so-counts")
    whole = settle(student).evaluate(VIEW)
    for key, frame in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("Home", 0)):
        keyboard.press(key)
        assert student.frame == frame
    student.pace("trial")
    student.player.focus()
    keyboard.press("ArrowRight")
    expect(counts).to_contain_text("21 evaluations · generation 0")
    student.pace("generation")
    student.player.focus()
    keyboard.press("ArrowRight")
    keyboard.press("ArrowRight")
    keyboard.press("ArrowLeft")
    expect(counts).to_contain_text("40 evaluations · generation 1")
    keyboard.press("Space")
    expect(student.player.get_by_role("button", name="Pause")).to_be_visible()

    keyboard.press("End")
    expect(student.rest().sentence).to_contain_text("Converged")
    close, (sampled, _) = student.evaluate(VIEW), student.evaluate(TILE)
    assert width(close) < width(whole) / 100
    assert sampled == close
    student.press("Follow")
    assert settle(student).evaluate(VIEW) == whole


def test_auto_reads_the_first_trial_out_then_tells_of_the_whole_search(visitor):
    trace = lesson_of(CRS).record()
    told, frames, ended = visitor.open(CRS).evaluate(PLAY)
    assert [sentence for _, sentence, _ in told[:5]] == [
        trace.frame(k).sentence for k in range(1, 6)
    ]
    # The words keep up: each gain that they name is the latest one at that moment.
    gains = [count for count, _ in trace.outcome.history]
    named = [(re.search(r"improved at evaluation (\d+)", words), nfe) for _, words, nfe in told]
    late = [(int(said[1]), nfe) for said, nfe in named if said and nfe > 100]
    assert len(late) > 10
    assert all(not any(said < count < nfe for count in gains) for said, nfe in late)
    assert (visitor.frame, 30_000 < ended < 50_000, frames > 60) == (len(trace) - 1, True, True)
    visitor.press("Step back")
    assert visitor.frame == len(trace) - 2


def test_the_count_of_the_best_keeps_up_with_the_sentence(visitor):
    trace = lesson_of("blind_search", evals=60).record()
    frames = (trace.frame(k) for k in range(5, len(trace)))
    frame = next(each for each in frames if each.title == "Evaluate" and each["improved"])
    counts = visitor.open("blind_search", evals=60, frame=frame.index).player.locator(".so-counts")
    expect(counts).to_contain_text(frame.fill("· best {f_trial:value}"))
    visitor.press("Predict")
    expect(counts).to_contain_text(frame.fill("previous best {f_best:value}"))


def test_zooming_by_hand_samples_the_ripples_that_were_smoothed(visitor):
    student, mouse = visitor.open(CRS, function="griewank").rest(), visitor.page.mouse
    assert student.evaluate(TILE)[1]
    box = student.player.locator(".so-landscape .nsewdrag").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x - 15, y - 15)
    mouse.down()
    mouse.move(x + 15, y + 15, steps=4)
    mouse.up()
    expect(student.player.get_by_role("button", name="Whole box")).to_be_visible()
    sampled, smoothed = student.rest().evaluate(TILE)
    assert (width(sampled) < 80, smoothed) == (True, False)
    student.press("Step forward")
    assert student.rest().evaluate(TILE)[0] == sampled


def test_the_3d_view_keeps_its_camera_while_stepping(visitor):
    student = visitor.open(CRS)
    angles = "(player) => [player.landscape.solid.turn, player.landscape.solid.tilt]"
    student.press("3-D")
    first, box = student.evaluate(angles), student.player.locator(".so-solid").bounding_box()
    student.page.mouse.move(box["x"] + 200, box["y"] + 200)
    student.page.mouse.down()
    student.page.mouse.move(box["x"] + 300, box["y"] + 230, steps=3)
    student.page.mouse.up()
    turned = student.evaluate(angles)
    student.press("Step forward")
    assert student.rest().evaluate(angles) == turned != first
    assert student.frame == 1


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_swap_between_canvas_and_plotly_is_invisible(visitor, scheme):
    visitor.page.emulate_media(color_scheme=scheme)
    student = visitor.open(CRS, frame=3).rest()
    expect(student.player).to_have_attribute("data-theme", scheme)
    surface = student.player.locator(".so-landscape .so-surface")

    def shot():
        return np.asarray(Image.open(io.BytesIO(surface.screenshot())).convert("L"), dtype=float)

    by_plotly = shot()
    surface.evaluate("(surface) => surface.classList.remove('so-rests')")
    assert by_plotly.std() > 10
    assert (np.abs(shot() - by_plotly) > 48).mean() < 0.005


def test_a_change_keeps_the_place_and_the_link_brings_it_all_back(visitor):
    student = visitor.open(CRS, frame=3)
    before = student.sentence.inner_text()
    with student.new_run():
        student.sidebar.get_by_role("slider", name="Range α").press("ArrowRight")
    assert (student.frame, query(student)["alpha"], query(student)["seed"]) == (3, "4.1", "20")
    after = student.sentence.inner_text()
    assert after != before

    student.press("Copy link")
    link = student.page.evaluate("navigator.clipboard.readText()")
    student.page.keyboard.press("Escape")
    with student.new_run():
        student.page.go_back()
    expect(student.sentence).to_have_text(before)
    student.goto(link)
    expect(student.sentence).to_have_text(after)


def test_a_visitor_who_arrives_is_sent_the_run_only_once(visit):
    student, sent = visit().without_plotly(), []
    student.page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda m: sent.append(m))
    )
    student.open(CRS).page.get_by_role("tab", name="Questions").wait_for()
    assert sum(b'"tape":' in message for message in sent) == 1


def test_a_late_answer_does_not_move_a_slider_back(visitor):
    slider = visitor.open(CRS, evals=60).sidebar.get_by_role("slider", name="Population")
    expect(slider).to_have_value("20")
    visitor.page.evaluate(HOLD)
    for _ in range(3):
        slider.press("ArrowRight")
        visitor.page.wait_for_timeout(300)  # so that each press is a message of its own
    visitor.page.evaluate("releaseOne()")
    expect(visitor.sentence).to_contain_text("21 members")
    visitor.answered()
    slider.press("ArrowRight")
    assert slider.input_value() == "24"
    visitor.page.evaluate("release()")
    expect(visitor.sentence).to_contain_text("24 members")


def test_quick_changes_on_a_slow_network_outlast_a_restart_of_the_server(browser):
    # Not through `visit`: while the server is away, the console rightly complains.
    with closing(Visitor(browser, "").without_plotly()) as student:
        with serve() as first:
            student.url = first.url
            student.open(CRS, seed=12345).lag(2000)  # Reroll gives a seed below 10,000
            student.sidebar.get_by_role("button", name="Reroll").click()
            for slider in ("Range α", "Population"):
                student.page.wait_for_timeout(600)  # so that each change gets a run of its own
                student.sidebar.get_by_role("slider", name=slider).press("ArrowRight")
            expect(student.sentence).to_contain_text("21 members")
            seed = query(student)["seed"]
            assert query(student)["alpha"] == "4.1" and seed != "12345"
        student.lag(0)
        with serve(port=urlsplit(first.url).port):
            # At once, while the new server is still loading the page's code.
            student.sidebar.get_by_role("slider", name="Population", disabled=False).press(
                "ArrowRight"
            )
            expect(student.sentence).to_contain_text("22 members")
            student.page.get_by_role("tab", name="Questions").click()
            expect(student.page.get_by_text("Show the answer").first).to_be_visible()
            student.seek(-1)
            trace = lesson_of(CRS, alpha=4.1, population=22, seed=seed).record()
            expect(student.sentence).to_have_text(trace.frame(-1).sentence)


def test_a_mistyped_formula_is_kept_and_explained(visitor):
    student = visitor.open(CRS)
    field = student.sidebar.get_by_role("textbox", name="Formula")
    student.type("Formula", "x^2 + sinn(y)")
    expect(student.page.get_by_role("alert")).to_contain_text("Did you mean sin?")
    expect(field).to_have_value("x^2 + sinn(y)")
    with student.new_run():
        student.type("Formula", "sqrt(x) + y^2")
    with student.new_run():
        student.type("Bounds", "-1:1")
    expect(student.page.get_by_role("alert")).to_have_count(0)
    expect(student.rest().player).to_contain_text("undefined")
    expect(student.sidebar.locator(".katex").first).to_be_visible()

    student.sidebar.get_by_text("More", exact=True).click()
    with student.new_run():
        student.type("Constraints", "x + y >= 1")
    student.seek(-1)
    expect(student.rest().player).to_contain_text("red hatching: forbidden")
    x, y = student.evaluate("(player) => [...player.transport.frame.get('best').data]")
    assert x + y >= 1


def test_a_bad_link_opens_on_the_default_and_markup_stays_text(visitor):
    markup = "<img src=x> **b** [a](b) :red[c]"
    student = visitor.open(CRS, alpha="-1", function=markup, seed=5)
    warning = student.page.get_by_role("alert")
    expect(warning).to_contain_text("alpha must be above 0")
    assert markup[:30] in warning.inner_text().replace("\u2060", "")
    assert warning.locator("img, a, strong").count() == 0
    expect(student.sidebar.get_by_role("spinbutton", name="Seed")).to_have_value("5")


def test_from_the_home_page_through_a_preset_and_the_tabs(visitor):
    visitor.page.emulate_media(reduced_motion="no-preference")
    page = visitor.goto().page
    expect(page.locator(".so-glimpse").first).not_to_have_attribute("data-frame", "0")
    page.locator(f".so-course a[href={CRS}]").click()
    with visitor.rest().new_run():
        visitor.choose("Try this", "Too timid")
    expect(visitor.sidebar).to_contain_text("shrinks faster")
    assert query(visitor)["alpha"] == "0.6"
    with visitor.new_run():
        visitor.choose("Landscape", "Beale")
    expect(visitor.sidebar).not_to_contain_text("shrinks faster")
    page.get_by_role("tab", name="Source").click()
    expect(page.get_by_role("tabpanel")).to_contain_text("yield reflected")
    page.get_by_role("tab", name="Questions").click()
    page.get_by_text("Show the answer").first.click()
    expect(page.get_by_text("The centroid of the other two")).to_be_visible()
    page.get_by_role("link", name="Previous").click()
    expect(page).to_have_url(re.compile("/race$"))
    expect(page.locator(".so-race")).to_be_visible()


def test_the_menu_is_one_column_that_fits_a_laptop(visitor):
    menu = visitor.page.locator(".st-key-menu")
    links = menu.locator("a").filter(visible=True)

    def fits():
        titles = ["Home", *(step.title for step in served().steps)]
        expect(links).to_contain_text(titles)
        for line in (*links.all(), menu.get_by_text("Further topics")):
            expect(line).to_be_in_viewport(ratio=0.99)
        boxes = [link.bounding_box() for link in links.all()]
        assert all(a["y"] + a["height"] <= b["y"] + 1 for a, b in pairwise(boxes))

    visitor.goto()
    fits()
    visitor.open(CRS, evals=30).sidebar.get_by_role("button", name="Chapters").click()
    fits()


def test_no_message_pushes_play_out_and_the_heading_leads_to_the_tabs(visitor):
    student = visitor.open("differential_evolution", F="abc", population="1", evals=200)
    page, play = student.page, student.page.get_by_role("button", name="Play", exact=True)
    expect(page.get_by_role("alert")).to_contain_text("Ignored")
    expect(play).to_be_in_viewport(ratio=1)
    page.get_by_text("More", exact=True).first.click()
    page.get_by_label("Budget of evaluations", exact=True).fill("many")
    page.keyboard.press("Enter")
    expect(student.sidebar.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
    expect(play).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Questions").click()
    expect(page.get_by_text("Show the answer").first).to_be_in_viewport()
