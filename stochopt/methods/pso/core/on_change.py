"""What a single swarm can do when the landscape changes (after Hu and Eberhart 2002)."""

from typing import Any

import numpy as np

from stochopt.engine import Array, Part, Scope, StepKind, marks
from stochopt.engine.arrays import with_row
from stochopt.methods.shared.change_detection import ChangeDetector, look_step


class ChangeResponse(ChangeDetector):
    def __init__(self, swarm: Any) -> None:
        self.swarm = swarm
        super().__init__(lambda: (swarm.bests[swarm.f_bests.argmin()], swarm.f_bests.min()), LOOK)

    def look(self) -> Part[tuple[Array, float]]:
        """A batch gets no frame of its own, which would show the value before it is asked for."""
        points, values = yield self.point[None]
        return points[0], float(values[0])

    def respond(self) -> Part[None]:
        if not (yield from self.sees_a_change()):
            return
        swarm, response = self.swarm, self.swarm.plain.on_change
        if response == "forget":
            points, values = yield swarm.points.copy()
            swarm.renew(slice(None), points, values, swarm.velocities)
            yield FORGET(**swarm.state())
            return
        swarm.bests[:], swarm.f_bests[:] = yield swarm.bests.copy()
        yield REFRESH(**swarm.state())
        worse = swarm.f_bests.argsort(kind="stable")[(len(swarm.points) + 1) // 2 :]
        if response == "scatter" and len(worse):
            velocities = swarm.first_velocities(len(worse))
            points, values = yield swarm.box.sample(swarm.dice, len(worse))
            swarm.renew(worse, points, values, velocities)
            yield SCATTER(**swarm.state(), restarted=worse)


# How it is shown

CHORES = {
    "forget": "on a change, p ← x",
    "refresh": "on a change, refresh p",
    "scatter": "on a change, refresh p, restart half",
}


def _whole_swarm(v: Scope) -> dict[str, Any]:
    return {"focus": np.arange(len(v.points)), "flying": False}


def _renewed(v: Scope) -> dict[str, Any]:
    return {"old_bests": v.before["bests"], "fittest": v.f_bests.argmin(), **_whole_swarm(v)}


def _scattered(v: Scope) -> dict[str, Any]:
    trail = with_row(v.trail, v.restarted, v.points[v.restarted, None])
    return {"trail": trail, "left": v.before["points"][v.restarted], "leavers": len(v.restarted)}


LOOK = look_step(_whole_swarm)
_LEADER = marks.dots("bests[fittest]", "chosen", label="{f_bests[fittest]:value}")
FORGET = StepKind(
    "refresh",
    "Forget the memories",
    "Each particle drops its personal best, and takes the point where it stands instead. "
    "Those are evaluated again, and the best has {f_bests[fittest]:value}.",
    marks=(marks.arrow("old_bests", "bests", "past", dash=True, legend="p ← x"), _LEADER),
    derive=_renewed,
    ends_trial=True,
)
REFRESH = StepKind(
    "refresh",
    "Refresh the memories",
    "Every personal best stays where it is, and is evaluated again. "
    "The best of them now has {f_bests[fittest]:value}.",
    marks=(_LEADER,),
    derive=_renewed,
    ends_trial=True,
)
SCATTER = StepKind(
    "refresh",
    "Restart the worse half",
    "A shrunken swarm would find no other peak. So the particles with the worse memories, "
    "{leavers} in all, forget them and start again anywhere in the box.",
    marks=(
        marks.arrow("left", "points[restarted]", "candidate", dash=True, scale=0.6),
        marks.dots("points[restarted]", "chosen", legend="fresh start"),
    ),
    derive=_scattered,
    ends_trial=True,
    event="Scattering",
)
