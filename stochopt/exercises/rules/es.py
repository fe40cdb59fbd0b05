"""The (1+1) strategy: the successes fix σ, so every step divided by it must be standard normal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from stochopt.engine import Array
from stochopt.exercises.reading import DECISIVE, Check, Fault, Flaw, Hint, Reading
from stochopt.exercises.rules.selection import Selection, select, selection_faults
from stochopt.exercises.rules.walking import step_flaws
from stochopt.exercises.trials import Run, Trial

_SMALLEST = 1e-6
"""A careful program may put a floor under σ, so smaller ones are not judged."""
_OF_THE_STEP = 5


@dataclass(frozen=True)
class Es:
    first_round: int = 0
    """How many trials it has more than the others; programs count from 0 or from 1."""
    selection: Selection = "better"
    powers: tuple[int, int] = (1, -1)
    """Of the factor, after many successes and after few."""
    share: float = 0.2
    counts: str = "round"
    factor: float | None = None
    every: int | None = None
    uniform: float | None = None
    """Half the width of a uniform step, in σ."""

    def read(self, run: Run) -> Reading:
        parents, sigmas = self._course(run)
        x, sigma = run.at(parents), sigmas[:, None]
        z = (run.points - x) / sigma
        squares = (z * z).sum(axis=1)
        scores = -run.dim * np.log(sigmas * (2 * np.pi) ** 0.5) - squares / 2
        if self.uniform:
            inside = np.abs(z).max(axis=1) <= self.uniform + 1e-6
            scores = np.where(inside, -run.dim * np.log(2 * self.uniform * sigmas), -inf)
        # Near a wall a program may skip a trial, after which its rounds cannot be told.
        walled = run.outside(x - _OF_THE_STEP * sigma) | run.outside(x + _OF_THE_STEP * sigma)
        end = int(np.append(walled.any(axis=1) | (sigmas < _SMALLEST), True).argmax())
        scores[0] = scores[end:] = np.nan
        ratios = np.ones(len(run))
        for span in () if self.uniform else (1, 4, 12, 36):
            # Chernoff's bound on χ², over the latest steps.
            totals = np.append(0, squares[1:end].cumsum())
            means = (totals[span:] - totals[:-span]) / (span * run.dim)
            off = span + np.flatnonzero(
                span * run.dim * (means - 1 - np.log(means)) / 2 > 1.4 * DECISIVE
            )
            scores[off], ratios[off] = -inf, np.sqrt(means[off - span])

        def remark(k: int) -> str:
            return (
                f"By the successes so far, sigma should be {sigmas[k]:.2g}, but the latest steps "
                f"from the best point are {ratios[k]:.2g} times as long as that."
            )

        return Reading(scores, lambda k: Hint(x[k], circle=(x[k], 2 * sigmas[k])), [], remark)

    def _course(self, run: Run) -> tuple[list[int], Array]:
        """For each point, its parent and σ."""
        sigma, every = run.options["sigma"], self.every or run.options["every"]
        factor, slot, successes = self.factor or run.options["factor"], (0, 0), 0
        parents, sigmas = [0], [sigma]
        for k in range(1, len(run)):
            parents.append(slot[0])
            sigmas.append(sigma)
            better = run.values[k] < run.values[slot[1]]
            successes += better != (self.selection == "worse")
            slot = select(self.selection, run, slot, k)
            if (k - self.first_round) % every == 0:
                rate = successes / (k if self.counts == "whole run" else every)
                if rate != self.share:
                    sigma = min(sigma * factor ** self.powers[rate < self.share], 1e9)
                successes *= self.counts != "round"
        return parents, np.array(sigmas)


def faults(_: Sequence[Run]) -> Iterator[Fault]:
    yield from selection_faults("selection", "y", "x")
    yield Fault(
        {"selection": "alias"},
        "x moves to y even when that is worse",
        "A copy is missing: after y = x, changing y changes x too.",
    )
    rule = "Multiply sigma by factor after more than a fifth of successes, and divide after fewer."
    reset = "Count each round's successes from 0."
    yield Fault({"counts": "never reset"}, "the count of successes is never reset", reset)
    yield Fault({"counts": "whole run"}, "the rate of success is that of the whole run", reset)
    yield Fault({"powers": (0, 0)}, "sigma never changes", rule)
    yield Fault({"powers": (-1, 1)}, "the one-fifth rule is reversed", rule)
    yield Fault({"powers": (1, 0)}, "sigma never shrinks", rule)
    yield Fault({"powers": (0, -1)}, "sigma never grows", rule)
    yield Fault({"powers": (1, 1)}, "sigma always grows", rule)
    yield Fault({"powers": (-1, -1)}, "sigma always shrinks", rule)
    yield Fault({"share": 0.5}, "the rate of success is compared with a half", rule)
    yield Fault({"share": 1e-9}, "a single success is enough to raise sigma", rule)
    for factor in (1.1, 1.22, 1.5, 2):
        yield Fault(
            {"factor": factor}, f"the factor is about {factor}", "Use the parameter factor."
        )
    yield Fault({"every": 1}, "sigma is adapted after every trial", "Wait for `every` trials.")
    for every in (5, 10, 20):
        yield Fault({"every": every}, f"a round has {every} trials", "Use the parameter every.")
    for half in (0.5, 1, 3**0.5):
        yield Fault({"uniform": half}, "the steps are uniform", "Use rng.standard_normal(d).")


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    return step_flaws(runs, "sigma", 0.15)


def _trial(dim: int, every: int, factor: float, **keywords: bool) -> Trial:
    options = {"sigma": 2e-5, "every": every, "factor": factor}
    return Trial(dim, 200, options, ground="cells", least=0 if keywords else 0.4, **keywords)


CHECK = Check(
    # No round is a multiple of 5, since textbooks differ on a rate of exactly a fifth.
    [
        *(_trial(8, *each) for each in ((7, 1.8), (12, 2.6), (8, 1.35), (7, 2.2), (9, 1.8))),
        _trial(2, 7, 2.6, for_show=True),
    ],
    dict.fromkeys(map(Es, (0, -1, 1)), "the (1+1) evolution strategy with the one-fifth rule"),
    faults,
    before,
    exact=False,
    least_judged=30,
    unsettled="The search stays at a wall of the box. Start it from a uniform point.",
)
