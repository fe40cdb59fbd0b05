"""The fields that pose a problem, a module for each space, or kind that needs its own."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache

from stochopt.engine.discovery import declared
from stochopt.lessons.lesson import Lesson
from stochopt.problems.kind import Kind
from stochopt.problems.modifier import Modifier
from stochopt.screen.address import Address
from stochopt.screen.elements import Download, Elements

Pick = Callable[[Address, float, float], None]


@dataclass(frozen=True)
class Controls:
    name: str
    """Of a kind, or of a space for those of its kinds that have none."""
    title: str
    fields: Callable[[Address, bool], Elements]
    """The main ones, or with True those under More."""
    pick: Callable[[Lesson], Pick | None] = lambda lesson: None
    """What a click on the picture does in a lesson."""
    exports: Callable[[Lesson, str], Iterable[Download]] = lambda lesson, name: ()
    """Further buttons for the Export tab, whose files start with this name."""


@cache
def controls() -> dict[str, Controls]:
    return {each.name: each for each in declared(__name__, Controls)}


def controls_of(kind: Kind) -> Controls:
    return controls().get(kind.name) or controls()[kind.space]


def problem_controls(address: Address, more: bool) -> Elements:
    """The kind's own fields, then the modifiers'."""
    lesson = address.lesson
    yield from controls_of(lesson.kind).fields(address, more)
    yield from modifier_controls(
        address, lesson.kind.modifiers, lambda key: (key in lesson.chapter.featured) != more
    )


def modifier_controls(
    address: Address, modifiers: Iterable[Modifier], shown: Callable[[str], bool] = bool
) -> Elements:
    lesson, form = address.lesson, address.form
    for modifier in modifiers:
        specs, idle = modifier.options.specs(), modifier.idle(lesson.job.problem)
        values = {key: form.values.get(key, spec.default_text) for key, spec in specs.items()}
        # A refused setting may need one of the others to be mended.
        refused = any(key in form.values.keys() - lesson.query.keys() for key in specs)
        for key, spec in specs.items():
            if shown(key) and (refused or key not in idle):
                yield replace(form, values=values).option(spec, modifier.titles)
