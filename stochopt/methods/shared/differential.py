"""The mutations of differential evolution. Each formula takes one member, or a row for each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Ask, Dice, Indices, Part, Scope, Series, StepKind, marks
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import Role

Scale = float | Array
"""F: one number, or a column with one for each member."""


def rand_1(r1: Array, r2: Array, r3: Array, F: Scale, **_: Array) -> Array:
    return r1 + F * (r2 - r3)


def best_2(r1: Array, r2: Array, r3: Array, r4: Array, F: Scale, best: Array, **_: Array) -> Array:
    return best + F * (r1 + r2 - r3 - r4)


def current_to_best(r1: Array, r2: Array, F: Scale, best: Array, x: Array) -> Array:
    return x + F * (best - x + r1 - r2)


def two_others(values: Array, dice: Dice) -> Indices:
    """Column i holds two different members, neither of them i."""
    return dice.others(len(values), 2)


def three_others(values: Array, dice: Dice) -> Indices:
    """Column i holds three different members, none of them i."""
    return dice.others(len(values), 3)


def best_of_three(values: Array, dice: Dice) -> Indices:
    """Column i holds three members other than i, the best first (Kaelo and Ali 2006)."""
    donors = dice.others(len(values), 3)
    # Rotating each triple puts the best first, and leaves the other two in random order.
    turns = (values[donors].argmin(axis=0) + np.arange(3)[:, None]) % 3
    return donors[turns, np.arange(len(values))]


def four_but_best(values: Array, dice: Dice) -> Indices:
    """Column i holds four members other than i. If the best is drawn, a fifth takes its place."""
    drawn = dice.others(len(values), 5)
    return np.where(drawn[:4] == values.argmin(), drawn[4], drawn[:4])


def adaptive_f(best: float, worst: float, floor: float) -> float:
    """Ali and Törn's rule: F is large while the best and worst values differ by a large ratio."""
    small, large = sorted((abs(best), abs(worst)))
    return max(floor, 1 - small / large) if small < large else floor


class Mutation(NamedTuple):
    draw: Callable[[Array, Dice], Indices]
    formula: Callable[..., Array]
    members: int
    """The smallest population that it works on."""
    donors_line: str
    mutant_line: str
    """These two are its pseudo-code."""
    steps: Series
    """They show the variable F, which the method must have set."""

    def make(self, points: Array, values: Array, dice: Dice, F: Scale) -> Part[Array]:
        """A mutant u for every member."""
        donors, best = self.draw(values, dice), values.argmin()
        mutants = self.formula(*points.take(donors, axis=0), F, best=points[best], x=points)
        yield self.steps.each(donors=donors.T, leader=best, mutant=mutants)
        return mutants


# How a mutation is shown

TARGET = marks.dots("points[i]", "target", label="xᵢ")
MUTANT = marks.dots("mutant", "first", label="u", scale=1.4)
_DONORS = [marks.dots(f"points[r{k}]", "chosen", label=f"r{'₁₂₃₄'[k - 1]}") for k in (1, 2, 3, 4)]
_LEADER = marks.dots("points[leader]", "chosen", label="best of P")
_WHERE = Ask("F = {F}. Where does the mutant u land?", point="mutant")


def _picking(sentence: str, *chosen: Mark) -> StepKind:
    return StepKind(
        "donors",
        "Donors for member {i:nth} of {rows}",
        sentence,
        keep=(TARGET, *chosen),
        derive=lambda v: dict(zip(("r1", "r2", "r3", "r4"), map(int, v.donors), strict=False)),
    )


PICK_THREE = _picking(
    "The target xᵢ is member {i:nth}. Three others are drawn: the base r₁ is member {r1:nth}, "
    "r₂ is member {r2:nth} and r₃ is member {r3:nth}.",
    *_DONORS[:3],
)
PICK_BEST_OF_THREE = _picking(
    "Members {donors:nth} are drawn. The best of them, with f = {values[r1]:value}, "
    "becomes the base r₁.",
    *_DONORS[:3],
)
PICK_FOUR = _picking(
    "The base is the best of the population, member {leader:nth}. "
    "Members {donors:nth} are drawn as r₁ to r₄.",
    *_DONORS,
    _LEADER,
)
PICK_TWO = _picking(
    "The target xᵢ, member {i:nth}, is its own base. The best is member "
    "{leader:nth}, and members {donors:nth} are drawn as r₁ and r₂.",
    *_DONORS[:2],
    _LEADER,
)


