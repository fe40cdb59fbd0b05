"""The static site, from a disk and under a sub-path."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from unittest.mock import patch

from playwright.sync_api import expect

from stochopt.lessons.course import course
from stochopt.site.build import Site
from stochopt.tours import library
from tests.support.browser import Visitor
from tests.support.lessons import lesson_of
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


def build(folder):
    (folder / "own.md").write_text(OWN)
    (folder / "course").mkdir()
    with patch.dict(library.own_tours()), patch("stochopt.site.build.GAMES", 1):
        library.add(folder / "own.md")
        site = Site(folder / "course", map(course().get, ("landscapes", "nelder_mead", "lab")))
        list(site.record(jobs=1))
        site.write_pages()


def test_a_student_without_the_app(browser, tmp_path):
    build(tmp_path)
    student = Visitor(browser, (tmp_path / "course").as_uri(), reduced_motion="reduce")
    student.page.route("**/plotly.min.js", lambda route: route.fulfill(body=""))
    from_a_disk(student)
    own_tour(student)

    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        student.url = f"http://127.0.0.1:{server.server_port}/course"
        try:
            served(student)
        finally:
            server.shutdown()
    assert student.faults == []
    student.close()


def shows(student, **settings):
    trace = lesson_of("nelder_mead", **settings).record()
    expect(student.player).to_have_attribute("data-frames", str(len(trace)))
    student.seek(-1)
    expect(student.sentence).to_have_text(trace.frame(-1).sentence)


def from_a_disk(student):
    page = student.page
    for _ in walk(student, "nelder_mead", "nelder_mead.html"):
        assert cut_off(student) == []
    expect(page.locator(".so-evidence")).to_contain_text(" of ")
    link = page.get_by_role("link", name="Open these runs in the lab").get_attribute("href")
    expect(student.goto(link).page.locator("main")).to_contain_text("runs need the app")

    student.goto("nelder_mead.html")
    expect(page.locator(".site-reading math").first).to_be_visible()
    for key in ("size", "reflection"):
        with student.new_run():
            page.locator(f"[data-setting={key}] input").press("Home")
    chosen = page.locator(".site-chosen").all_inner_texts()
    shows(student, size=chosen[0], reflection=chosen[1])
    page.reload()
    shows(student, size=chosen[0], reflection=chosen[1])

    preset = course()["nelder_mead"].presets[-1]
    page.get_by_label("Try this").select_option(preset.title)
    shows(student, **preset.settings)
    student.goto("nelder_mead.html?seed=123456")
    expect(page.get_by_role("alert")).to_contain_text("not recorded")


def own_tour(student):
    page = student.goto("index.html").page
    expect(page.locator(".so-course a[href='soma.html']")).to_be_visible()
    expect(page.locator("nav a").last).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="Tour: Mine <b>").click()
    made = lesson_of("nelder_mead", seed=77).record().outcome.nfev
    expect(page.locator(".so-tour")).to_contain_text(f"It made {made} evaluations.")
    page.get_by_role("button", name="Next stop").click()
    expect(page.locator(".so-tour")).to_contain_text("</script> stays text.")
    expect(page.get_by_label("Function")).to_contain_text("Beale")
    expect(page.locator(".so-gallery")).to_be_visible()


def served(student):
    student.goto("nelder_mead.html")
    shows(student)
    student.page.get_by_role("button", name="Questions").click()
    expect(student.page.get_by_text("Show the answer").first).to_be_visible()
