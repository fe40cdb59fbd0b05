"""A tour as it has been read. Nothing in it is executed: it is settings, places and words."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from stochopt.engine.checks import SeveralMistakes
from stochopt.lessons.lesson import Lesson
from stochopt.tours.place import START, Place
from stochopt.tours.spans import Spans

MOST_LISTED = 100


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


class Mistakes:
    """Collects a file's mistakes, so that its author sees them all at once."""

    def __init__(self, file: str = "") -> None:
        self.prefix = f"{file}, " if file else ""
        self.found: list[tuple[int, str]] = []

    def add(self, line: int, cause: object) -> None:
        self.found.append((line, str(cause)))

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        """A ValueError ends the block, and counts as a mistake on this line."""
        try:
            yield
        except ValueError as error:
            self.add(line, error)

    def raise_any(self) -> None:
        found = sorted(dict.fromkeys(self.found), key=lambda mistake: mistake[0])
        lines = [f"{self.prefix}line {line}: {cause}" for line, cause in found]
        if more := lines[MOST_LISTED:]:
            lines[MOST_LISTED:] = [f"There are {len(more):,} more mistakes."]
        if lines:
            raise SeveralMistakes("\n".join(lines))
