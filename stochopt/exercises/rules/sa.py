"""Simulated annealing: each proposal shows whether the one before it was accepted.

In a hundred dimensions, a point is far nearer to the one that it was made from than to any other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from typing import Any

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.exercises.frequencies import SIGMAS
from stochopt.exercises.reading import Check, Fault, Flaw, Hint, Reading
from stochopt.exercises.rules.walking import step_flaws
from stochopt.exercises.trials import Run, Trial

_MISREAD = 0.004
"""The chance of taking an accepted move for a rejected one, or the reverse, with room to spare."""
_COLDEST = 2e-3
"""A program may stop or reheat once it is frozen, so colder moves are not judged."""


@dataclass(frozen=True)
class Sa:
    level: int = 1
    """The trials at one temperature."""
    chance: str = "metropolis"
    against: str = "present"
    schedule: str = "each"
    T: float | None = None
    cooling: float | None = None

    def read(self, run: Run) -> Reading:
        scores = np.full(len(run), np.nan)
        if len(centres := _centres(run)) < 3:
            return Reading(scores)
        trials, values = np.arange(1, len(centres) - 1), np.array(run.values)
        accepted = centres[trials + 1] == trials
        against = {
            "present": values[centres[trials]],
            "first": values[0],
            "best": np.minimum.accumulate(values)[trials - 1],
            "previous": values[trials - 1],
        }[self.against]
        loss, heat = values[trials] - against, self._temperatures(run, accepted)
        chances = self._chances(loss, heat, accepted).clip(_MISREAD, 1 - _MISREAD)
        judged = np.abs(heat) > _COLDEST if not run.trial.least else np.ones(len(trials), bool)
        judged &= (centres[trials] != trials) & (centres[trials + 1] != trials + 1)
        likelihood = np.where(accepted, chances, 1 - chances)
        scores[trials + 1] = np.where(judged, np.log(likelihood), np.nan)

        strays = ~accepted & (centres[trials + 1] != centres[trials])
        impossible = np.flatnonzero(judged & (strays | (likelihood < 2 * _MISREAD)))
        if len(impossible) > 12 + 0.02 * len(trials):
            scores[trials[impossible[0]] + 1] = -inf
        uphill = judged & (loss > 0)

        def hint(k: int) -> Hint:
            x = run.points[k - 1 if chances[k - 2] > 0.5 else centres[k - 1]]
            return Hint(run.at([centres[k - 1], k - 1]), circle=(x, 2 * run.options["step"]))

        def remark(k: int) -> str:
            fate = "accepted" if accepted[k - 2] else "rejected"
            return (
                f"It shows that the trial point before it was {fate}, with Δ = {loss[k - 2]:.3g} "
                f"at T = {heat[k - 2]:.3g}."
            )

        return Reading(scores, hint, [*zip(accepted[uphill], chances[uphill], strict=True)], remark)

    def _temperatures(self, run: Run, accepted: Any) -> Array:
        first, cooling = self.T or run.options["T"], self.cooling or run.options["cooling"]
        if self.schedule == "swapped":
            first, cooling = cooling, first
        counted = {"accepted": accepted, "rejected": ~accepted}.get(self.schedule, accepted | True)
        levels = (counted.cumsum() - counted) // self.level
        return {
            "never": first + 0.0 * levels,
            "heats": first / cooling**levels,
            "subtracts": first - cooling * levels,
            "complement": first * (1 - cooling) ** levels,
        }.get(self.schedule, first * cooling**levels)

    def _chances(self, loss: Array, heat: Array, accepted: Any) -> Array:
        if self.chance == "maximises":
            loss = -loss
        uphill: Any = {
            "always": 1.0,
            "greedy": 0.0,
            "complement": 1 - np.exp(-loss / heat),
            "multiplies": np.exp(-loss * heat),
            "threshold": loss / heat <= _threshold(loss / heat, accepted),
            "normal": 0.5 + 0.34 * np.exp(-loss / heat),  # Φ is nearly straight from 0 to 1
            "no T": np.exp(-loss),
            "no loss": np.exp(-1 / heat),
        }.get(self.chance, np.exp(-loss / heat))
        return np.where(loss <= 0, 1.0, uphill) * (self.chance != "never")


def _threshold(losses: Array, accepted: Any) -> float:
    """The one that best parts the accepted moves from the others."""
    order = losses.argsort()
    return float(losses[order[np.where(accepted[order], 1, -1).cumsum().argmax()]])


@lru_cache(8)
def _centres(run: Run) -> Indices:
    """For each point, the one that it was made from, for as long as the steps can be measured.

    A point that was drawn anew at a wall was made from none, and is its own centre.
    """
    if len(run) < 3:
        return np.zeros(len(run), int)
    # A coordinate that a wall has thrown across the box must not outweigh all the others.
    far = min(np.abs(run.points[1] - run.points[0]).max(), 4 * run.options["step"])
    centres, best, last_step = [0], 0, 0
    for k in range(1, len(run)):
        best = k - 1 if run.values[k - 1] < run.values[best] else best
        before = max(last_step - 1, 0)
        candidates = [centres[last_step], *range(last_step, k), before, centres[before], best, 0]
        offsets = np.abs(run.at(candidates) - run.points[k])
        distances = np.square(offsets.clip(max=far)).sum(axis=1)
        nearest = distances.argmin()
        if distances[nearest] < 1e-22 or k - last_step > 40:
            break
        anew = np.count_nonzero(offsets[nearest] > 0.01) > run.dim / 2
        centres.append(k if anew else candidates[nearest])
        last_step = last_step if anew else k
    return np.array(centres)


def faults(_: Sequence[Run]) -> Iterator[Fault]:
    rule = "A worse point is accepted if rng.random() < exp(−Δ / T)."
    chances = {
        "always": (
            "every trial point is accepted",
            "Is the minus in exp(−Δ / T) missing? Or a copy, so that changing y changes x too?",
        ),
        "greedy": ("the walker never moves to a worse point", rule),
        "never": ("the walker never moves", "When y is accepted, store both it and its value."),
        "maximises": (
            "higher values count as better",
            "The comparison is reversed: Δ = f(y) − f(x).",
        ),
        "complement": ("the comparison with the random number is reversed", rule),
        "threshold": ("the chance is compared with the same number every time", rule),
        "normal": ("the chance is compared with a normal number", rule),
        "multiplies": ("Δ is multiplied by T", rule),
        "no T": ("the chance ignores T", rule),
        "no loss": ("the chance ignores Δ", rule),
    }
    yield from (Fault({"chance": chance}, *words) for chance, words in chances.items())
    present = "Compare y with the point where the walker stands, and store its value when it moves."
    yield Fault({"against": "first"}, "y is compared with a stale value, the first", present)
    yield Fault({"against": "best"}, "y is compared with the best value so far", present)
    yield Fault({"against": "previous"}, "y is compared with the trial point before it", present)
    schedules = {
        "never": "T never falls",
        "accepted": "T falls only when a move is accepted",
        "rejected": "T falls only when a move is rejected",
        "heats": "T is divided by cooling, and so rises",
        "subtracts": "cooling is subtracted from T",
        "complement": "T is multiplied by 1 − cooling",
        "swapped": "T and cooling are swapped",
    }
    for schedule, cause in schedules.items():
        yield Fault({"schedule": schedule}, cause, "Multiply T by cooling after every trial.")
    for cooling in (0.9, 0.95, 0.99, 0.999):
        yield Fault(
            {"cooling": cooling}, f"T falls by about {cooling}", "Use the parameter cooling."
        )
    for first in (1, 10, 100, 1000):
        yield Fault({"T": first}, f"T starts at about {first}", "Use the parameter T.")


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    # Textbooks also take uniform steps, and steps along one axis.
    return step_flaws(runs, "step", 0.002)


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    accepted, chances = np.reshape([each for r in readings for each in r.notes], (-1, 2)).T
    excess = (accepted - chances).sum()
    if abs(excess) > SIGMAS * np.sqrt((chances * (1 - chances)).sum()) + 6:
        yield Flaw(
            f"Of {len(chances)} worse points, {accepted.sum():.0f} were accepted. By exp(−Δ / T) "
            f"it should be about {chances.sum():.0f}.",
            runs[0],
        )


def _trial(budget: int, T: float, cooling: float, step: float = 7e-5, least: float = 0.4) -> Trial:
    options = {"T": T, "cooling": cooling, "step": step}
    return Trial(100, budget, options, ground="cells", least=least)


CHECK = Check(
    # Most moves are accepted in the first, and few in the second.
    # The last tells slow cooling, by levels, from none.
    (_trial(450, 2.4, 0.993), _trial(330, 7, 0.988, 2.8e-4), _trial(420, 2.4, 0.5, least=0)),
    {
        Sa(level): "simulated annealing by Metropolis's rule, cooled after every "
        + (f"{level} trials" if level > 1 else "trial")
        for level in (1, 10, 20, 50, 5, 25, 30, 100)
    },
    faults,
    before,
    after,
    exact=False,
    least_judged=100,
)
