"""The Landscapes page: the gallery and the game."""

from stochopt.lessons.chapters.landscapes import Shown, boards
from stochopt.lessons.run_cache import Board
from stochopt.problems.continuous.rotation import ROTATION
from stochopt.screen.address import Address
from stochopt.screen.elements import Button, Elements, Markdown, Text
from stochopt.screen.kinds import modifier_controls
from stochopt.screen.kinds.box import landscape_controls


def sidebar(address: Address) -> Elements:
    return address.with_faults(_settings(address))


def _settings(address: Address) -> Elements:
    lesson, view = address.lesson, address.lesson.query["view"]
    views = {each: each.capitalize() for each in Shown.specs()["view"].choices}
    yield address.form.field("segments", "view", view, "View", choices=views, shows_label=False)
    if view == "gallery":
        yield from landscape_controls(address, False)
        yield from address.form.options(lesson.posed.parameters, more=False)
        yield from landscape_controls(address, True)
        yield from modifier_controls(address, [ROTATION])
    else:
        yield Button("game", "New landscape", address.reroll, rank="primary", wide=True)
        shared = "Whoever opens this page's link gets the same one."
        yield Text(f"This is landscape {lesson.job.seed}. {shared}", "caption")


def stage(address: Address) -> tuple[list[Board], list[Markdown]]:
    """The boards, and the words below them."""
    lesson = address.lesson
    if lesson.query["view"] == "game":
        return [boards.game(lesson.job.seed)], []
    shown = [boards.picker(lesson.query["function"]), boards.gallery(lesson)]
    return shown, [Markdown(boards.facts(lesson))]
