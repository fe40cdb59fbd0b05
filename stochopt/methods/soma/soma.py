"""SOMA (Zelinka and Lampinen 2000): members jump towards a leader and keep their best landing."""

from typing import Literal

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Dice,
    Method,
    Options,
    Problem,
    Scope,
    Search,
    StepKind,
    marks,
    option,
    population_option,
    share_option,
)
from stochopt.engine.method import VALUES_AGREE
from stochopt.engine.showing.steps import BEST, MEMBERS
from stochopt.methods.shared.crossover import binomial
from stochopt.methods.shared.population import SIZE_CHART, agreement, start, survey
from stochopt.methods.soma.journey import LAND, MOVE, STAY, WAIT, WAITING, journey

MOST_JUMPS = 1000


class SomaOptions(Options):
    population: int = population_option(20)
    strategy: Literal["all-to-one", "all-to-all", "all-to-all-adaptive"] = option(
        "all-to-one",
        "Strategy",
        "Only the best member leads, or each in turn. The adaptive kind moves a member at once, "
        "and plain all-to-all when the migration is over.",
    )
    path_length: float = option(
        2.0,
        "Path length",
        "How far a member travels, if the leader is at 1. Tvrdík calls it mass.",
        above=0,
        high=1e6,
        slider=(0.5, 4, 0.1),
    )
    step: float = option(
        0.11,
        "Step",
        "The length of a jump, if the leader is at 1.",
        above=0,
        high=1e6,
        slider=(0.03, 0.5, 0.01),
    )
    prt: float = share_option(0.5, "PRT", "The chance that a coordinate takes part in a journey.")

    @property
    def jumps(self) -> int:
        # In floats 0.3 / 0.1 falls just short of 3.
        return int(min(self.path_length / self.step + 1e-9, MOST_JUMPS + 1))

    def check(self, problem: Problem) -> None:
        if not 1 <= self.jumps <= MOST_JUMPS:
            raise ValueError(
                f"step must be between {self.path_length / MOST_JUMPS:g} and path_length = "
                f"{self.path_length:g}, for 1 to {MOST_JUMPS:,} jumps, not {self.step:g}."
            )


def search(box: Box, dice: Dice, options: SomaOptions) -> Search:
    members = range(options.population)
    stops = options.step * np.arange(1, options.jumps + 1, dtype=np.float64)
    at_once = options.strategy != "all-to-all"

    points, values = yield from start(box, dice, options.population)
    while True:
        yield agreement(points, values)
        leaders = [int(values.argmin())] if options.strategy == "all-to-one" else members
        # Unless members move at once, their finds wait in a copy of the population.
        finds, find_values = (points, values) if at_once else (points.copy(), values.copy())
        for leader in leaders:
            yield LEAD(leader=leader)
            masks = binomial(dice, len(members), box.dim, options.prt)  # which coordinates move
            for member in members:
                if member == leader:
                    continue
                landing, value = yield from journey(points, member, leader, masks[member], stops)
                if value < (f_held := find_values[member]):
                    finds[member], find_values[member] = landing, value
                    step = MOVE if at_once else WAIT
                    yield step(points=points, values=values, f_held=f_held)
                else:
                    yield STAY(f_held=f_held)
        points, values = finds, find_values
        yield MIGRATED(points=points, values=values)
        yield END_OF_GENERATION


# How the search is shown


def _lead(v: Scope) -> dict[str, object]:
    role = "is the best, so it leads" if v.strategy == "all-to-one" else "takes its turn to lead"
    opens = v.strategy == "all-to-one" or v.leader == 0
    shown = {"leads": role, "followers": v.members - 1} | ({"departed": v.points} if opens else {})
    if v.path_length <= 1 and v.nfe == v.members:
        shown["fence"] = np.array([v.points.min(axis=0), v.points.max(axis=0)])
    return shown


def _migrated(v: Scope) -> dict[str, object]:
    moved = (v.points != v.departed).any(axis=1)
    return {
        "left": np.where(moved[:, None], v.departed, np.nan),
        "waiting": np.full_like(v.points, np.nan),
        "movers": moved.sum(),
        **survey(v),
    }


FENCE = marks.rectangle("fence[0]", "fence[1]", "first", legend="around the first pack")
"""Drawn only if no journey passes the leader, since then none leads out of it."""
LEAD = StepKind(
    "lead",
    "The leader",
    "Member {leader:nth}, with f = {values[leader]:value}, {leads}. It stays where it is while "
    "the others travel towards it, one by one.",
    marks=(
        marks.line("points", "points[leader]", "past", dash=True, legend="way to the leader"),
        marks.dots("points[leader]", "chosen", label="L"),
    ),
    derive=_lead,
    ends_trial=True,
)
MIGRATED = StepKind(
    "next",
    "The migration is over",
    "Of the {members} members, {movers} found a better place. "
    "The values now run from {values[fittest]:value} to {values[worst]:value}.",
    marks=(marks.arrow("left", "points", "accepted", scale=0.5, legend="moved", loose=True),),
    derive=_migrated,
    ends_trial=True,
)


def code(options: SomaOptions) -> str:
    leader = "L ← the best member" if options.strategy == "all-to-one" else "for each L in P"
    settle, last = "if the best y is better than xᵢ: xᵢ ← y", "the migration is over"
    if options.strategy == "all-to-all":
        settle, last = "if the best y is xᵢ's best find: it waits in Q", "the finds in Q move in"
    return f"""
P ← N random points, evaluated  # start
repeat: {leader}  # lead
    for each other xᵢ:  m ← a random mask, by PRT  # mask
        path ← xᵢ + t m ⊗ (L − xᵢ), t = step, 2 step, …  # path
        for each y on the path: mirror it into the box  # mirror
            evaluate f(y)  # evaluate
        {settle}  # settle
    {last}  # next
until the values agree or the budget is spent  # stop
"""


SOMA = Method(
    "soma",
    "Self-organising migrating algorithm",
    search,
    SomaOptions,
    code=code,
    listing=(search, journey, binomial),
    scene=(FENCE, MEMBERS, WAITING, BEST),
    follow=("points",),
    chart=SIZE_CHART,
    converged=VALUES_AGREE,
    evaluate=LAND,
    units=("evaluations", "migration"),
)
