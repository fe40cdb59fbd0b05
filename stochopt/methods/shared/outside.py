"""What becomes of a trial point outside the box, if the driver is not simply to mirror it."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal

import numpy as np

from stochopt.engine import Array, Box, Dice, Either, Part, Scope, StepKind, marks, option
from stochopt.engine.arrays import Mask
from stochopt.engine.showing.steps import MIRROR, Shown, Step

Wall = Literal["mirror", "redraw", "regenerate"]
MOST_TRIES = 50
"""In many dimensions, hardly any try may land inside. The last one is then mirrored."""


def wall_option() -> Any:
    return option(
        "mirror",
        "At a wall",
        "Mirror folds a trial point back into the box. Redraw gives each stray coordinate a "
        f"uniform random value. Regenerate makes a new point, and mirrors try {MOST_TRIES}.",
        more=True,
    )


def bring_inside(
    wall: Wall, box: Box, dice: Dice, y: Array, again: Callable[[], tuple[Array, Step]]
) -> Part[Array]:
    """The point to evaluate in place of y. `again` makes another, with the step that shows it."""
    if box.contains(y):
        return y
    if wall == "redraw":
        inside = box.redraw(dice, y)
        yield REDRAW(outside=y, inside=inside)
        return inside
    tries, (fresh, steps) = 2, again()
    while tries < MOST_TRIES and not box.contains(fresh):
        tries, (fresh, steps) = tries + 1, again()
    yield THROW_AWAY(outside=y, tries=tries)
    yield steps
    return fresh


def all_inside(wall: Wall, box: Box, dice: Dice, make: Callable[[], Part[Array]]) -> Part[Array]:
    """The same for a method that makes all its trial points at once, a row for each."""
    if wall == "mirror":
        return (yield from make())
    y, steps = _gathered(make())
    yield from steps
    hits = _strays(box, y)
    if wall == "redraw":
        inside = box.redraw(dice, y)
        yield _where_hit(REDRAW).each(hits=hits, outside=y, inside=inside)
        return inside

    outside, tries = y, np.ones(len(y), dtype=int)
    while (waiting := _strays(box, y)).any() and tries.max() < MOST_TRIES:
        fresh, fresh_steps = _gathered(make())
        y, tries = _renewed(y, fresh, waiting), tries + waiting
        for step, new in zip(steps, fresh_steps, strict=True):
            step.update({name: _renewed(step[name], new[name], waiting) for name in step})
    yield _where_hit(THROW_AWAY).each(hits=hits, outside=outside, tries=tries)
    for step in steps:
        yield _where_hit(step.kind).each(**step)
    return y


def _strays(box: Box, points: Array) -> Mask:
    return np.asarray((box.clip(points) != points).any(axis=1))


def _gathered(part: Part[Array]) -> tuple[Array, list[Step]]:
    steps = []
    try:
        while True:
            steps.append(next(part))
    except StopIteration as stop:
        return stop.value, steps


def _renewed(old: Any, new: Any, rows: Mask) -> Any:
    return np.where(rows, new.T, old.T).T if np.ndim(old) else old


# How the rules are shown

WALL_LINES = {
    "mirror": "mirror y into the box",
    "redraw": "redraw y's stray coordinates",
    "regenerate": "make y anew until it is inside",
}


@cache
def _where_hit(kind: Shown) -> Either:
    return Either("hits", None, kind)


def _redrawn(v: Scope) -> dict[str, object]:
    stray = v.outside != v.inside
    which = f"{stray.sum()} of its coordinates are"
    if stray.sum() == 1:
        which = f"Its coordinate {stray.argmax() + 1} is"
    elif v.dim == 2:
        which = "Both coordinates are"
    ends = np.where(stray, [v.lower, v.upper], v.inside)
    return {"strays": which, "redraw_from": ends[0], "redraw_to": ends[1]}


def _unseen(v: Scope) -> dict[str, object]:
    unseen = ""
    if v.tries == MOST_TRIES:
        unseen = f" So are the next {MOST_TRIES - 2} tries. The last is mirrored if need be."
    elif v.tries > 3:
        unseen = f" So are the next {v.tries - 2} tries, which are not shown."
    elif v.tries == 3:
        unseen = " So is the next try, which is not shown."
    return {"unseen": unseen}


REDRAW = StepKind(
    MIRROR.line,
    "Redraw at the wall",
    "The point {outside} lies outside the box. {strays} drawn afresh, anywhere between the "
    "walls: y = {inside}.",
    marks=(
        marks.rectangle(
            "redraw_from", "redraw_to", "trial", scale=2, opacity=0.35, legend="redrawn within"
        ),
        *MIRROR.marks,
    ),
    keep=(
        marks.dots("outside", "candidate", legend="outside"),
        marks.arrow("outside", "inside", "candidate", dash=True),
    ),
    derive=_redrawn,
    event="Wall",
)
THROW_AWAY = StepKind(
    MIRROR.line,
    "Outside: try again",
    "The point {outside} lies outside the box, and is thrown away unevaluated.{unseen} "
    "Fresh draws make a new one.",
    marks=(marks.dots("outside", "candidate", label="thrown away", scale=1.3),),
    derive=_unseen,
    ends_trial=True,
    event="Wall",
)
