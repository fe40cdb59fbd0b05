"""Comprehensive learning PSO (Liang, Qin, Suganthan and Baskar 2006): a tutor per coordinate."""

import numpy as np

from stochopt.engine import (
    Array,
    Indices,
    Options,
    Part,
    Scope,
    Series,
    StepKind,
    marks,
    option,
    population_option,
)
from stochopt.methods.pso.core.options import SwarmOptions, borrowed, pull_option
from stochopt.methods.pso.core.steps import WEIGH, code, single_out
from stochopt.methods.pso.pso import Swarm, falling, variant
from stochopt.methods.shared.velocity import INERTIA, Weights, X, pull_ends, pull_marks


class ClpsoOptions(SwarmOptions):
    population: int = population_option(20, low=3)
    c: float = pull_option(1.49445, "Weight c", "The pull to the exemplar.")
    gap: int = option(
        7,
        "Refreshing gap m",
        "After this many moves without a new personal best, a particle picks new tutors.",
        low=0,
        slider=(0, 20, 1),
    )
    vmax: float | None = borrowed("vmax", default=0.2)
    horizon: int | None = borrowed("horizon")


def learning_chances(n: int) -> Array:
    """Pc, the chance to learn a coordinate from another: from 0.05 to 0.5 along the swarm."""
    return 0.05 + 0.45 * np.expm1(np.linspace(0, 10, n)) / np.expm1(10)


class ComprehensiveLearningSwarm(Swarm[ClpsoOptions]):
    """One pull to an exemplar e replaces those to p and g: v ← w v + c r (e − x).

    Each coordinate of e comes from the personal best of that coordinate's tutor.
    """

    def prepare(self) -> None:
        self.chances = learning_chances(self.size).tolist()
        self.axes = np.arange(self.box.dim)
        self.tutors: dict[int, Indices] = {}
        self.stalls = [0] * self.size
        self.f_seen = [np.inf] * self.size

    def choose_weights(self) -> Part[Weights]:
        w = falling(self.elapsed)
        yield WEIGH["falling"](w=w, T=self.horizon)
        return Weights(w, 0, self.options.c)

    def velocity(self, i: int) -> Part[Array]:
        f_best = self.f_bests.item(i)
        self.stalls[i] = 0 if f_best < self.f_seen[i] else self.stalls[i] + 1
        self.f_seen[i] = f_best
        if i not in self.tutors or self.stalls[i] >= self.options.gap:
            self.tutors[i], self.stalls[i] = self.pick_tutors(i), 0
            yield PICK(i=i, tutors=self.tutors[i], chance=self.chances[i])
        exemplar = self.known[tutors := self.tutors[i], self.axes]
        inertia = self.weights.w * self.velocities[i]
        learning = self.c2_r2[i] * (exemplar - self.points[i])  # c₂ is c
        yield FOLLOW(i=i, tutors=tutors, exemplar=exemplar, carried=inertia, learning=learning)
        return inertia + learning

    def pick_tutors(self, i: int) -> Indices:
        """For each coordinate the particle itself, or the better of two others."""
        dim = self.box.dim
        learnt = [axis for axis in range(dim) if self.dice.random() < self.chances[i]]
        tutors = np.full(dim, i)
        for axis in learnt or [self.dice.index(dim)]:
            a, b = (k + (k >= i) for k in self.dice.distinct(self.size - 1, 2).tolist())
            tutors[axis] = a if self.f_known[a] < self.f_known[b] else b
        return tutors


# How the search is shown


def _tutors(v: Scope) -> dict[str, object]:
    names = [f"tutor for x{'₁₂'[axis]}" for axis in range(min(v.dim, 2))]
    return {**single_out(v), "tutor_points": v.bests[v.tutors[:2]], "tutor_names": names}


def _assemble(v: Scope) -> dict[str, object]:
    whose = ["its own best" if k == v.i else f"particle {k + 1}'s" for k in v.tutors[:2]]
    origins = [f"coordinate {axis} from {name}" for axis, name in enumerate(whose, 1)]
    return {**_tutors(v), "origins": " and ".join(origins) + ", and so on" * (v.dim > 2)}


TUTORS = marks.dots("tutor_points", "chosen", labels="tutor_names")
PICK = StepKind(
    "tutors",
    "New tutors for particle {i:nth}",
    "With chance {chance}, and at least once, a coordinate gets the better of two other "
    "particles as its tutor. By coordinate, the tutors are {tutors:nth}.",
    keep=(X, TUTORS),
    derive=_tutors,
    event="New tutors",
)
ASSEMBLE = StepKind(
    "listen",
    "The exemplar of particle {i:nth}",
    "Of the personal bests, it takes {origins}. That gives the exemplar e = {exemplar}.",
    keep=(
        X,
        TUTORS,
        marks.line("tutor_points", "exemplar", dash=True),
        marks.dots("exemplar", "third", label="e", scale=1.5),
    ),
    derive=_assemble,
)
LEARN = StepKind(
    "social",
    "The pull of the exemplar",
    "Each coordinate of e − x is scaled by its own random factor between 0 and {c}. "
    "This time the pull is {learning}. The swarm's best has no pull of its own.",
    keep=pull_marks("learning", "third", "inertia_end", "exemplar"),
    derive=lambda v: pull_ends("learning", v.inertia_end, v.learning, v.c * (v.exemplar - v.x)),
)
FOLLOW = Series(ASSEMBLE, INERTIA, LEARN)


def _code(options: Options) -> str:
    return code(
        options,
        chore="lower w",
        listen="    if p has stood for m moves: pick new tutors  # tutors\n"
        "    e ← each coordinate from its tutor's p  # listen",
        inertia="    inertia ← w v  # inertia",
        cognitive="",
        social="    learning ← c r ⊗ (e − x)  # social",
        parts="inertia + learning",
    )


CLPSO = variant(
    "pso-clpso",
    "Comprehensive learning PSO",
    ComprehensiveLearningSwarm,
    ClpsoOptions,
    code=_code,
    listing=(ComprehensiveLearningSwarm, learning_chances, falling),
)
