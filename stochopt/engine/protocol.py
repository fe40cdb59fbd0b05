"""What a method's generator may yield.

A point, shape (d,)      is answered with `(point, value)`.
Points, shape (n, d)     are answered with `(points, values)`.
A step                   tells a watcher what just happened.
`IS_WATCHED`             is answered with whether there is a watcher.
`Progress(measure)`      stops the run if the measure is within `tol`; see `stopping`.
`END_OF_GENERATION`      counts an iteration.
`Report(name=value)`     adds to the result, or replaces what was reported before. It is
                         answered with whether all the points in its `xl` are feasible.
`Recommend(points)`      names the method's answer, for when noise makes the best value a lucky one.
`Calling(code)`          runs code that calls for its values instead of yielding; see `calling`.

The point that comes back is the one that was evaluated, after mirroring. Lower values are
always better, and an undefined value arrives as +inf. A generator may loop for ever: the
driver stops it. It may also return a sentence that says why it has finished, or `Failed`.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")

Search = Generator[Any, Any, "str | Failed | None"]
Part = Generator[Any, Any, T]
"""A piece of a search, used with `yield from`, that returns a T."""


@dataclass(eq=False, slots=True)
class Progress:
    """The method's own measure of convergence, such as f_max − f_min.

    `size` is a length that has to vanish as well, and does not scale with f. With `stage_tol`
    the run goes on, and the method is told whether the measure is within that tolerance.
    A population gives its `points` and their `values`. Under `auto`, those whose values are within
    the measure of the best must also have gathered.
    """

    measure: float
    size: float | None = None
    stage_tol: float | None = None
    points: Any = None
    values: Any = None


class Failed(NamedTuple):
    """What a method returns if it has ended without meeting its own rule."""

    message: str


class Report:
    """Further entries for the result. One whose name starts with `fun` holds objective values."""

    def __init__(self, **entries: Any) -> None:
        self.entries = entries


class Recommend(NamedTuple):
    """The point that the method would answer with, or several with the most promising first."""

    points: Any


END_OF_GENERATION, IS_WATCHED = object(), object()
