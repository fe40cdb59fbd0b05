"""The static site, from a disk and under a sub-path."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import patch
from urllib.parse import parse_qs

import numpy as np
import pytest
from playwright.sync_api import expect

from stochopt.assignments.assignment import find_assignment
from stochopt.assignments.hand_in import read_hand_in
from stochopt.lessons.course import all_pages
from stochopt.problems.graphs.kind import as_setting
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.link_text import for_link
from stochopt.site.build import Site
from stochopt.tours import library
from tests.support.browser import Visitor
from tests.support.hand_ins import ASSIGNMENTS
from tests.support.lessons import lesson_of
from tests.support.site import LIVE, ask, difference, drawn_edits, natively, settle
from tests.support.tours import cut_off, walk

OWN = """# Mine <b>
## First
- chapter: nelder_mead
- settings: seed=77
- at: end
It made {nfe} evaluations.
## Second
- chapter: landscapes
- settings: function=beale
</script> stays text.
"""
CLICK_AT_ONCE = """if (location.hash === "#at-once") addEventListener("DOMContentLoaded", () => {
  const links = [...document.querySelectorAll("a[data-tab]")];
  links.find((link) => link.textContent === "Challenge").click();
})"""
"""Before the first picture, when the page has no tabs yet."""
PAGES = ("landscapes", "nelder_mead", "other_methods", "race", "lab")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    (folder / "own.md").write_text(OWN)
    (folder / "course").mkdir()
    with patch.dict(library.own_tours()):
        library.add(folder / "own.md")
        site = Site(folder / "course", map(all_pages().get, PAGES))
        list(site.record(jobs=1))
        site.write_pages()
    return folder / "course"


def visitor(browser, url):
    student = Visitor(browser, url, reduced_motion="reduce")
    empty = 'document.currentScript.contents = "eJwDAAAAAAE=";'  # Plotly takes seconds
    student.page.route("**/plotly.min.js?*", lambda route: route.fulfill(body=empty))
    return student


def shows(student, **settings):
    trace = lesson_of("nelder_mead", **settings).record()
    expect(student.player).to_have_attribute("data-frames", str(len(trace)))
    student.seek(-1)
    expect(student.sentence).to_have_text(trace.frame(-1).sentence)


def test_a_student_without_the_app(browser, site):
    """One test, since every page that is opened starts a Python."""
    student = visitor(browser, site.as_uri())
    for part in (
        changes,
        presenting,
        every_chapter,
        what_needs_scipy,
        the_challenge,
        tours,
        a_race,
    ):
        part(student)
    assert student.faults == []
    student.close()


def changes(student):
    page = student.goto("nelder_mead.html").page
    expect(page.locator(".site-reading math").first).to_be_visible()
    size, order = page.locator("#setting_size"), page.locator("#settings .site-field")
    expect(size).to_be_visible()
    before = order.evaluate_all("all => all.map(each => each.dataset.setting)")
    # Python is still starting.
    for value in ("0.3", "0.1"):
        size.fill(value)
    page.get_by_label("Formula").fill("x^2 + 3|y - 1|")
    page.keyboard.press("Enter")
    size.evaluate("input => Object.assign(input, {held: true})")
    settle(page)
    settings = {"size": 0.1, "function": "x^2 + 3|y - 1|"}
    shows(student, **settings)
    assert size.evaluate("input => input.held") and size.input_value() == "0.1"
    after = order.evaluate_all("all => all.map(each => each.dataset.setting)")
    assert [each for each in after if each != "bounds"] == [e for e in before if e != "bounds"]

    page.get_by_label("Bounds", exact=True).fill("5:1")
    page.keyboard.press("Enter")
    expect(page.locator("[data-setting=bounds] + [role=alert]")).to_contain_text("bound")
    expect(page.get_by_label("Bounds", exact=True)).to_have_value("5:1")
    page.reload()
    shows(student, **settings)

    preset = all_pages()["nelder_mead"].presets[-1]
    size.fill("0.4")
    page.get_by_label("Try this").select_option(preset.title)
    settle(page)
    shows(student, **preset.settings)


def presenting(student):
    student.press("Present")
    student.player.get_by_role("slider", name="First simplex").fill("0.25")
    settle(student.page)
    shows(student, **all_pages()["nelder_mead"].presets[-1].settings | {"size": 0.25})
    assert student.page.locator("#setting_size").input_value() == "0.25"
    student.page.keyboard.press("Escape")


def every_chapter(student):
    rng = np.random.default_rng(1)
    for slug, chapter in LIVE.items():
        for _ in range(2):
            bar = {"evals": ["300"]}
            edits = drawn_edits(chapter, bar, rng)
            shown, run = natively(chapter, bar, edits)
            answer = ask(student.page, slug, bar, edits=edits)
            assert answer["view"]["query"] == shown["query"], edits
            assert difference(run, *answer["runs"].values()) is None, shown["name"]


def what_needs_scipy(student):
    def said(slug, **settings):
        answer = ask(student.page, slug, {key: [text] for key, text in settings.items()})
        return "".join(each["html"] for each in answer["view"]["messages"]), answer["runs"]

    for slug, chapter in all_pages().items():
        if needs := getattr(chapter, "needs", ""):
            method = "scipy-de" if slug == "other_methods" else chapter.methods[0]
            message, runs = said(slug, method=method)
            assert f"needs {needs}" in message and not runs, slug
    message, runs = said("soma", function="erf(x) + y^2")
    assert "needs SciPy" in message and not runs

    # What only SciPy can prove is left out, and the search is the same.
    cities = as_setting(read_network("name,x,y\nA,0,0\nB,3,0\nC,3,4\nD,0,5\nE,1,1"))
    for function, proved in (("eight", True), (cities, False)):
        message, runs = said("ant_colony", function=function)
        assert not message and ("exact method has checked" in str(runs)) == proved
    table = for_link("t,y\n0,9.8\n1,6.1\n2,3.6\n3,2.2", "data:", "")
    message, runs = said(
        "curve_fitting", function=table, model="y=a*exp(-b*t)", ranges="a=0:20,b=0:2"
    )
    assert not message and "needs SciPy" in str(runs)


def the_challenge(student):
    page = student.page
    page.add_init_script(CLICK_AT_ONCE)
    student.goto("nelder_mead.html#at-once")
    page.get_by_label("Your student id").fill("Dvořák")
    page.get_by_role("button", name="Mark my settings").click()
    expect(page.locator("#tabs")).to_contain_text("Not yet.")
    with page.expect_download() as download:
        page.get_by_role("button", name="Hand in").click()
    handed = read_hand_in(download.value.path().read_bytes())
    tally = find_assignment(handed.assignment, {}).tuning.mark(handed.work, handed.student)
    expect(page.locator("#tabs")).to_contain_text(tally.sentence)

    valley = ASSIGNMENTS["valley"]
    slug, _, query = f"{valley.link}&student=ann".partition("?")
    request = {"assignments": [valley.table], "edits": [["mark", None]]}
    marked = ask(page, slug, parse_qs(query), **request)["view"]["visit"]["marked"]
    assert tuple(marked["runs"]) == valley.tuning.mark({}, "ann").runs

    page.get_by_role("button", name="Source", exact=True).click()
    expect(page.locator("#tabs pre").first).to_contain_text("def ")
    page.get_by_role("button", name="Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Evaluations as CSV").click()
    lines = download.value.path().read_text().splitlines()
    assert len(lines) == 1 + lesson_of("nelder_mead").record().outcome.nfev


def tours(student):
    page = student.goto("nelder_mead.html?tour=9").page
    page.get_by_role("button", name="Leave the tour").click()
    page.locator("#setting_size").fill("0.3")
    shows(student, function="ackley", bounds="-10:10", seed=5, size=0.3)
    page.get_by_role("button", name="Start the tour").click()
    for _ in range(7):
        page.get_by_role("button", name="Next stop").click()
    expect(card := page.locator(".so-tour")).to_contain_text("Your turn")
    page.locator("#setting_size").fill("0.35")  # not the value that was recorded
    expect(card).not_to_contain_text("Your turn")
    expect(card).not_to_contain_text("left the stop")
    assert "size=0.35" in page.url and "tour=8" in page.url

    page = student.goto("index.html").page
    expect(page.locator(".so-course a[href='soma.html']")).to_be_visible()
    expect(page.locator("nav summary")).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Tour: Mine <b>").click()
    made = lesson_of("nelder_mead", seed=77).record().outcome.nfev
    expect(page.locator(".so-tour")).to_contain_text(f"It made {made} evaluations.")
    page.get_by_role("button", name="Next stop").click()
    expect(page.locator(".so-tour")).to_contain_text("</script> stays text.")
    expect(page.get_by_label("Landscape", exact=True)).to_have_value("beale")
    expect(page.locator(".so-gallery")).to_be_visible()


def a_race(student):
    page = student.goto("race.html?function=branin&evals=100&contender=de&contender=sa").page
    expect(page.locator(".so-race")).to_contain_text("Simulated annealing")
    page.get_by_role("button", name="B: Simulated annealing").click()
    page.get_by_role("combobox", name="All methods").select_option("bayes")
    expect(page.get_by_role("alert")).to_contain_text("needs SciPy")
    page.get_by_role("button", name="B: Bayesian optimisation").click()
    page.get_by_role("button", name="SOMA").click()
    expect(page.locator(".so-race")).to_contain_text("Self-organising")
    assert "contender=de&contender=soma" in page.url


def test_the_labs_tour_shows_its_runs_as_they_were_counted(browser, site):
    student = visitor(browser, site.as_uri())
    page = student.goto("lab.html?tour=4").page
    expect(page.locator(".so-sample > b")).to_have_text(["10 of 10", "7 of 10"])
    page.get_by_role("button", name="Do it for me").click()
    expect(page.locator(".so-sample > b")).to_contain_text(["of 100", "of 100"])
    assert student.faults == []
    student.close()


def test_without_python_the_presets_and_the_tour_remain(browser, site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        student = visitor(browser, f"http://127.0.0.1:{server.server_port}/course")
        student.page.route("**/python/*", lambda route: route.fulfill(body=""))
        try:
            recorded(student)
        finally:
            server.shutdown()
    assert student.faults == []
    student.close()


def recorded(student):
    page = student.page
    for _ in walk(student, "nelder_mead", "nelder_mead.html"):
        assert cut_off(student) == []
    expect(page.locator(".so-evidence")).to_contain_text(" of ")
    expect(page.get_by_role("link", name="Open these runs in the lab")).to_have_count(0)

    student.goto("nelder_mead.html?seed=123456")
    expect(page.get_by_role("alert")).to_contain_text("not recorded")
    expect(page.locator("#lack")).to_contain_text("could not start Python")
    expect(page.locator("#setting_size")).to_be_disabled()
    preset = all_pages()["nelder_mead"].presets[-1]
    page.get_by_label("Try this").select_option(preset.title)
    shows(student, **preset.settings)
    page.reload()
    shows(student, **preset.settings)
    page.get_by_role("button", name="Questions").click()
    expect(page.get_by_text("Show the answer").first).to_be_visible()

    student.goto("other_methods.html")
    expect(page.locator("#lack")).to_contain_text("need SciPy")
