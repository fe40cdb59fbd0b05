import re

from playwright.sync_api import expect

from tests.support.browser import serve
from tests.support.solutions import SOLUTIONS
from tests.support.tutorial import CLIMB, TOUR, WALK

MARKUP = "<img src=x onerror=alert(1)> [a](http://example.org)"
COURSE = f"""
title = "Léto: {MARKUP}"
[[weeks]]
title = "Údolí **{MARKUP}**"
pages = ["differential_evolution"]
tours = ["valley.md"]
[[weeks]]
pages = ["lab"]
[[weeks.assignments]]
id = "sweep"
text = "Proč? {MARKUP}"
experiment = "lab?functions=sphere&functions=beale&contender=de&contender=climb&runs=2&evals=50"
"""


def test_a_lecturer_serves_plug_ins_and_a_course_over_plain_http(visit, tmp_path):
    (tmp_path / "walk.py").write_text(WALK, encoding="utf-8")
    (tmp_path / "climb.py").write_text(CLIMB)
    (tmp_path / "slip.py").write_text(CLIMB.replace("fy < fx", "fy < fxx").replace("climb", "slip"))
    (tmp_path / "valley.md").write_text(f"{TOUR}{MARKUP}", encoding="utf-8")
    plugins = [f"--plugin={tmp_path / name}.py" for name in ("climb", "walk", "slip")]
    (tmp_path / "kurz.toml").write_text(COURSE, encoding="utf-8")
    with serve(*plugins, "--course", tmp_path / "kurz.toml") as own:
        student = visit(own.url, permissions=["clipboard-read", "clipboard-write"]).without_plotly()
        student.page.add_init_script(
            "window.board = navigator.clipboard; delete Navigator.prototype.clipboard"
        )
        student.open("other_methods")
        with student.new_run():
            student.sidebar.get_by_role("slider", name="step").press("ArrowRight")
        assert "step=0.055" in student.page.url
        student.page.get_by_role("tab", name="Source").click()
        expect(student.page.get_by_role("tabpanel")).to_contain_text("def climb")
        student.page.get_by_test_id("stCode").first.hover()
        student.page.get_by_role("button", name="Copy to clipboard").first.click()
        assert "def climb" in student.page.evaluate("board.readText()")

        # The lecturer's tour starts on this very page.
        student.open("differential_evolution", evals=40)
        student.page.get_by_role("link", name="Next").click()
        expect(student.page).to_have_url(re.compile("tour=1&of=valley"))
        card = student.page.locator(".so-tour")
        for stop in "123":
            expect(card).to_have_attribute("data-stop", stop)
            student.press("Next stop")
        expect(card).to_contain_text(MARKUP)
        expect(student.page).to_have_title(re.compile("Controlled random search"))
        assert card.locator("img").count() == 0
        follows_the_course(student)

        student.open("other_methods", method="walk", frame=1)
        expect(student.player.locator("[aria-current=step]")).to_contain_text("random step")
        student.goto("race?contender=climb&contender=de")
        expect(student.page.locator(".so-race")).to_contain_text("Hill climbing")
        student.goto("other_methods", method="slip")
        expect(student.page.get_by_role("alert")).to_contain_text("slip.py, line 11")
        student.page.goto("about:blank")


def follows_the_course(student):
    """From the last stop of the lecturer's tour."""
    page = student.page
    expect(page.get_by_role("link", name="Next")).to_have_attribute("href", "lab")
    student.press("Next: The lab ›")
    card = page.locator(".so-tour-alone .so-tour")
    expect(card).to_contain_text("One run each")
    expect(page.locator(".so-summary")).to_contain_text("Hasty")
    for heading in ("Ten runs each", "Here Hasty is entered twice"):
        card.get_by_role("button", name="Next stop").click()
        expect(card).to_contain_text(heading)
    expect(page.locator(".so-summary")).to_contain_text("Hasty (2)")

    course = student.goto().page.locator(".so-course")
    expect(course).to_contain_text("1 of 3 tours finished")
    expect(course.get_by_role("link", name="Continue")).to_have_attribute("href", "lab?tour=3")
    expect(course.locator("a[href=soma]")).to_be_hidden()
    course.get_by_text("Further topics").click()
    expect(course.locator("a[href=soma]")).to_be_visible()
    for part in (page.locator("h1"), student.sidebar, course):
        assert MARKUP in part.inner_text().replace("\u2060", "")
        assert part.locator("img, a[href*=example]").count() == 0
    course.get_by_role("link", name="Proč?").click()
    expect(page).to_have_url(re.compile("/lab.*functions=sphere&functions=beale.*assignment=sweep"))


def test_a_challenge_is_failed_then_solved(visitor):
    slug, page = "differential_evolution", visitor.page
    for settings, verdict in ((SOLUTIONS[slug], "Solved"), ({}, "Not yet")):
        visitor.open(slug, **settings)
        page.get_by_role("tab", name="Challenge").click()
        page.get_by_role("button", name="Mark my settings").click()
        expect(page.get_by_role("tabpanel")).to_contain_text(verdict)
        noted = "(s) => JSON.parse(localStorage['stochopt.progress'] ?? 0).challenges?.includes(s)"
        page.wait_for_function(noted, arg=slug)
    with visitor.new_run():
        page.get_by_role("button", name="Watch a run that failed").click()
    visitor.seek(-1)
    expect(visitor.sentence).to_contain_text("falls short")
