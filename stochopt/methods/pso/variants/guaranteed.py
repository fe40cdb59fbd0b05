"""Guaranteed convergence PSO (van den Bergh 2001): the leader searches around its own best."""

from dataclasses import dataclass

from stochopt.engine import Array, Chart, Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import SPEED_CHART, code, single_out
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import X


class GuaranteedOptions(VariantOptions):
    rho: float = option(
        0.1,
        "First range ρ",
        "How far the leader looks along each axis at first, as a share of the box.",
        above=0,
        high=1,
        slider=(0.01, 0.5, 0.01),
    )
    successes: int = option(
        15,
        "Successes to double ρ",
        "ρ doubles after more than this many generations in a row with a new best.",
        low=0,
        slider=(0, 20, 1),
    )
    failures: int = option(
        5,
        "Failures to halve ρ",
        "ρ halves after more than this many generations in a row without one.",
        low=0,
        slider=(0, 20, 1),
    )


@dataclass(eq=False)
class SearchRange:
    rho: float
    """How far the leader looks, as a share of the box."""
    streak: int = 0
    """The generations in a row with a new best or, if negative, without one."""

    def adapt(self, improved: bool, options: GuaranteedOptions) -> bool:
        """Double ρ after many successes, and halve it after many failures. True if either."""
        self.streak = max(self.streak, 0) + 1 if improved else min(self.streak, 0) - 1
        if -options.failures <= self.streak <= options.successes:
            return False
        # Without a floor ρ would reach zero, from which no doubling brings it back.
        self.rho = min(2 * self.rho, 1) if improved else max(self.rho / 2, 1e-16)
        return True


class GuaranteedConvergenceSwarm(Swarm[GuaranteedOptions]):
    """Replaces the velocity of the particle with the best p: it flies to p + w v + random(±ρ)."""

    def prepare(self) -> None:
        self.range = SearchRange(self.options.rho)

    def velocity(self, i: int) -> Part[Array]:
        if i != self.f_bests.argmin():
            return (yield from super().velocity(i))
        reach = self.range.rho * self.box.width
        back = self.bests[i] - self.points[i]
        inertia = self.weights.w * self.velocities[i]
        yield LEAD(i=i, carried=inertia)
        sample = reach * (1 - 2 * self.dice.rng.random(self.box.dim))
        yield SAMPLE(sample=sample, reach=reach)
        return back + inertia + sample

    def after_generation(self) -> Part[None]:
        if self.range.adapt(self.improved(), self.options):
            shown = DOUBLE if self.improved() else HALVE
            yield shown(streak=abs(self.range.streak), reach=self.range.rho * self.box.width)


# How the search is shown


def _range(v: Scope, centre: Array) -> dict[str, object]:
    return {"least": centre - v.reach, "most": centre + v.reach, "range": v.reach.max()}


RANGE = marks.rectangle("least", "most", "trial", scale=0.3, fill=0.13, legend="± ρ")
LEAD = StepKind(
    "lead",
    "Particle {i:nth} is the leader",
    "It holds the swarm's best, so both pulls would die there and leave it standing. "
    "It returns to p instead, and adds its inertia {carried}.",
    keep=(
        X,
        marks.dots("p", "chosen", label="p = g"),
        marks.arrow("x", "p", "second"),
        marks.arrow("p", "inertia_end", "first", label="inertia"),
    ),
    derive=lambda v: {**single_out(v), "inertia_end": v.p + v.carried},
    event="The leader",
)
SAMPLE = StepKind(
    "lead",
    "The leader looks around",
    "It adds a random step of up to ρ = {range} along each axis, this time {sample}. "
    "So it keeps searching even if the whole swarm has come to rest.",
    keep=(RANGE, marks.arrow("inertia_end", "sampled", "trial", label="random")),
    derive=lambda v: {**_range(v, v.inertia_end), "sampled": v.inertia_end + v.sample},
)
DOUBLE, HALVE = (
    StepKind(
        "adapt",
        f"ρ is {verb}",
        f"Generations in a row {outcome} a new best: {{streak}}. "
        f"The leader should look {where}, so ρ becomes {{range}}.",
        marks=(RANGE,),
        derive=lambda v: _range(v, v.bests[v.f_bests.argmin()]),
        ends_trial=True,
        event="ρ changes",
    )
    for verb, outcome, where in (("doubled", "with", "further"), ("halved", "without", "closer"))
)

GUARANTEED = variant(
    "pso-gc",
    "Guaranteed convergence PSO",
    GuaranteedConvergenceSwarm,
    GuaranteedOptions,
    listing=(GuaranteedConvergenceSwarm, SearchRange),
    code=lambda options: code(
        options,
        steer="    the leader instead: p − x + inertia + random(±ρ)  # lead",
        parts="the sum of the parts",
        after_generation="then double ρ after successes, halve it after failures  # adapt",
    ),
    chart=Chart(
        SPEED_CHART.title,
        (SPEED_CHART.marks[0], marks.curve("range", "trial", legend="ρ")),
        log=True,
    ),
)
