from playwright.sync_api import expect

from stochopt.lessons.course import chapters
from tests.support.browser import serve
from tests.support.tutorial import CLIMB, WALK


def test_a_plugin_has_a_lesson_enters_a_race_and_shows_its_mistake(visit, tmp_path):
    (tmp_path / "walk.py").write_text(WALK, encoding="utf-8")
    (tmp_path / "climb.py").write_text(CLIMB)
    (tmp_path / "slip.py").write_text(CLIMB.replace("fy < fx", "fy < fxx").replace("climb", "slip"))
    with serve(*(f"--plugin={tmp_path / name}.py" for name in ("climb", "walk", "slip"))) as own:
        student = visit(own.url).open("other_methods")
        with student.new_run():
            student.sidebar.get_by_role("slider", name="step").press("ArrowRight")
        assert "step=0.055" in student.page.url
        student.page.get_by_role("tab", name="Source").click()
        expect(student.page.get_by_role("tabpanel")).to_contain_text("def climb")

        student.open("other_methods", method="walk", frame=1)
        expect(student.player.locator("[aria-current=step]")).to_contain_text("random step")
        student.goto("race?contender=climb&contender=de")
        expect(student.page.locator(".so-race")).to_contain_text("Hill climbing")
        student.goto("other_methods", method="slip")
        expect(student.page.get_by_role("alert")).to_contain_text("slip.py, line 11")
        student.page.goto("about:blank")


def test_a_challenge_is_failed_then_solved(visitor):
    slug, page = "differential_evolution", visitor.page
    for settings, verdict in ((chapters()[slug].challenge.solution, "Solved"), ({}, "Not yet")):
        visitor.open(slug, **settings)
        page.get_by_role("tab", name="Challenge").click()
        page.get_by_role("button", name="Mark my settings").click()
        expect(page.get_by_role("tabpanel")).to_contain_text(verdict)
    with visitor.new_run():
        page.get_by_role("button", name="Watch a run that failed").click()
    visitor.seek(-1)
    expect(visitor.sentence).to_contain_text("falls short")
