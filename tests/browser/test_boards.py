"""The gallery, the game and the race."""

import re
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

import stochopt
from stochopt.lessons.chapters.landscapes import hidden
from stochopt.replay.export.page import page as page_of
from stochopt.replay.export.payload import as_json
from stochopt.replay.wording import number
from tests.support.lamps import FLICKER, Darkness


def test_the_gallery(visitor):
    page = visitor.goto("landscapes").page
    gallery = page.locator(".so-gallery")
    expect(gallery).to_have_attribute("data-rests", "")
    shown = gallery.get_attribute("data-run")
    page.get_by_role("button", name="Beale").click()
    expect(gallery).not_to_have_attribute("data-run", shown)
    expect(page.get_by_text("0 at (3, 0.5)")).to_be_visible()
    expect(gallery).to_have_attribute("data-rests", "")
    assert "function=beale" in page.url

    surface = gallery.locator(".so-solid")
    before, box = surface.screenshot(), surface.bounding_box()
    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 200, box["y"] + 120, steps=3)
    page.mouse.up()
    expect(gallery).to_have_attribute("data-rests", "")
    assert surface.screenshot() != before


def test_the_game_hides_the_landscape_until_the_last_click(visitor):
    page = visitor.goto("landscapes", view="game", seed=4).page
    game, problem = page.locator(".so-game"), hidden(4)
    ground = game.get_by_role("application")
    expect(game).to_have_attribute("data-rests", "")
    assert game.locator("image").count() == 0

    ground.press("ArrowRight")
    ground.press("Enter")
    expect(game.get_by_role("status")).to_contain_text(f"f = {number(problem([0.5, 0]))}.")
    for click in range(24):
        expect(game).to_contain_text(f"{24 - click} click")
        ground.click(position={"x": 90 + 60 * (click % 5), "y": 60 + 60 * (click // 5)})
    expect(game.get_by_role("status")).to_contain_text(number(problem.f_opt, 4))
    blind = stochopt.minimize(problem, method="blind", seed=4, max_evals=25)
    expect(game).to_contain_text(f"Blind search: {number(blind.fun, 4)}")
    expect(game.locator(".imagelayer image, .layer-below image")).to_have_count(4)


def test_ants_race_and_a_new_kind_brings_its_own_view(visitor, visit, tmp_path):
    page = visitor.goto("race", evals=100).page
    visitor.choose("Kind of problem", "Race on: Graph")
    race = page.locator(".so-race")
    expect(race).to_contain_text("aco variant=ant-system")
    race.get_by_label("Position in the run").fill("100")
    best = stochopt.minimize("random", method="aco", seed=2, max_evals=100).fun
    expect(race.locator(".so-lane").first).to_contain_text(f"best {number(best)}")

    trace = stochopt.record(Darkness(5), method=FLICKER, seed=1, max_evals=9)
    (tmp_path / "run.html").write_text(page_of(as_json(trace), "Lamps", plotly=False), "utf-8")
    views = visit(tmp_path.as_uri()).open("run.html").player.locator(".so-views > :visible")
    expect(views).to_have_text(["The best lamps"])


def test_a_race(visitor):
    link = "race?function=sphere&seed=3&evals=600&contender=de&contender=scipy-de&contender=dee"
    page = visitor.goto(link).page
    race = page.locator(".so-race")
    expect(page.get_by_text("Did you mean de")).to_be_visible()
    expect(race.locator(".so-lane")).to_have_count(2)

    race.get_by_label("Position in the run").fill("200")
    for lane, method in zip(race.locator(".so-lane").all(), ("de", "scipy-de"), strict=True):
        best = stochopt.minimize("sphere", method=method, seed=3, max_evals=200).fun
        expect(lane).to_contain_text(f"best {number(best)}")
    expect(race.locator(".so-verdict")).to_contain_text("The first to come within 0.0001")
    expect(race.locator(".so-winner")).to_have_count(0)
    race.get_by_role("button", name="Play").click()
    expect(race).not_to_have_attribute("data-frame", "200")

    visitor.sidebar.get_by_role("button", name="Add a contender").click()
    expect(race.locator(".so-lane")).to_have_count(3)
    visitor.sidebar.get_by_role("button", name="Set").first.click()
    page.get_by_role("slider", name="Scale F").press("ArrowLeft")
    expect(race).to_contain_text("de F=0.75")
    page.keyboard.press("Escape")
    visitor.sidebar.get_by_role("button", name="Add a contender").click()
    expect(race.locator(".so-lane")).to_have_count(4)
    race.get_by_label("Position in the run").press("End")
    page.locator("h1").scroll_into_view_if_needed()
    expect(race.locator(".so-lane-score").last).to_contain_text("Optimum")
    expect(race.locator(".so-winner")).to_contain_text("Optimum found after")
    expect(race.locator(".so-verdict")).to_contain_text("wins")
    expect(race.locator(".so-lane").last).to_be_in_viewport(ratio=1)
    visitor.sidebar.get_by_role("link", name="Send to the lab").click()
    expect(page).to_have_url(re.compile("/lab"))
    expect(page.get_by_role("heading", name="Lab").first).to_be_visible()
    assert parse_qs(urlsplit(page.url).query)["contender"] == [
        "de F=0.75",
        "scipy-de",
        "pso",
        "blind",
    ]
