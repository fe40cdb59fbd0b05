"""PSO with an artificial bee colony (Baktash and Meybodi 2012): onlookers probe the good bests."""

import numpy as np

from stochopt.engine import Ask, Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, relocated, renewed
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.roulette import spin_many


class BeeOptions(VariantOptions):
    patience: int = option(
        20,
        "Failures before a restart",
        "A personal best is given up once this many probes in a row have failed to improve it.",
        low=1,
        slider=(1, 100, 1),
    )


class BeeColonySwarm(Swarm[BeeOptions]):
    """After each generation of PSO, onlookers probe around the personal bests, and a scout
    replaces one that has long not improved.
    """

    def prepare(self) -> None:
        self.failures = np.zeros(self.size, dtype=int)

    def before_generation(self) -> Part[None]:
        yield from super().before_generation()
        self.f_before = self.f_bests.copy()

    def after_generation(self) -> Part[None]:
        self.failures[self.f_bests < self.f_before] = 0
        ranks = self.size - self.f_bests.argsort().argsort()
        picks, _ = spin_many(ranks.astype(float), self.dice, self.size)
        for i in picks.tolist():
            yield from self.onlooker(i)
        self.failures[self.f_bests.argmin()] = 0  # the leader is never given up
        if self.failures[stalest := int(self.failures.argmax())] >= self.options.patience:
            yield from self.scout(stalest)

    def onlooker(self, i: int) -> Part[None]:
        other = (i + 1 + self.dice.index(self.size - 1)) % self.size
        axis, phi = self.dice.index(self.box.dim), self.dice.uniform(-1, 1)
        y, f_p = self.bests[i].copy(), self.f_bests[i]
        y[axis] += phi * (y[axis] - self.bests[other, axis])
        yield PROBE(i=i, other=other, axis=axis, phi=phi, y=y)
        y, value = yield y
        if value < f_p:
            self.place(i, y, value)
            self.failures[i] = 0
            yield GAIN(points=self.points, bests=self.bests, f_bests=self.f_bests, f_p=f_p)
        else:
            self.failures[i] += 1
            yield MISS(misses=self.failures[i], f_p=f_p)

    def scout(self, i: int) -> Part[None]:
        y = self.box.sample(self.dice, 1)[0]
        yield GIVE_UP(i=i, misses=self.failures[i], y=y)
        y, value = yield y
        self.renew(i, y, value, self.first_velocities(1)[0])
        self.failures[i] = 0
        yield SETTLE(points=self.points, bests=self.bests, f_bests=self.f_bests)


# How the search is shown


def _probe(v: Scope) -> dict[str, object]:
    p, q = v.bests[v.i], v.bests[v.other]
    gap = np.where(np.arange(v.dim) == v.axis, p - q, 0)
    return {"p": p, "q": q, "level": p - gap, "opposite": p + gap, "flying": False}


PROBE = StepKind(
    "probe",
    "An onlooker probes",
    "It picks the best p of particle {i:nth}; better ones are picked more often. Along axis "
    "{axis:nth} it adds φ = {phi} times p − q, where q is another's best. That gives y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="p"),),
    keep=(
        marks.line("level", "opposite", "trial", scale=3, opacity=0.3, legend="could land"),
        marks.line("q", "level", dash=True, scale=0.6),
        marks.dots("p", "chosen", label="p"),
        marks.dots("q", "chosen", label="q"),
    ),
    derive=_probe,
    event="Onlooker",
)
_REPLACES = "f(y) = {f_trial:value} and f(p) = {f_p:value}. Will the probe y replace p?"
GAIN = StepKind(
    "gain",
    "The probe succeeds",
    "{f_trial:value} is better than {f_p:value}, so both the particle and its best move to y.",
    marks=(marks.dots("trial", "accepted", label="y: the new p"),),
    derive=lambda v: {**relocated(v), "gains": v.gains + 1},
    ends_trial=True,
    ask=Ask(_REPLACES, answer="Yes"),
)
MISS = StepKind(
    "gain",
    "The probe fails",
    "{f_trial:value} is no better than {f_p:value}, so nothing moves. "
    "Failures of this p: {misses}.",
    marks=(marks.dots("trial", "rejected", label="y: p stays"),),
    ends_trial=True,
    ask=Ask(_REPLACES, answer="No"),
)
GIVE_UP = StepKind(
    "scout",
    "A scout sets out",
    "The best of particle {i:nth} has withstood {misses} probes, and is given up. "
    "The particle starts again at a random point, y = {y}.",
    marks=(
        marks.dots("bests[i]", "worst", label="given up"),
        marks.arrow("bests[i]", "y", "trial", dash=True),
        marks.dots("y", "trial", label="y"),
    ),
    event="Scout",
)
SETTLE = StepKind(
    "scout",
    "The scout joins the swarm",
    "Good or bad, y is now all that particle {i:nth} remembers.",
    marks=(marks.dots("trial", "accepted", label="y: the new p"),),
    derive=lambda v: renewed(v, v.i),
    ends_trial=True,
)

BEES = variant(
    "pso-abc",
    "PSO with a bee colony",
    BeeColonySwarm,
    BeeOptions,
    code=lambda options: code(
        options,
        after_generation="then N times: probe a good p along one axis; keep a gain  # probe gain\n"
        "    restart the particle whose p is stalest, if due  # scout",
        stop="until the budget is spent  # stop",
    ),
    converged=None,
)
