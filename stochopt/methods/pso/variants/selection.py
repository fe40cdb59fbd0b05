"""PSO with selection (Angeline 1998): the worse half of the swarm jumps onto the better."""

import numpy as np

from stochopt.engine import Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, renewed
from stochopt.methods.pso.pso import Swarm, variant


class SelectionOptions(VariantOptions):
    rivals: int = option(
        5,
        "Rivals",
        "A particle is compared with this many others, or with all. With fewer, luck counts more.",
        low=1,
        high=100,
        slider=(1, 19, 1),
    )


class SelectionSwarm(Swarm[SelectionOptions]):
    """After each generation of PSO, a tournament ranks the particles. The worse half takes
    over the positions and velocities of the better half, but keeps its personal bests.
    """

    def after_generation(self) -> Part[None]:
        rivals = self.dice.others(self.size, min(self.options.rivals, self.size - 1))
        scores = (self.values < self.values[rivals]).sum(axis=0)
        ranking = np.lexsort((self.values, -scores))
        winners, losers = ranking[: self.size // 2], ranking[-(self.size // 2) :]
        yield TOURNAMENT(scores=scores, bouts=len(rivals), winners=winners, losers=losers)
        for state in (self.points, self.velocities, self.values):
            state[losers] = state[winners]
        yield COPY(points=self.points)


# How the search is shown

TOURNAMENT = StepKind(
    "score",
    "A tournament",
    "Each particle meets {bouts} random rivals, and scores a point for each that stands on worse "
    "ground. The half with the lowest scores loses.",
    marks=(
        marks.text("points", labels="scores"),
        marks.dots("points[losers]", "worst", legend="loses"),
    ),
    derive=lambda v: {"flying": False, "focus": np.arange(len(v.points))},
    event="Selection",
)


def _copied(v: Scope) -> dict[str, object]:
    return {"left": v.before["points"][v.losers], **renewed(v, v.losers)}


COPY = StepKind(
    "copy",
    "Half the swarm jumps",
    "Each loser takes the position and the velocity of a winner. It keeps its own personal best, "
    "which will pull the twins apart again.",
    marks=(
        marks.dots("left", "worst", opacity=0.5),
        marks.arrow("left", "points[losers]", "worst", dash=True, scale=0.7, legend="jumps"),
    ),
    derive=_copied,
    ends_trial=True,
)

SELECTION = variant(
    "pso-selection",
    "PSO with selection",
    SelectionSwarm,
    SelectionOptions,
    code=lambda options: code(
        options,
        after_generation="then score each particle against random rivals  # score\n"
        "    the lower half copies x and v from the upper  # copy",
    ),
)
