"""The widgets that pose a problem, a module for each space."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from stochopt.engine.discovery import declared
from stochopt.lessons.lesson import Lesson
from stochopt.ui.address import Address

Pick = Callable[[Address, float, float], None]


@dataclass(frozen=True)
class Controls:
    space: str
    title: str
    draw: Callable[[Address, bool], None]
    """The main widgets, or with True those under More."""
    pick: Callable[[Lesson], Pick | None] = lambda lesson: None
    """What a click on the picture does in a lesson."""


@cache
def controls() -> dict[str, Controls]:
    return {each.space: each for each in declared(__name__, Controls)}
