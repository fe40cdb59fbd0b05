"""A swarm whose particles are born and die, for the variants that find their own size."""

from typing import Any

import numpy as np

from stochopt.engine import Ask, Chart, Either, Indices, Part, Scope, StepKind, marks
from stochopt.methods.pso.core.steps import take_off
from stochopt.methods.pso.core.topology import network
from stochopt.methods.pso.pso import AnyOptions, Swarm


class ResizableSwarm(Swarm[AnyOptions]):
    def turn_over(self, leaving: list[int], births: int) -> Part[Indices]:
        """Drop some particles, and append uniform ones. Returns the old rows of those kept."""
        staying = np.delete(np.arange(self.size), leaving)
        self.size = len(staying) + births
        for name, rows in self.state().items():
            setattr(
                self, name, np.concatenate([rows[staying], np.empty((births, *rows.shape[1:]))])
            )
        self.network.order = np.arange(self.size)
        if births:
            points, values = yield self.box.sample(self.dice, births)
            self.renew(slice(len(staying), None), points, values, self.first_velocities(births))
        return staying

    def turnover_step(self, staying: Indices, deaths: int, **more: Any) -> object:
        births = self.size - len(staying)
        counts = {"population": self.size, "births": births, "deaths": deaths, **more}
        trend = 1 + np.sign(births - deaths)
        return TURNOVER(
            **self.state(), **self.network.shown(), **counts, staying=staying, trend=trend
        )


# How a turnover is shown


def _turned(v: Scope) -> dict[str, object]:
    fresh = np.repeat(v.points[len(v.staying) :, None], v.trail.shape[1], axis=1)
    changes = {"born": fresh[:, 0], "dead": np.delete(v.before["points"], v.staying, axis=0)}
    rows = {"trail": np.concatenate([v.trail[v.staying], fresh]), "gains": v.gains}
    return {**take_off(v), **network(v), **rows, **changes}


def _turnover(title: str, answer: str) -> StepKind:
    return StepKind(
        "turnover",
        title,
        "Particles removed: {deaths}. New ones, at random points of the box: {births}. "
        "The swarm now has {population}.",
        marks=(
            marks.dots("dead", "worst", legend="removed"),
            marks.dots("born", "accepted", legend="new"),
        ),
        derive=_turned,
        ends_trial=True,
        ask=Ask("What will happen to the number of particles?", answer=answer),
    )


TURNOVER = Either(
    "trend",
    _turnover("The swarm shrinks", "It falls"),
    _turnover("The swarm keeps its size", "It stays"),
    _turnover("The swarm grows", "It rises"),
)
SIZE_CHART = Chart("Number of particles", (marks.curve("population"),))
