"""The connection is lost, as when a laptop sleeps. `test_lesson_screen.py` restarts the server."""

import re
from contextlib import contextmanager
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.test_table_dialog import upload
from tests.support.browser import Visitor

CRS = "controlled_random_search"
NETWORK = """
const network = (window.network = { dead: false, sessionExpired: true });
window.WebSocket = class extends WebSocket {
  // The third protocol names the session to go on with.
  constructor(url, protocols) {
    super(url, protocols.slice(0, network.sessionExpired ? 2 : 3));
    Object.assign(network, { socket: this, dead: false });
    this.addEventListener("message", (event) => network.dead && event.stopImmediatePropagation());
  }
};
const send = WebSocket.prototype.__proto__.send;
WebSocket.prototype.__proto__.send = function (data) {
  if (network.dead) network.swallowed = true;
  else if (network.held) network.held.push(send.bind(this, data.slice()));
  else send.call(this, data);
};
"""


@pytest.fixture(scope="module")
def tab(browser, server):
    # Not through `visit`: while the server is away, the console rightly complains.
    tab = Visitor(browser, server.url, reduced_motion="reduce").without_plotly()
    tab.page.add_init_script(NETWORK)
    yield tab
    tab.close()


@pytest.fixture
def student(tab):
    yield tab
    assert tab.page.get_by_test_id("stException").all_inner_texts() == []


def query(student):
    return {key: texts[-1] for key, texts in parse_qs(urlsplit(student.page.url).query).items()}


@contextmanager
def offline(student, session_expired=True):
    """Within the block, the browser knows that it has no connection."""
    page, held = student.page, []
    student.answered()
    page.route("**/_stcore/health", lambda route: held.append(route))
    page.evaluate(
        "(gone) => { network.sessionExpired = gone; network.socket.close() }", session_expired
    )
    expect(page.get_by_text("Reconnecting to the server")).to_be_visible()
    yield
    page.unroute("**/_stcore/health")
    expect(page.get_by_text("Reconnecting to the server")).to_have_count(0)


@contextmanager
def dead_socket(student, session_expired=True):
    """What is done within the block never arrives, and only then does the browser notice."""
    student.answered()
    state = {"dead": True, "swallowed": False, "sessionExpired": session_expired}
    student.page.evaluate("(state) => { Object.assign(network, state) }", state)
    yield
    student.page.wait_for_function("network.swallowed")
    student.page.evaluate("network.socket.close()")


def test_the_page_stays_whole_and_in_its_place_and_takes_the_next_action(student):
    student.open(CRS)
    with student.new_run():
        student.choose("Try this", "Too timid")
    before = query(student)
    student.seek(7)
    with offline(student):
        student.press("Step back")  # the player needs no server
        frame = student.frame
    assert (student.frame, query(student)) == (frame, before)
    with student.new_run():
        student.type("Formula", "x^2 + 2 y^2")
    student.page.get_by_role("tab", name="Questions").click()
    expect(student.page.get_by_text("Show the answer").first).to_be_visible()


@pytest.mark.parametrize("session_expired", [True, False])
def test_an_action_that_went_into_a_dead_socket_counts_once(student, session_expired):
    student.open(CRS, seed=12345)
    with student.new_run():  # the seed's widget is made anew, under another key
        student.sidebar.get_by_role("button", name="Reroll").click()
    seed = student.sidebar.get_by_role("spinbutton", name="Seed")
    with student.new_run(), dead_socket(student, session_expired):
        seed.fill("54321")
        seed.press("Enter")
    assert query(student)["seed"] == seed.input_value() == "54321"
    with student.new_run(), dead_socket(student, session_expired):
        student.sidebar.get_by_role("button", name="Reroll").click()
    expect(seed).to_have_value(query(student)["seed"])
    assert int(seed.input_value()) < 10_000
    with dead_socket(student, session_expired):
        student.page.get_by_role("link", name="Next").click()
    student.page.wait_for_url(lambda url: CRS not in url)
    expect(student.page).not_to_have_title(re.compile("Controlled random search"))


def test_a_race_takes_a_click_that_crossed_the_loss_of_its_session(student):
    student.goto("race", evals=100)
    student.page.get_by_role("tab", name="Idea").wait_for()
    with dead_socket(student):
        student.sidebar.get_by_role("button", name="Add a contender").click()
    expect(student.sidebar.get_by_role("button", name="D: Particle swarm")).to_be_visible()


def test_a_lost_action_does_not_undo_a_later_one(student):
    student.open(CRS).sidebar.get_by_text("More", exact=True).wait_for()
    with dead_socket(student):
        student.type("Formula", "x^2 + 3 y^2")
        student.page.evaluate("network.held = []")  # the next action comes before any answer
    student.page.wait_for_function("network.held.length")
    student.type("Formula", "x^2 + 4 y^2")
    student.page.evaluate("network.held.forEach((send) => send()); network.held = null")
    student.page.wait_for_url(lambda url: "4+y" in url)
    expect(student.page.get_by_text("Reconnecting to the server")).to_have_count(0)
    student.type("Bounds", "0:1")
    student.page.wait_for_url(lambda url: "bounds=0%3A1" in url)
    student.answered()
    assert query(student)["function"] == "x^2 + 4 y^2"


def test_a_tour_goes_on(student):
    card = student.open("blind_search", tour=2).page.locator(".so-tour")
    expect(card).to_have_attribute("data-stop", "2")
    with offline(student):
        card.get_by_role("button", name="Next stop").click()
        expect(card).to_contain_text("Making the run")
    expect(card).not_to_contain_text("Making the run")
    assert query(student).items() >= {"tour": "3", "seed": "12"}.items()

    student.open("blind_search", tour=8)
    expect(card).to_have_attribute("data-stop", "8")
    with dead_socket(student):
        card.get_by_role("button", name="Next stop").click()
    evidence = student.page.locator(".so-evidence")
    expect(evidence).to_contain_text("d = 5")
    with offline(student):
        pass
    student.answered()
    expect(evidence).to_contain_text("d = 5")


def test_a_table_that_only_the_lost_session_held_comes_back_with_its_model(student):
    text = "t,y\n" + "".join(f"{t},{2 * t * t}\n" for t in np.random.default_rng(0).random(400))
    student.open("curve_fitting", evals=20)
    with student.new_run():
        upload(student, "data", text).get_by_role("button", name="Use this table").click()
    with student.new_run():
        student.type("Model", "y = k*t^2 + c")
    with offline(student):
        pass
    expect(student.page.get_by_text("too large to travel in a link")).to_be_visible()
    with student.new_run():
        upload(student, "data", text).get_by_role("button", name="Use this table").click()
    expect(student.sidebar.get_by_label("Model", exact=True)).to_have_value("y = k*t^2 + c")
