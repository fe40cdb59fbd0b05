"""A student's own graphs: clicked, pasted and uploaded."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

NAMES = """(player) => [...player.run.frame(0).get("names").data]
  .map((k) => player.run.payload.strings[k])"""
PIXEL = """(player, [x, y]) => {
  const { root, shown } = player.landscape.surface;
  const { left, top } = root.getBoundingClientRect();
  return [left + shown.picture.projection.toX(x), top + shown.picture.projection.toY(y)];
}"""
MARKUP = "<b>Ústí</b>"


def query(student):
    return dict(parse_qsl(urlsplit(student.page.url).query))


def upload(student, data):
    field = student.page.locator("input[type=file]")
    if not field.count():
        student.sidebar.get_by_role("button", name="Load your own graph").click()
    field.set_input_files({"name": "graph.csv", "mimeType": "text/csv", "buffer": data})


def test_clicked_cities_are_in_the_link(visitor):
    student = visitor.open("ant_colony", function="triangle", evals=50)
    for point in ([55, 30], [20, 80]):
        with student.rest().new_run():
            student.page.mouse.click(*student.evaluate(PIXEL, point))
    cities = [city.split(",") for city in query(student)["cities"].split(";")]
    assert np.array(cities, dtype=float) == pytest.approx(np.array([[55, 30], [20, 80]]), abs=0.6)
    assert student.open("ant_colony", **query(student)).evaluate(NAMES) == list("ABCDE")
    with student.new_run():
        student.sidebar.get_by_role("button", name="Undo").click()
    assert student.evaluate(NAMES) == list("ABCD")


def test_a_pasted_table_and_its_tasks(visitor):
    student = visitor.open("ant_colony", evals=50)
    student.sidebar.get_by_role("button", name="Load your own graph").click()
    text, use = student.page.get_by_label("Or paste a table"), "Read the pasted table"
    text.fill(f"Brno;{MARKUP};1,5\n{MARKUP};Zlín;far")
    student.page.get_by_role("button", name=use).click()
    expect(student.page.get_by_text("'far' is not a number.")).to_be_in_viewport()
    text.fill(text.input_value().replace("far", "1.510"))
    student.page.get_by_role("button", name=use).click()
    expect(student.page.get_by_text("which number is '1.510'?")).to_be_in_viewport()
    student.page.get_by_role("button", name="1.51").click()
    with student.new_run():
        student.page.get_by_role("button", name="Use this table").click()
    expect(student.sidebar).to_contain_text("'Brno' has just one neighbour")
    with student.new_run():
        student.choose("Task", "Shortest path")

    friend = student.open("ant_colony", **query(student))
    friend.seek(-1)
    expect(friend.rest().sentence).to_contain_text("length 3.01")
    expect(friend.player.locator(".so-landscape .scatterlayer")).to_contain_text(MARKUP)


def test_a_large_upload_stays_with_its_visitor(visitor):
    points = np.random.default_rng(0).random((201, 2))
    rows = [f"Město {k};{x};{y}".replace(".", ",") for k, (x, y) in enumerate(points)]
    student = visitor.open("ant_colony", evals=25)
    upload(student, "\n".join(rows).encode("cp1250"))
    expect(student.page.get_by_text("201 nodes, and the limit is 200")).to_be_visible()
    upload(student, "\n".join(rows[:200]).encode("cp1250"))
    with student.new_run():
        student.page.get_by_role("button", name="Use this table").click()
    expect(student.sidebar).to_contain_text("too large for a link")
    with student.new_run():
        student.sidebar.get_by_role("slider").first.press("ArrowRight")
    assert student.evaluate(NAMES)[199] == "Město 199"

    # A second tab is another session, and finds Streamlit in the cache.
    stranger = student.context.new_page()
    stranger.goto(student.page.url)
    expect(stranger.get_by_text("too large to travel in a link")).to_be_visible()
    assert len(stranger.locator(".so-player").evaluate(f"(root) => ({NAMES})(root.player)")) == 26
    stranger.close()
