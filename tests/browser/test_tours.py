"""A tour in the hands of a student. `benchmarks.screenshots` walks any of the others."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from stochopt.courses.served import served
from stochopt.tours.checking import check
from stochopt.tours.library import tour_of
from stochopt.tours.reading import read_tour
from tests.support.classroom import findings, pixel_of
from tests.support.lessons import lesson_of
from tests.support.tours import cut_off, evidence_at, number_of, stop_at

DE = "differential_evolution"
COUNT_MESSAGES = """() => {
  const send = (window.sendAtOnce ??= WebSocket.prototype.send);
  window.sent = 0;
  WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
}"""


def query(student):
    return dict(parse_qsl(urlsplit(student.page.url).query))


def test_from_the_offer_by_clicker_and_mouse_without_the_server(visitor):
    page, card = visitor.open(DE, seed=2).page, visitor.page.locator(".so-tour")
    expect(card).to_be_hidden()
    visitor.open(DE).page.evaluate(COUNT_MESSAGES)
    expect(card).to_have_attribute("data-stops", str(len(tour_of(DE).stops)))
    visitor.press("Start the tour")
    _, first, last = stop_at(DE, "Borrow a difference")
    page.keyboard.press("PageDown")
    assert (card.get_attribute("data-stop"), query(visitor), visitor.frame) == (
        "2",
        {"tour": "2"},
        first.index,
    )
    for _ in ("watch", "skip ahead"):
        page.keyboard.press("PageDown")
    expect(card).to_contain_text("scaled by F = 0.8")
    assert visitor.frame == last.index

    visitor.press("Next stop")
    page.mouse.click(*pixel_of(visitor, stop_at(DE, "Your turn to aim")[2]["mutant"]))
    expect(visitor.player).to_contain_text("Right: inside the ring")
    for width, height in ((1280, 585), (1024, 640), (1366, 635)):
        page.set_viewport_size({"width": width, "height": height})
        assert cut_off(visitor) == []
    visitor.seek(500)
    visitor.press("Back to the stop")
    assert visitor.frame == stop_at(DE, "Your turn to aim")[1].index

    for _ in range(2):
        visitor.press("Next stop")
    visitor.press("They grow")
    assert findings(visitor, ".so-side") == []
    visitor.press("Watch")
    visitor.press("Skip ahead")
    expect(card).to_contain_text(
        re.compile("Not this time. A step is.*The answer: They shrink too.")
    )
    assert page.evaluate("sent") == 0


def test_a_change_wandering_off_and_coming_back(visitor):
    stop, _, last = stop_at(DE, "Break it")
    card = visitor.open(DE, tour=number_of(DE, "Break it")).page.locator(".so-tour")
    expect(card).to_contain_text("set Scale F to 0.1")
    expect(visitor.sidebar.locator("[class*=st-key-setting_F_]")).to_have_css(
        "outline-style", "solid"
    )
    slider = visitor.sidebar.get_by_role("slider", name="Scale F")
    for _ in range(round((float(stop.lesson.query["F"]) - 0.1) / 0.05)):
        slider.press("ArrowLeft")
    visitor.press("Watch")
    visitor.press("Skip ahead")
    expect(card).to_contain_text("The population froze")
    assert (query(visitor)["F"], query(visitor)["tour"]) == ("0.1", str(number_of(DE, "Break it")))

    visitor.choose("Landscape", "Beale")
    expect(card).to_contain_text("You have left")
    visitor.press("Back to the stop")
    visitor.press("Do it for me")
    expect(card).to_contain_text("Watch")
    assert (visitor.frames, query(visitor)["F"]) == (len(last.trace), "0.1")
    visitor.press("Leave the tour")
    expect(card).to_be_hidden()
    assert query(visitor) == stop.tried.query

    visitor.open(DE, tour=number_of(DE, "Your turn to aim"), evals=21)
    expect(card).to_contain_text("This run has no “before Mutation #2”")


def test_the_end_leads_on_and_the_home_page_remembers(visitor):
    count = len(tour_of(DE).stops)
    page = visitor.open(DE, tour=count).page
    expect(page.locator(".so-tour")).to_have_attribute("data-stop", str(count))
    course = visitor.goto().page.locator(".so-course")
    expect(course).to_contain_text("Continue")
    expect(course).not_to_contain_text("tours finished")
    course.get_by_role("link", name="Continue: Differential evolution").click()
    for number in range(1, count):
        expect(page.locator(".so-tour")).to_have_attribute("data-stop", str(number))
        visitor.trigger("Next stop")
    tallies = ["{} of {}".format(*each.tally) for each in evidence_at(DE, "Fifty runs each")]
    expect(page.locator(".so-sample > b")).to_have_text(tallies)
    assert cut_off(visitor) == []
    visitor.press("Next: Particle swarm ›")
    expect(page).to_have_url(re.compile(r"/particle_swarm\?tour=1"))
    expect(page.locator(".so-tour")).to_have_attribute("data-stop", "1")
    visitor.press("Next stop")
    expect(page.locator(".so-tour")).not_to_contain_text("Making the run")

    visitor.goto()
    expect(course).to_contain_text(f"1 of {sum(step.has_tour for step in served().steps)} tours")
    expect(course.locator(f"a[href={DE}]").get_by_label("tour finished")).to_be_visible()
    course.get_by_role("link", name="Continue: Particle swarm").click()
    expect(page.locator(".so-tour")).to_have_attribute("data-stop", "2")
    visitor.goto().page.get_by_role("link", name="Start the course").click()
    expect(page.locator(".so-tour-alone .so-tour")).to_have_attribute("data-stop", "1")


def test_on_a_phone_a_stop_leads_to_what_it_points_at(visitor):
    page, cue = visitor.page, visitor.page.locator(".so-cue button")
    page.set_viewport_size({"width": 390, "height": 750})
    visitor.open(DE, tour=number_of(DE, "The whole run"))
    expect(cue).to_have_text("↓ Width of the population")
    expect(cue).to_be_in_viewport(ratio=1)
    cue.dispatch_event("click")
    expect(page.locator(".so-convergence + .so-chart")).to_be_in_viewport(ratio=1)
    expect(cue).to_have_text("↑ Back to the tour")
    cue.dispatch_event("click")
    expect(page.locator(".so-tour")).to_be_in_viewport(ratio=1)

    visitor.trigger("Next stop")
    scale = visitor.player.get_by_role("slider", name="Scale F")
    expect(scale).to_be_in_viewport(ratio=1)
    scale.fill("0.1")
    expect(page.locator(".so-tour")).to_contain_text("Watch")
    expect(cue).to_be_hidden()


def test_a_frame_copied_as_a_stop_leads_back_to_it(visitor):
    settings = {"function": "x^2 + 3|y|", "F": 0.55, "evals": 90}
    visitor.open(DE, frame=77, **settings).press("Copy as a stop")
    expect(visitor.player).to_contain_text("Copied.")
    tour = read_tour(visitor.page.evaluate("navigator.clipboard.readText()"))
    assert tour.stops[0].lesson.query == lesson_of(DE, **settings).query
    assert check(tour)[0].first.index == 77
