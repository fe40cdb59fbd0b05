"""A rule reads a run: for each evaluated point, it says how well it could have made that point."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf, log
from typing import Any, NamedTuple, Protocol

import numpy as np

from stochopt.engine import Array
from stochopt.exercises.trials import Run, Trial

DECISIVE = 18.0
"""A log-likelihood ratio that chance reaches once in e¹⁸ tries, however long the run (Ville)."""
REPAIRED, EXCUSED = -1.0, -7.0
"""The scores of a point whose new coordinates a wall may have changed, or replaced whole."""
_BACKTRACK, _STREAK = 16, 12


class Hint(NamedTuple):
    """Where a point could have been, for a picture. Each is an array of points, or None."""

    members: Any = None
    """The points that the rule would have started from."""
    dots: Any = None
    lines: tuple[Any, Any] | None = None
    rectangle: tuple[Any, Any] | None = None
    circle: tuple[Any, float] | None = None


@dataclass
class Reading:
    scores: Array
    """A log-likelihood for each point: −∞ if the rule cannot make it, NaN if it is not judged.

    For a rule of pure geometry, 0 is an exact fit.
    """
    hint: Callable[[int], Hint] = lambda _: Hint()
    notes: list[Any] = field(default_factory=list)
    """Whatever the tests of frequencies need."""
    remark: Callable[[int], str] = lambda _: ""
    """What the rule would have done at this point, if no known fault explains it."""
    states: dict[int, Any] = field(default_factory=dict)
    """Before each point, for a rule of pure geometry."""
    hint_from: Callable[[Any, int], Hint | None] = lambda *_: None
    """The hint from another reading's state, or None if the point fits from there."""

    @property
    def stuck(self) -> int | None:
        """The first point that the rule cannot explain."""
        impossible = np.flatnonzero(self.scores == -inf)
        return int(impossible[0]) if len(impossible) else None

    @property
    def judged(self) -> int:
        return int(np.isfinite(self.scores[: self.stuck]).sum())


class Rule(Protocol):
    """A frozen dataclass. Its fields select a form of the method, or a fault."""

    def read(self, run: Run) -> Reading: ...


class Fault(NamedTuple):
    changes: Mapping[str, Any]
    """To the fields of a right rule."""
    cause: str
    """Completes "Evaluation 27 fits only if …"."""
    advice: str


class Flaw(NamedTuple):
    """What a test of frequencies has found."""

    message: str
    run: Run
    point: int | None = None
    hint: Hint = Hint()


@dataclass(frozen=True)
class Check:
    trials: Sequence[Trial]
    forms: Mapping[Any, str]
    """The right rules, the usual ones first, each with its description."""
    faults: Callable[[Sequence[Run]], Iterable[Fault]] = lambda _: ()
    """The common wrong rules. Where two explain the same points, the first is named."""
    before: Callable[[Sequence[Run]], Iterator[Flaw]] = lambda _: iter(())
    """Tests that need no rule."""
    after: Callable[[Sequence[Run], Sequence[Reading]], Iterator[Flaw]] = lambda *_: iter(())
    """Tests of frequencies, once a rule has explained every point."""
    exact: bool = True
    """False if the rule gives a point only a likelihood, so that one point proves little."""
    usual: int = 2
    """So many of the first forms are always tried with each fault."""
    least_judged: int = 1
    """The points that a rule must explain, without help from the walls."""
    stalled: str = ""
    """Advice for a program that makes no new points."""
    unsettled: str = "Too few of the evaluations can be judged."


class Move(NamedTuple):
    """One way in which a rule could have made a point."""

    state: Any
    score: float = 0.0
    chance: float = 1.0
    """For an excused point, that a wall should strike."""
    note: Any = None


def follow(
    run: Run,
    state: Any,
    points: Sequence[int],
    moves: Callable[[Any, int], Iterator[Move]],
    hint: Callable[[Any, int], Hint],
    remark: Callable[[Any], str],
) -> Reading:
    """Search, depth first, for a move for each of the points.

    A program may skip a turn or repair a point, so a move that fits may still be the wrong one.
    """
    path: list[Move] = []
    longest: list[Move] = []
    options, luck = [moves(state, points[0])] if points else [], [0.0]
    tries = len(points) + 80
    while options and len(path) < len(points) and (tries := tries - 1):
        move = next(options[-1], None)
        if move is None:
            # A second guess that gets only a little further is more likely wrong than the first.
            if not longest or len(path) > len(longest) + _STREAK:
                longest = path.copy()
            if not path or len(path) < len(longest) - _BACKTRACK:
                break
            del options[-1], path[-1], luck[-1]
        elif (streak := luck[-1] + log(move.chance or 1) if move.score < 0 else 0.0) > -DECISIVE:
            path.append(move)
            luck.append(streak)
            if len(path) < len(points):
                options.append(moves(move.state, points[len(path)]))
    path = path if len(path) == len(points) else longest or path

    scores = np.full(len(run), np.nan)
    scores[list(points[: len(path)])] = [move.score for move in path]
    excused = next((k for k, move in enumerate(reversed(path)) if not move.score < 0), len(path))
    if excused > _STREAK and (len(path) < len(points) or excused == len(path)):
        scores[points[len(path) - excused]] = -inf  # the walls were not to blame after all
    elif len(path) < len(points):
        scores[points[len(path)]] = -inf
    before = dict(zip(points, [state, *(move.state for move in path)], strict=False))
    notes = [move.note for move in path if move.note is not None]

    def hint_from(other: Any, k: int) -> Hint | None:
        return None if any(move.score == 0 for move in moves(other, k)) else hint(other, k)

    return Reading(
        scores, lambda k: hint(before[k], k), notes, lambda k: remark(before[k]), before, hint_from
    )


def replaced(items: tuple[Any, ...], index: int, item: Any) -> tuple[Any, ...]:
    return (*items[:index], item, *items[index + 1 :])
