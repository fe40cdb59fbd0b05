"""PSO with less crowding (Chen and Montgomery 2011): no personal best moves in on its guide."""

from math import dist, hypot

from stochopt.engine import Array, Ask, Chart, Part, Scope, StepKind, marks, share_option
from stochopt.engine.showing.steps import Step
from stochopt.methods.pso.core.options import Topology, VariantOptions, borrowed
from stochopt.methods.pso.core.steps import IMPROVES, SPEED_CHART, code, landed
from stochopt.methods.pso.pso import Swarm, variant


class CrowdingOptions(VariantOptions):
    topology: Topology = borrowed("topology", default="ring")
    threshold: float = share_option(
        0.1,
        "First threshold",
        "How near its guide a point counts as crowding, as a share of the box's diagonal. "
        "It shrinks to 0 over the run.",
        slider=(0, 0.3, 0.01),
    )

    def _schedules(self) -> dict[str, bool]:
        return super()._schedules() | {"threshold above 0": self.threshold > 0}


class LessCrowdingSwarm(Swarm[CrowdingOptions]):
    """Replaces the update of p: a better point that lies near g can only become the new g."""

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.near = self.options.threshold * hypot(*self.box.width) * (1 - self.elapsed) ** 3
        yield SHRINK(near=self.near)

    def remember(self, i: int, y: Array, value: float) -> Step:
        guide = self.guide(i)
        to_g, to_p = dist(y, self.bests[guide]), dist(y, self.bests[i])
        if not (value < self.f_bests[i] and to_g < min(self.near, to_p)):
            return super().remember(i, y, value)
        self.points[i], self.values[i] = y, value
        if value < (f_g := self.f_bests[guide]):
            self.bests[guide], self.f_bests[guide] = y, value
            return DONATE(f_landed=value, f_g=f_g, bests=self.bests, f_bests=self.f_bests)
        return DROP(f_landed=value, f_g=f_g)


# How the search is shown

SHRINK = StepKind(
    "chore",
    "The threshold shrinks",
    "In this generation a particle may not set its best within {near} of its guide, "
    "unless its old best is nearer still.",
    marks=(
        marks.circle(
            "bests", "near", "third", scale=0.3, fill=0.07, legend="threshold", loose=True
        ),
    ),
    ends_trial=True,
)
_DISC = marks.circle("g", "near", "third", scale=0.5, fill=0.1, legend="crowds g", loose=True)
_CROWDS = "y beats p, but lies within {near} of g, and nearer to g than to p. So p stays. "


def _donated(v: Scope) -> dict[str, object]:
    return {**landed(v), "gains": v.gains + 1}


DONATE = StepKind(
    "crowd",
    "The guide gets the point",
    _CROWDS + "As {f_landed:value} is better than {f_g:value}, y replaces g instead.",
    marks=(_DISC, marks.dots("trial", "accepted", label="y: the new g")),
    derive=_donated,
    ends_trial=True,
    event="Crowding",
    ask=Ask(IMPROVES % "f_bests[i]", answer="No"),
)
DROP = StepKind(
    "crowd",
    "A better point is forgotten",
    _CROWDS + "As {f_landed:value} is no better than {f_g:value}, g stays too.",
    marks=(_DISC, marks.dots("trial", "rejected", label="y: crowds g")),
    derive=landed,
    ends_trial=True,
    event="Crowding",
    ask=Ask(IMPROVES % "f_bests[i]", answer="No"),
)

CROWDING = variant(
    "pso-crowding",
    "PSO with less crowding",
    LessCrowdingSwarm,
    CrowdingOptions,
    code=lambda options: code(
        options,
        chore="shrink the threshold",
        remember="    x ← y;  if y is better than p: p ← y,  # remember\n"
        "        unless y crowds g: then it can only replace g  # crowd",
    ),
    chart=Chart(
        SPEED_CHART.title,
        (SPEED_CHART.marks[0], marks.curve("near", "third", legend="threshold")),
        log=True,
    ),
)
