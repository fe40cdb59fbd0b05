"""How NSGA-II's making of a child is shown."""

from dataclasses import replace

import numpy as np

from stochopt.engine import Ask, Either, Scope, Series, StepKind, marks
from stochopt.engine.arrays import with_row
from stochopt.engine.spaces.objectives import dominates
from stochopt.methods.pareto.population import REGIONS, twice


def _rivals(v: Scope) -> dict[str, object]:
    fronts, crowding = v._fronts[v.rivals], v._crowding[v.rivals]
    decided_by = 0 if fronts[0] != fronts[1] else 1 if crowding[0] != crowding[1] else 2
    return {
        "rival_fronts": fronts,
        "rival_crowding": crowding,
        "A": v.rivals[0],
        "B": v.rivals[1],
        "_outcome": 2 * decided_by + (v.a != v.rivals[0]),
    }


_RIVALS = (
    *twice("points[A]", "spots[A]", "chosen", label="A"),
    *twice("points[B]", "spots[B]", "chosen", label="B"),
)
_DRAW = StepKind(
    "tournament",
    "A duel",
    "Two parents are drawn. A is on front {rival_fronts[0]:nth}, with crowding distance "
    "{rival_crowding[0]}. B is on front {rival_fronts[1]:nth}, with {rival_crowding[1]}.",
    marks=_RIVALS,
    derive=_rivals,
)


def _wins(name: str, why: str, asks: bool = True) -> StepKind:
    return StepKind(
        "tournament",
        f"{name} wins",
        f"{why} It becomes the parent a.",
        keep=twice("points[a]", "spots[a]", "target", label="a"),
        ask=Ask("Who wins the duel?", answer=name) if asks else None,
    )


_FRONTS_ONLY = (
    "Two parents are drawn. A is on front {rival_fronts[0]:nth}, and B on front "
    "{rival_fronts[1]:nth}."
)
TOURNAMENT = Series(
    Either("crowding", replace(_DRAW, sentence=_FRONTS_ONLY), _DRAW),
    Either(
        "_outcome",
        *(_wins(name, f"{name} is on the better front.") for name in "AB"),
        *(_wins(name, f"They share a front, and {name} has more room round it.") for name in "AB"),
        _wins("A", "Nothing tells them apart, so the first drawn is taken.", asks=False),
    ),
)

CROSS = StepKind(
    "cross",
    "Crossover",
    "A second duel picks b. Each coordinate either stays a's, or is drawn anew near a's or b's, "
    "the further out the further they are apart. That gives {crossed}.",
    marks=(marks.dots("crossed", "trial", label="child", origin="points[a]"),),
    keep=(
        *twice("points[b]", "spots[b]", "target", label="b"),
        marks.rectangle("points[a]", "points[b]", "helper", scale=0.5, dash=True),
    ),
)
MUTATE = Either(
    "mutates",
    None,
    StepKind(
        "mutate",
        "Mutation",
        "Each coordinate mutates with chance {mutation_rate:percent}, mostly by a short step. "
        "The child moves to y = {y}.",
        marks=(marks.dots("y", "trial", label="y", origin="crossed"),),
        keep=(marks.arrow("crossed", "y", "trial", scale=0.7),),
    ),
)


def _compare(v: Scope) -> dict[str, object]:
    child = np.array(v.f_trial)
    return {
        "children": with_row(v.children, v.i, v.trial),
        "child_spots": with_row(v.child_spots, v.i, v.trial_spot),
        "beats": dominates(child, v._values).sum(),
        "beaten": dominates(v._values, child).sum(),
    }


JOIN = StepKind(
    "join",
    "Who dominates whom?",
    "y dominates {beats} of the parents, and is dominated by {beaten}. Against any other it wins "
    "on one objective and loses on another, or ties. It waits among the children.",
    marks=(*REGIONS, *twice("trial", "trial_spot", "trial", label="y")),
    derive=_compare,
    clears=True,
    ends_trial=True,
)
