"""How a swarm is shown whose particles hold a chance for each bit, and draw their strings."""

from collections.abc import Callable

import numpy as np

from stochopt.engine import Array, Scope, StepKind, marks
from stochopt.methods.discrete_pso.swarm import CURRENT, bit_turn
from stochopt.methods.shared.bit_table import CHANGED, changes, row

HEIGHT = 2.6
"""Of the row of chances."""


def bars(v: Scope, chances: Array, bit: int) -> dict[str, object]:
    floor, corners = v.row_from.item(3, 0, 1), v.row_to[3].copy()
    corners[:, 1] = (floor + (corners.item(0, 1) - floor) * chances).round(1)
    return {"chance_to": corners, "chance": round(chances.item(bit), 3)}


def look(sentence: str, state: Callable[[Scope, int], dict[str, object]]) -> StepKind:
    """The step that opens a particle's turn, and picks one bit to follow through it."""

    def derive(v: Scope) -> dict[str, object]:
        x, p, g = v._x[v.i], v._p[v.i], v._p[v._f_p.argmin()]
        # Two turns in three follow a bit that is pulled, if there is one.
        pulled, count = ((x != p) | (x != g)).nonzero()[0].tolist(), v.nfe + v.generation
        bit = pulled[count % len(pulled)] if pulled and count % 3 != 2 else count % v.dim
        focus = np.array([v.row_from[3, bit], v.row_to[0, bit]])
        pull = p.item(bit) + g.item(bit) - 2 * x.item(bit)
        push = 1 + (pull > 0) - (pull < 0)
        return bit_turn(v) | {"bit": bit, "focus": focus, "push": push} | state(v, bit)

    return StepKind(
        "look",
        "Particle {i:nth} of {rows}",
        "Follow bit {bit:nth}: x has {x[bit]} there, p has {p[bit]} and g has {g[bit]}. "
        + sentence,
        keep=(CURRENT, marks.rectangle("focus[0]", "focus[1]", "rejected", legend="bit followed")),
        derive=derive,
    )


DRAW = StepKind(
    "draw",
    "Draw the bits",
    "Every bit is drawn afresh. Bit {bit:nth} had a chance of {chance:percent} to be 1, and is "
    "{y[bit]}. In all, y differs from x in {flips}.",
    keep=(*row(4, "y", "trial", "y"), CHANGED),
    derive=lambda v: changes(v.x, v.y),
)
SCENE = (
    marks.rectangle("row_from[3]", "row_to[3]", "past", fill=0.12, scale=0),
    marks.rectangle("row_from[3]", "chance_to", "third", fill=0.9, scale=0),
    marks.text("row_name[3]", label="chance of 1", pinned=True),
)
