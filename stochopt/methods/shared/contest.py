"""A contest (Tvrdík): a roulette picks among competitors, and success widens a sector."""

from dataclasses import replace
from functools import cache
from itertools import accumulate

import numpy as np

from stochopt.engine import Array, Box, Chart, Dice, Part, Scope, StepKind, marks, past
from stochopt.engine.arrays import with_row
from stochopt.methods.shared.population import START, survey
from stochopt.methods.shared.roulette import edges_of, shares_of, wheel_panel


class Contest:
    """Competitor k has the chance qₖ = credits[k] / Σ credits. Each starts with the prior."""

    def __init__(
        self, competitors: list[tuple[str, str]], prior: float, delta: float = 0.0
    ) -> None:
        """A competitor is given by its name and by what it does, in words."""
        self.competitors, self.prior, self.delta = competitors, prior, delta
        self.reset()

    def reset(self) -> None:
        self.credits = [self.prior] * len(self.competitors)
        self.wheel = edges_of(self.credits)

    def start(self, box: Box, dice: Dice, size: int) -> Part[tuple[Array, Array]]:
        """Draw and evaluate the first population, and present the competitors."""
        points, values = yield box.first_population(dice, size)
        names, descriptions = zip(*self.competitors, strict=True)
        yield OPEN(
            points=points, values=values, names=names, descriptions=descriptions, delta=self.delta
        )
        return points, values

    def reward(self, competitor: int, earned: float, kind: StepKind) -> Part[None]:
        """Add to a credit. If that leaves any chance below δ, all start again as equals."""
        self.credits[competitor] += earned
        yield kind(earned=earned, credits=self.credits)
        self.wheel = list(accumulate(self.credits))  # where each sector of the roulette ends
        if min(self.credits) < self.delta * self.wheel[-1]:
            self.reset()
            yield RESET()


def weight(value: float, best: float, worst: float) -> float:
    """The part of the way from the worst member's value to the best's that a success covers."""
    # Compared with an undefined member, any success counts in full.
    return (worst - value) / (worst - best) if best < value and worst - best < np.inf else 1.0


# How a contest is shown

_MOST_NAMED = 5


def curve_labels(v: Scope, scores: Array) -> dict[str, object]:
    """Names for the curves, and room for them on the right. Of many, only the leaders get one."""
    ahead = _shortened(v.names)
    if len(ahead) > _MOST_NAMED:
        third = np.sort(scores)[-3]
        ahead = [name if score > third else "" for name, score in zip(ahead, scores, strict=True)]
    return {"ahead": ahead, "room": np.array([v.nfe * (1 + max(map(len, ahead)) / 18), 0])}


@cache
def _shortened(names: tuple[str, ...]) -> list[str]:
    """The only one of its family goes by the family's name."""
    families = [name.partition("-")[0] for name in names]
    return [f if families.count(f) == 1 else n for n, f in zip(names, families, strict=True)]


def _equal(v: Scope) -> dict[str, object]:
    shares = np.full(len(v.names), 1 / len(v.names))
    return {"shares": shares, **curve_labels(v, shares)}


def _open(v: Scope) -> dict[str, object]:
    count = len(v.names)
    odds = "Each competitor starts with" if count > 1 else "The only competitor has"
    return {
        "odds": odds,
        "colours": np.arange(count),
        "makers": np.full(len(v.points), -1),
        "successes": np.zeros(count),
        **survey(v),
        **_equal(v),
    }


def _sectors(v: Scope) -> dict[str, object]:
    few = len(v.names) <= _MOST_NAMED
    names = _shortened(v.names)
    return {"sectors": [name if few or k == v.pick else "" for k, name in enumerate(names)]}


def _credit(v: Scope) -> dict[str, object]:
    shares = shares_of(v.credits)
    return {"share_before": v.shares[v.pick], "shares": shares, **curve_labels(v, shares)}


def _reset(v: Scope) -> dict[str, object]:
    return {"last": v.shares.argmin(), "reset": np.array([v.nfe, 0]), **_equal(v)}


def made_by_pick(v: Scope, member: int) -> dict[str, object]:
    """The makers of the members, once this one has been replaced."""
    return {"makers": with_row(v.makers, member, v.pick)}


MEMBERS_BY_MAKER = marks.dots(
    "points", "past", scale=2, group="makers", legend="member, coloured by maker"
)
ROOM = marks.text("room")
CHANCES = Chart(
    "Chances q",
    (
        marks.level("delta", dash=True, scale=0.7, legend="δ", when="delta"),
        marks.curve("shares", scale=0.7, labels="ahead"),
        marks.dots(past("reset", 500), "helper", legend="reset"),
        ROOM,
    ),
    wide=True,
)
WHEEL = wheel_panel("The roulette", labels="sectors", group="colours")

OPEN = replace(
    START,
    sentence="{members} members are scattered at random, the best with "
    "f = {values[fittest]:value}. {odds} a chance of {shares[0]:percent}.",
    derive=_open,
)
SPIN = StepKind(
    "spin",
    "The roulette picks {names[pick]}",
    "Its chance was {shares[pick]:percent}. It {descriptions[pick]}.",
    panel=replace(CHANCES, beside=WHEEL),
    derive=_sectors,
)

_RISES = "Its chance goes from {share_before:percent} to {shares[pick]:percent}."
_SUCCESS = (marks.dots("trial", "accepted", label="+{earned} for {names[pick]}"),)
COUNT = StepKind(
    "credit",
    "Credit for {names[pick]}",
    "Every success earns 1, however small the gain. " + _RISES,
    marks=_SUCCESS,
    derive=_credit,
    clears=True,
    ends_trial=True,
)
WEIGH = replace(
    COUNT,
    sentence="y covers {earned:percent} of the way from the worst value to the best "
    "(100% at most), which earns w = {earned}. " + _RISES,
)
RESET = StepKind(
    "reset",
    "Reset",
    "The chance of {names[last]} has sunk below δ = {delta:percent}. "
    "All credit is wiped, and each competitor has {shares[0]:percent} again.",
    derive=_reset,
    ends_trial=True,
    event="Reset",
)
