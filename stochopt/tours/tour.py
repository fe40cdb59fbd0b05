"""A tour as it has been read. Nothing in it is executed: it is settings, places and words."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stochopt.lessons.lesson import Lesson
from stochopt.tours.place import START, Place
from stochopt.tours.spans import Spans


class Choice(NamedTuple):
    text: Spans
    right: bool
    reason: Spans


class Condition(NamedTuple):
    key: str
    relation: str
    value: str


class Light(NamedTuple):
    what: str
    """`mark`, `setting`, or a part of the screen."""
    name: str = ""


@dataclass
class Stop:
    heading: str
    lesson: Lesson
    lines: dict[str, int]
    """Where each of its parts stands in the file."""
    text: Spans = ()
    then: Spans = ()
    """Shown once the student has answered, made the change, and seen the run arrive."""
    at: Place = START
    to: Place | None = None
    light: tuple[Light, ...] = ()
    view: str = ""
    """By default the camera follows the search."""
    question: Spans = ()
    choices: list[Choice] = field(default_factory=list)
    predicts: bool = False
    """Asks the method's own question about the step after `at`."""
    conditions: tuple[Condition, ...] = ()
    tried: Lesson | None = None
    """The lesson with a change that meets the conditions."""
    evidence: str | None = None
    """A link to the lab."""


@dataclass(frozen=True, eq=False)
class Tour:
    name: str
    """Of a lecturer's own, in links. A chapter's has none."""
    title: str
    offer: Spans
    stops: tuple[Stop, ...]


class Mistake(ValueError):
    def __init__(self, line: int, cause: object) -> None:
        super().__init__(f"line {line}: {cause}")
