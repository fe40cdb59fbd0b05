"""The fields of a problem on bits: which one, and the student's own items for a knapsack."""

from contextlib import suppress
from typing import Any

from stochopt.engine.spaces.bits import Bits
from stochopt.lessons.lesson import Lesson
from stochopt.lessons.run_cache import packed
from stochopt.problems.bits.kind import TITLES
from stochopt.screen.address import Address
from stochopt.screen.elements import Elements, Group, Slot, Table, Text
from stochopt.screen.kinds import Controls

OWN = "own items"


def _controls(address: Address, more: bool) -> Elements:
    lesson, own = address.lesson, address.typed.own.get(address.lesson.kind.name)
    if not more:
        function = lesson.query["function"]
        yield address.form.menu(
            "problem",
            function if function in TITLES else OWN,
            "Problem",
            TITLES | ({OWN: "Your own knapsack"} if own else {}),
            lambda name: {"function": own if own and name == OWN else name},
        )
        yield Group("stack", [*_items(function, lesson)])
    if address.chapter.settings_only:  # a lesson shows these itself
        yield from address.form.options(lesson.posed.parameters, more)


def _items(function: str, lesson: Lesson) -> Elements:
    problem: Any = lesson.job.problem
    if function not in ("onemax", "trap"):
        yield Slot("upload", "items")
    if function not in TITLES:
        items = problem.items
        table = {"bit": [*range(1, problem.dim + 1)], "name": [*items.names]}
        table |= {"weight": items.weights.tolist(), "value": items.values.tolist()}
        if not lesson.chapter.settings_only:
            with suppress(ValueError):  # a run that is refused says why in the picture's place
                table["the run packs"] = [bit == 1 for bit in packed(lesson).answer]
        if problem.optima is not None:
            table["the optimum packs"] = (problem.optima[0] == 1).tolist()
        yield Text("The link carries these items.", "caption")
        yield Group("popover", [Table(table)], "List the items")


CONTROLS = Controls(Bits.name, "Bits", _controls)
