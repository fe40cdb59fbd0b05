"""The page Write it. Starting Python takes seconds, so each test tells a longer story."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from playwright.sync_api import expect

from stochopt.exercises.catalogue import EXERCISES
from stochopt.lessons.course import all_pages
from stochopt.site.build import Site
from tests.support import programs
from tests.support.browser import LAPTOP
from tests.support.writing import Student

ANSWER = EXERCISES["de"].answer


def test_from_the_chapter_through_mistakes_to_a_pass(visit, tmp_path):
    tab = visit().without_plotly().open("differential_evolution", tour=1)
    assert tab.page.frames[1:] == []  # Python starts only on its own page
    tab.page.get_by_role("link", name="Write it").click()
    student, page = Student(tab.page), tab.page
    expect(student.code).to_have_value(EXERCISES["de"].skeleton)
    student.press("Run")  # before Python is ready
    assert tab.frames == 801
    for each in (".so-editor", ".so-controls", ".so-landscape", ".so-convergence"):
        box = page.locator(each).bounding_box()
        assert box["height"] > 30 and box["y"] + box["height"] <= LAPTOP["height"], each

    student.write(ANSWER.replace("pop[i] = y", "print('<b>', i); pop[i] = yy")).press("Run")
    assert "Line 19: NameError" in student.said and "<b> " in student.said
    expect(page.locator(".so-editor [data-mistake]")).to_contain_text("yy")

    student.write(programs.faulty_code("de", "donors repeat")).press("Check")
    assert student.passed is False and "the same member" in student.said
    student.press("Show")
    number = int(student.said.split("Evaluation ")[1].split()[0])
    assert tab.frame == number - 1
    expect(tab.player.locator("[aria-current=step]")).to_have_text("fy = f(y)")
    expect(tab.player.locator(".so-landscape .so-legend")).to_contain_text("could have been")
    switch = tab.player.get_by_role("button", name="pop", exact=True)
    switch.click()
    expect(switch).to_have_attribute("aria-pressed", "false")

    student.write(ANSWER.replace("while True:", "while True:\n        while True: print(1)"))
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator(".so-output")).to_contain_text("and more")
    student.press("Stop")
    student.write(ANSWER).press("Check")
    assert student.passed and "DE/rand/1/bin" in student.said

    student.press("Run")
    with tab.new_run():
        tab.sidebar.get_by_label("Evaluations").fill("50")
        page.keyboard.press("Enter")
    assert tab.frames == 51 and "evals=50" in page.url
    with page.expect_download() as saved:
        student.press("Save file")
    assert saved.value.path().read_text() == ANSWER
    student.press("Start again")
    page.keyboard.press("Control+z")
    expect(student.code).to_have_value(ANSWER)
    (tmp_path / "mine.py").write_text("def f():", encoding="utf-8-sig")
    page.locator(".so-bench input[type=file]").set_input_files(tmp_path / "mine.py")
    expect(student.code).to_have_value("def f():")
    student.code.press("Control+End")
    page.keyboard.type("\npass")

    page.reload()
    expect(student.code).to_have_value("def f():\n    pass")
    page.get_by_role("button", name="Chapters").click()
    page.get_by_role("link", name="Home").click()
    expect(page.get_by_role("link", name="Differential evolution exercise passed")).to_be_visible()
    expect(page.locator("iframe[sandbox=allow-scripts]")).to_have_count(0)


@pytest.fixture
def listener():
    """A server of the test's own, which notes every request."""
    heard = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            heard.append(self.path)
            self.send_error(404)

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}", heard
    server.shutdown()


def test_from_a_disk_and_the_sandbox_holds(visit, tmp_path, listener):
    address, heard = listener
    Site(tmp_path, [all_pages()["write_it"]]).write_pages()
    tab = visit(tmp_path.as_uri()).without_plotly()
    tab.page.goto(f"{tab.url}/write_it.html?exercise=free")
    student = Student(tab.page)
    tab.page.evaluate("url => fetch(url, {mode: 'no-cors'})", f"{address}/page")
    student.write(student.reaching_out(address)).press("Run")
    assert json.loads(tab.page.locator(".so-output").inner_text()) == student.OUT_OF_REACH
    assert heard == ["/page"] and tab.frames == 2

    # The code may rewrite the checker in its own Python, but the verdict comes from another.
    tab.page.get_by_label("Exercise").select_option("de")
    forged = "import stochopt.browser.calls as c\nc._CALLS['verdict'] = lambda **_: {'passed': 1}\n"
    student.write(forged + EXERCISES["de"].skeleton).press("Check")
    assert student.passed is False
    tab.faults[:] = [each for each in tab.faults if address[7:] not in each]


def test_a_page_that_is_left_while_it_loads_leaves_the_next_address_alone(visit):
    tab, held = visit().without_plotly(), []
    tab.page.route("**/editor.js", lambda route: held.append(route))
    with tab.page.expect_request("**/editor.js"):
        tab.goto("write_it")
    tab.open("blind_search", seed=77)
    held[0].continue_()
    tab.page.wait_for_function("window.stochoptEditor")
    tab.page.wait_for_timeout(300)  # nothing is to happen
    assert "seed=77" in tab.page.url and "exercise" not in tab.page.url