def _difference(head: str, tail: str, label: str, second: bool = False) -> Mark:
    role: Role = "second" if second else "first"
    return marks.arrow(
        f"points[{tail}]", f"points[{head}]", role, label=label, dash=True, scale=0.7
    )


DIFFERENCE = StepKind(
    "mutate",
    "The difference of two members",
    "From r₃ to r₂ is the vector {difference}. Its length and direction come from the "
    "population itself.",
    keep=(_difference("r2", "r3", "r₂ − r₃"),),
    derive=lambda v: {"difference": v.points[v.r2] - v.points[v.r3]},
)
ADD_ONE = StepKind(
    "mutate",
    "Mutation",
    "The difference is scaled by F = {F} and carried to the base r₁. "
    "It ends at the mutant u = {mutant}.",
    keep=(
        marks.arrow("points[r1]", "mutant", "first", label="F (r₂ − r₃)", origin="points[r3]"),
        MUTANT,
    ),
    ask=_WHERE,
)

TWO_DIFFERENCES = StepKind(
    "mutate",
    "Two differences",
    "From r₃ to r₁ is the vector {difference}, and from r₄ to r₂ the vector {difference2}.",
    keep=(_difference("r1", "r3", "r₁ − r₃"), _difference("r2", "r4", "r₂ − r₄", second=True)),
    derive=lambda v: {
        "difference": v.points[v.r1] - v.points[v.r3],
        "difference2": v.points[v.r2] - v.points[v.r4],
    },
)
PULL_AND_DIFFERENCE = StepKind(
    "mutate",
    "A pull and a difference",
    "From xᵢ to the best is the vector {difference}, and from r₂ to r₁ the vector {difference2}.",
    keep=(_difference("leader", "i", "best − xᵢ"), _difference("r1", "r2", "r₁ − r₂", second=True)),
    derive=lambda v: {
        "difference": v.points[v.leader] - v.points[v.i],
        "difference2": v.points[v.r1] - v.points[v.r2],
    },
)


def _adding_two(base: str, name: str, tails: tuple[str, str]) -> StepKind:
    def elbow(v: Scope) -> dict[str, object]:
        return {"elbow": v.points[getattr(v, base)] + v.F * v.difference}

    return StepKind(
        "mutate",
        "Mutation",
        f"Both vectors are scaled by F = {{F}} and laid head to tail from {name}. "
        "They end at the mutant u = {mutant}.",
        keep=(
            marks.arrow(
                f"points[{base}]", "elbow", "first", origin=tails[0], legend="first vector × F"
            ),
            marks.arrow("elbow", "mutant", "second", origin=tails[1], legend="second vector × F"),
            MUTANT,
        ),
        derive=elbow,
        ask=_WHERE,
    )


ADD_TWO = _adding_two("leader", "the best", ("points[r3]", "points[r4]"))
ADD_PULL = _adding_two("i", "xᵢ", ("points[i]", "points[r2]"))


MUTATIONS = {
    "rand/1": Mutation(
        three_others,
        rand_1,
        4,
        "r₁, r₂, r₃ ← three other members",
        "u ← r₁ + F (r₂ − r₃)",
        Series(PICK_THREE, DIFFERENCE, ADD_ONE),
    ),
    "best/2": Mutation(
        four_but_best,
        best_2,
        6,
        "r₁ … r₄ ← four other members",
        "u ← best + F (r₁ − r₃ + r₂ − r₄)",
        Series(PICK_FOUR, TWO_DIFFERENCES, ADD_TWO),
    ),
    "randrl/1": Mutation(
        best_of_three,
        rand_1,
        4,
        "r₁, r₂, r₃ ← three others, r₁ the best",
        "u ← r₁ + F (r₂ − r₃)",
        Series(PICK_BEST_OF_THREE, DIFFERENCE, ADD_ONE),
    ),
    "current-to-best": Mutation(
        two_others,
        current_to_best,
        3,
        "r₁, r₂ ← two other members",
        "u ← xᵢ + F (best − xᵢ) + F (r₁ − r₂)",
        Series(PICK_TWO, PULL_AND_DIFFERENCE, ADD_PULL),
    ),
}
