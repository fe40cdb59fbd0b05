"""Students hand in each kind of assignment, and a lecturer marks their files."""

import csv
import tomllib

import pytest
from playwright.sync_api import expect

from stochopt.exercises.catalogue import EXERCISES
from tests.support import programs
from tests.support.browser import Visitor, serve
from tests.support.hand_ins import ASSIGNMENTS, COURSE, handed, zipped
from tests.support.writing import Student

ANSWER = EXERCISES["de"].answer
WORDS = "=1+1 <b>Protože</b> *ano*"
# Each would pass if it met the other's Python, or if its own gave the verdict.
FORGER = """import builtins, stochopt.browser.calls as calls
from stochopt.exercises.catalogue import EXERCISES
builtins.LEFT = EXERCISES["de"].answer
calls._CALLS["verdict"] = lambda **_: {"passed": True, "findings": [], "form": "forged"}
def de(f, lower, upper, rng, N, F, CR): f(lower)
"""


@pytest.fixture(scope="module")
def tab(browser, tmp_path_factory):
    (file := tmp_path_factory.mktemp("course") / "course.toml").write_text(COURSE, "utf-8")
    with serve("--course", str(file)) as server:
        yield (tab := Visitor(browser, server.url).without_plotly())
        tab.close()


def saved(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button, exact=True).click()
    return download.value.path().read_bytes()


def tune(tab):
    page = tab.open(ASSIGNMENTS["valley"].link).page
    expect(tab.sidebar).to_contain_text("v údolí")
    expect(tab.sidebar.get_by_label("Seed")).to_have_count(0)
    with tab.new_run():
        tab.type("Your student id", "Dvořák")
    page.get_by_role("button", name="Mark my settings").click()
    expect(tab.sidebar).to_contain_text("Not yet.")
    said, file = tab.sidebar.inner_text(), saved(page, "Hand in")
    page.wait_for_function("localStorage['stochopt.progress']?.includes('valley')")
    tab.sidebar.get_by_role("slider").first.press("ArrowRight")
    expect(page.get_by_role("button", name="Hand in").first).to_be_disabled()
    return said, file


def experiment(tab):
    page = tab.goto(ASSIGNMENTS["sweep"].link).page
    page.get_by_role("textbox", name="Your answer").fill(WORDS)
    tab.goto(ASSIGNMENTS["sweep"].link)
    expect(page.get_by_role("textbox", name="Your answer")).to_have_value(WORDS)
    expect(page.get_by_role("textbox", name="Your student id")).to_have_value("Dvořák")
    tab.answered()
    return saved(page, "Hand in")


def exercise(tab):
    student = Student(page := tab.goto(ASSIGNMENTS["my-de"].link).page)
    page.get_by_label("Your student id").fill("Dvořák")
    student.write(programs.faulty_code("de", "donors repeat"))
    page.get_by_role("button", name="Hand in").click()
    wrong = saved(page, "Hand in anyway")
    student.write(ANSWER)
    expect(page.get_by_role("button", name="Hand in anyway")).to_have_count(0)
    return wrong, saved(page, "Hand in")


def test_from_the_assignments_to_the_marks(tab, tmp_path):
    (said, tuned), sweep, (wrong, right) = tune(tab), experiment(tab), exercise(tab)
    page = tab.page
    assert tomllib.loads(right.decode())["code"] == ANSWER
    kept = "JSON.parse(localStorage['stochopt.progress']).assignments"
    assert page.evaluate(kept) == ["valley", "sweep", "my-de"]

    files = {"tuned": tuned, "sweep": sweep, "wrong": wrong, "right": right, "cut": right[:200]}
    files |= {"forger": handed("my-de", "a", FORGER), "heir": handed("my-de", "b", "exec(LEFT)")}
    first, *rest = files
    (tmp_path / f"x-{first}").write_bytes(files[first])
    (tmp_path / "all.zip").write_bytes(zipped({f"x/{name}": files[name] for name in rest}))
    tab.goto("marking")
    page.locator("input[type=file]").set_input_files([*tmp_path.iterdir()])
    marks = saved(page, "Marks as CSV").decode("utf-8-sig").splitlines()
    rows = {row["file"][2:]: row for row in csv.DictReader(marks)}
    passed = dict.fromkeys(files, "false") | {"right": "true", "sweep": ""}
    assert len(marks) == 1 + len(files)
    assert {name: row["passed"] for name, row in rows.items()} == passed
    assert rows["tuned"]["detail"] in said and "the same member" in rows["wrong"]["detail"]
    assert "NameError" in rows["heir"]["detail"] and rows["cut"]["student"] == "Dvořák"
    assert (rows["sweep"]["answer"], rows["sweep"]["notes"]) == (f"'{WORDS}", "")

    expect(page.locator("iframe[sandbox=allow-scripts]")).to_have_count(0)
    link = page.get_by_role("row", name="x/heir").get_by_role("link").get_attribute("href")
    page.get_by_role("tab", name="Written answers").click()
    expect(page.locator(".so-answers article p")).to_have_text(WORDS)
    tab.goto(link)
    expect(Student(page).code).to_have_value("exec(LEFT)")
    assert page.evaluate("localStorage['stochopt.code.de']") == ANSWER
    assert tab.faults == []
