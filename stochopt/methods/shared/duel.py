"""Selection in differential evolution: every trial point duels with its own target."""

import numpy as np

from stochopt.engine import Array, Ask, Either, Part, Scope, StepKind, marks
from stochopt.engine.arrays import Mask
from stochopt.engine.showing.steps import ACCEPTED, REJECTED
from stochopt.methods.shared.population import survey


def duel(points: Array, values: Array, crossed: Array) -> Part[Mask]:
    """Evaluate the trial points, put the winners into the population, and say who won."""
    trials, trial_values = yield crossed
    won: Mask = trial_values < values
    yield DUEL.each(won=won)

    points[won], values[won] = trials[won], trial_values[won]
    yield NEXT_GENERATION(points=points, values=values)
    return won


# How the duels are shown


def _queue_winner(v: Scope) -> dict[str, object]:
    waiting = v.waiting.copy() if hasattr(v, "waiting") else np.full_like(v.points, np.nan)
    waiting[v.i] = v.trial
    return {"waiting": waiting}


def _move_in(v: Scope) -> dict[str, object]:
    moved = v.values < v.before["values"]
    return {
        "left": np.where(moved[:, None], v.before["points"], np.nan),
        "waiting": np.full_like(v.points, np.nan),
        "wins": moved.sum(),
        **survey(v),
    }


WAITING = marks.dots("waiting", "accepted", scale=0.65, legend="winner, waiting in Q")

_WINS = "f(y) = {f_trial:value} and f(xᵢ) = {values[i]:value}. Will y win the duel?"
TARGET_WINS = StepKind(
    "duel",
    "The target wins",
    "f(y) = {f_trial:value} is no better than f(xᵢ) = {values[i]:value}, "
    "so xᵢ stays for the next generation.",
    marks=(REJECTED,),
    ends_trial=True,
    ask=Ask(_WINS, answer="No"),
)
TRIAL_WINS = StepKind(
    "duel",
    "The trial point wins",
    "f(y) = {f_trial:value} is better than f(xᵢ) = {values[i]:value}, "
    "so y will take its place in the next generation.",
    marks=(ACCEPTED,),
    derive=_queue_winner,
    ends_trial=True,
    ask=Ask(_WINS, answer="Yes"),
)
DUEL = Either("won", TARGET_WINS, TRIAL_WINS)
NEXT_GENERATION = StepKind(
    "next",
    "The next generation",
    "Trial points won {wins} of the {members} duels, and the winners move in together. "
    "The values now run from {values[fittest]:value} to {values[worst]:value}.",
    marks=(marks.arrow("left", "points", "accepted", scale=0.5, legend="replaced by", loose=True),),
    derive=_move_in,
    ends_trial=True,
)
