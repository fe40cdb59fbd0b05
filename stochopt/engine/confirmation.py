"""Checks that a run's answer is a local minimum, before `auto` calls the run a success."""

from enum import Enum
from math import inf

import numpy as np

from stochopt.engine.evaluator import Evaluator
from stochopt.engine.neighbours import RADIUS, BudgetSpent, Neighbours, Ring
from stochopt.engine.showing import marks
from stochopt.engine.showing.steps import StepKind

INWARDS, SMALLEST_RADIUS = 20, 1e-13
GAIN = 2e-5
"""A gain that matters, if the values of f span 1 or more. The convergence test leaves less."""
RELATIVE_GAIN, ROUNDING = 1e-9, 1e-14
"""As shares of the answer's value: a gain that matters, and a difference that means nothing."""
MOST_MOVES, DIED_AWAY = 6, 0.01
SAMPLES_PER_AXIS, MOST_SAMPLES = 80, 2000
"""Taken far and near, if the answer lies on flat ground."""
MOST_DRAWN = 200


class Finding(Enum):
    MINIMUM = "minimum"
    LEVEL = "level"
    """It is a minimum, and so are other points beside it."""
    BETTER = "better"
    NOISE = "noise"
    UNFINISHED = "unfinished"


def confirm(evaluator: Evaluator, scale: float, follow: bool, only_noise: bool = False) -> Finding:
    """Evaluate the incumbent again, and then its neighbours. `scale` is the range of f.

    With `follow`, a way down is followed as far as it leads.
    """
    incumbent, watcher = evaluator.incumbent, evaluator.watcher
    if evaluator.count >= evaluator.budget:
        return Finding.UNFINISHED
    near = Neighbours(evaluator, incumbent.x, incumbent.value)
    gain = GAIN * min(1.0, scale) + RELATIVE_GAIN * abs(near.value)
    if watcher:
        watcher.step((REPEAT if only_noise else CHECK)(checked=near.centre))
    try:
        if abs(near.rise(near.centre)) > gain:
            finding = Finding.NOISE
        elif only_noise:
            return Finding.UNFINISHED
        else:
            finding = _search(near, gain)
    except BudgetSpent:
        return Finding.UNFINISHED
    if watcher:
        tried = np.reshape(near.tried[1:], (-1, near.box.dim))
        shown = tried[:: 1 + len(tried) // MOST_DRAWN]
        watcher.step(_FOUND[finding](neighbours=shown, neighbour_count=len(tried)))
    if follow and finding is Finding.BETTER:
        _follow(evaluator, near)
    return finding


def _search(near: Neighbours, gain: float) -> Finding:
    rounding, lowest = ROUNDING * abs(near.value), inf
    for point in near.whole_steps():
        if (lowest := min(lowest, near.rise(point))) < -rounding:
            return Finding.BETTER
    if near.real.any():
        if not (ring := _widest_ring(near, gain, rounding)):
            return Finding.BETTER
        lowest = min(lowest, 0 if ring.is_level(rounding) else ring.lowest)
        # Within a shallow ring, nothing can gain much.
        while ring.lowest >= -gain and ring.highest > 10 * gain and ring.radius > SMALLEST_RADIUS:
            ring = Ring(near, ring.radius / INWARDS, gain, ring.direction)
        if ring.lowest < -gain:
            return Finding.BETTER
    if lowest > rounding:
        return Finding.MINIMUM
    return Finding.BETTER if _falls_further_off(near, gain, rounding) else Finding.LEVEL


def _widest_ring(near: Neighbours, gain: float, rounding: float) -> Ring | None:
    """None if it shows a slope, however faint.

    A neighbour may also gain a little by lying more exactly on the floor of a level valley. Such a
    gain does not grow with the distance, and dies away as the centre moves to those neighbours.
    """
    ring, largest = Ring(near, RADIUS, gain), 0.0
    for _ in range(MOST_MOVES):
        if ring.is_level(rounding) or not -gain <= ring.lowest < 0:
            return ring
        if near.rise(near.beyond(ring.point, 3)) < 2 * ring.lowest:
            return None
        near.centre, near.value = ring.point, near.value + ring.lowest
        largest, ring = max(largest, -ring.lowest), Ring(near, RADIUS, gain, ring.direction)
    return ring if ring.is_level(rounding) or -ring.lowest <= DIED_AWAY * largest else None


def _falls_further_off(near: Neighbours, gain: float, rounding: float) -> bool:
    """Level ground may slope too faintly to tell nearby, or be a terrace above a lower one."""
    rng, box = np.random.default_rng(0), near.box
    for axis in np.diag(box.width)[near.real]:
        for share in (0.02, -0.02, 0.1, -0.1):
            if near.rise(near.allowed(near.centre + share * axis)) < -rounding:
                return True
    # Terraces tend to lie within each other, so the samples move to the middle of this one.
    level = [near.centre]
    for _ in range(min(SAMPLES_PER_AXIS * box.dim, MOST_SAMPLES)):
        reach = RADIUS ** (rng.random() ** 3) * box.width / box.dim**0.5
        middle = np.mean(level[len(level) // 2 :], axis=0)
        point = near.allowed(middle + reach * rng.uniform(-1, 1, box.dim))
        if (rise := near.rise(point)) < -gain:
            return True
        if rise <= rounding:
            level.append(point)
    return False


def _follow(evaluator: Evaluator, near: Neighbours) -> None:
    """Double the step from the centre to the best point for as long as that gains."""
    incumbent, before = evaluator.incumbent, inf
    while incumbent.value < before and evaluator.count < evaluator.budget:
        before = incumbent.value
        near.rise(near.beyond(incumbent.x, 2))


def beside_forbidden_ground(evaluator: Evaluator, tol: float) -> bool:
    """Whether a short step from the incumbent breaks a constraint. It makes no evaluation."""
    if not (constraints := evaluator.problem.constraints):
        return False
    near = Neighbours(evaluator, evaluator.incumbent.x, evaluator.incumbent.value)
    steps = np.diag(np.where(near.whole, 1, np.maximum(1e-4 * near.box.width, 2 * tol)))
    return any(map(constraints.violation, near.box.clip(near.centre + np.vstack([steps, -steps]))))


# How the check is shown

_X = marks.dots("checked", "chosen", label="answer")
_NEIGHBOURS = marks.dots("neighbours", "candidate", scale=0.7, legend="neighbours")


def _step(title: str, sentence: str, *shown: marks.Mark, event: str | None = None) -> StepKind:
    return StepKind(
        "stop", title, sentence, marks=(*shown, _X), clears=True, ends_trial=True, event=event
    )


CHECK = _step(
    "Check the answer",
    "Is this really a minimum? The answer is evaluated once more, and so are neighbours all round "
    "it. This check is no part of the method.",
    event="Check",
)
REPEAT = _step(
    "Check the value",
    "The budget is nearly spent. The best point is evaluated once more, to see whether f is noisy.",
)
_FOUND = {
    Finding.MINIMUM: _step(
        "No neighbour is better",
        "None of {neighbour_count} neighbours is clearly better, so this is a local minimum. "
        "There may be a better one elsewhere.",
        _NEIGHBOURS,
    ),
    Finding.LEVEL: _step(
        "Level ground",
        "None of {neighbour_count} points near and far is clearly better, but some are as good.",
        _NEIGHBOURS,
    ),
    Finding.BETTER: _step(
        "A neighbour is better",
        "The neighbour {best} is better, with f = {f_best:value}. The search had not reached a "
        "minimum.",
        _NEIGHBOURS,
        marks.arrow("checked", "best", "accepted"),
    ),
    Finding.NOISE: _step(
        "Another value",
        "The same point now gives {f_trial:value}, so f is noisy, and its best value was luck.",
    ),
}
AGAIN = StepKind(
    "stop",
    "Start again",
    "The way down is followed as far as {best}, and the method starts again there.",
    marks=(_X, marks.arrow("checked", "best", "accepted")),
    clears=True,
    ends_trial=True,
    event="Start again",
)
