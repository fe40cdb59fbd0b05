"""What the three swarms share: the usual velocity, and a memory that dominance decides."""

import numpy as np

from stochopt.engine import Array, Ask, Box, Dice, Either, Part, Scope, StepKind, marks
from stochopt.engine.arrays import Mask, with_row
from stochopt.engine.spaces.objectives import dominates, spots
from stochopt.methods.pareto.population import REGIONS, start, twice
from stochopt.methods.shared.velocity import FLY, THREE_PARTS, G, P, X, name_points
from stochopt.methods.shared.walls import AT_WALL, Wall, meet_walls


class Swarm:
    """A row for each particle: its place x, its velocity v and its memory p. All start at rest."""

    def __init__(self, x: Array, f_x: Array) -> None:
        self.x, self.f_x, self.v = x, f_x, np.zeros_like(x)
        self.p, self.f_p = x.copy(), f_x.copy()

    def fly(self, g: Array, w: Array | float, c: float, dice: Dice) -> Part[Array]:
        """Where inertia, memory and the guides g take the particles. w may be one for each."""
        r1, r2 = dice.rng.random((2, *self.x.shape))
        inertia = np.reshape(w, (-1, 1)) * self.v
        cognitive, social = c * r1 * (self.p - self.x), c * r2 * (g - self.x)
        yield THREE_PARTS.each(
            carried=inertia, cognitive=cognitive, social=social, keeps=w, to_p=c, to_g=c
        )
        self.v = inertia + cognitive + social
        yield FLY.each(v=self.v, y=self.x + self.v)
        return self.x + self.v

    def land(self, y: Array, box: Box, wall: Wall) -> Part[None]:
        """Bring each row of y into the box, evaluate it, and move the particle there."""
        if (inside := meet_walls(wall, box, y, self.v)) is not y:
            yield AT_WALL[wall].each(hits=(inside != y).any(axis=1), outside=y, inside=inside)
        self.x, self.f_x = yield inside

    def remember(self, moves: Mask) -> None:
        self.p[moves], self.f_p[moves] = self.x[moves], self.f_x[moves]

    def remember_dominant(self, coins: Mask | None = None) -> Part[None]:
        """p moves to x if x dominates it. Where neither dominates, a coin may decide."""
        wins, loses = dominates(self.f_x, self.f_p), dominates(self.f_p, self.f_x)
        level = 0 if coins is None else 1 + coins
        yield REMEMBER.each(verdict=np.select([wins, loses], [3, 4], level))
        self.remember(wins if coins is None else wins | coins & ~loses)

    @property
    def shown(self) -> dict[str, Array]:
        """The fields with which a particle's turn opens."""
        return {"x": self.x, "p": self.p, "_f_p": self.f_p}


def start_swarm(box: Box, dice: Dice, size: int) -> Part[Swarm]:
    return Swarm(*(yield from start(box, dice, size)))


# How a swarm is shown. A turn opens with a step that has `Swarm.shown`, g and `_f_g`.

PARTICLES = twice(
    "points", "spots", "member", group="colours", link="particle", legend="particle", loose=True
)
TURN = (
    X,
    P,
    G,
    marks.dots("spots[i]", "target", label="{x_name}", pane=True),
    marks.dots("p_spot", "chosen", label="{p_name}", when="!at_p", pane=True),
    marks.dots("g_spot", "chosen", label="g", when="g_apart", pane=True),
)


def open_turn(v: Scope) -> dict[str, object]:
    return name_points(v) | {"p_spot": spots(v._f_p), "g_spot": spots(v._f_g)}


def land(v: Scope) -> dict[str, object]:
    return {
        "points": with_row(v.points, v.i, v.trial),
        "spots": with_row(v.spots, v.i, v.trial_spot),
    }


MEMORY = twice("p", "p_spot", "chosen", label="p")


def _verdict(title: str, sentence: str, answer: str, moves: bool) -> StepKind:
    return StepKind(
        "remember",
        title,
        sentence,
        marks=(
            *REGIONS,
            *MEMORY,
            *twice("trial", "trial_spot", "accepted" if moves else "rejected", label="y"),
        ),
        derive=land,
        clears=True,
        ends_trial=True,
        ask=Ask("Of y and the memory p, which dominates the other?", answer=answer),
    )


_LEVEL = "Neither y nor p dominates the other"
REMEMBER = Either(
    "verdict",
    _verdict("A draw", f"{_LEVEL}, so the particle keeps its memory p.", "Neither", False),
    _verdict("A draw", f"{_LEVEL}, so a coin decides. It keeps p.", "Neither", False),
    _verdict("A draw", f"{_LEVEL}, so a coin decides. y becomes the memory p.", "Neither", True),
    _verdict(
        "y dominates p",
        "y is worse than p in no objective, and better in one. It becomes the particle's memory.",
        "y",
        True,
    ),
    _verdict(
        "p dominates y",
        "p is worse than y in no objective, and better in one. The particle keeps its memory.",
        "p",
        False,
    ),
)
