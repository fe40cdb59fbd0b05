"""Nelder–Mead: after the first simplex, the values alone decide every point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import dist, inf
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array
from stochopt.exercises.reading import (
    REPAIRED,
    Check,
    Fault,
    Flaw,
    Hint,
    Move,
    Reading,
    follow,
    replaced,
)
from stochopt.exercises.trials import Run, Trial

_MOST_UNSEEN = 8
"""Points in a row that a program need not evaluate: known ones, and those outside the box."""
_NAMES = {
    "reflect": "the reflection g + (g − w)",
    "expand": "the expansion g + 2·(g − w), since the reflection beat the best vertex",
    "outside": "the contraction g + ½·(g − w), since the reflection beat only the worst vertex",
    "inside": "the contraction g − ½·(g − w), since the reflection beat no vertex",
    "shrink": "a vertex moved half-way to the best one, since the contraction failed",
}


class Vertex(NamedTuple):
    value: float
    point: Array


class State(NamedTuple):
    simplex: tuple[Vertex, ...]
    """From the best to the worst."""
    phase: str = "reflect"
    reflected: Vertex | None = None
    waiting: tuple[int, ...] = ()
    """The vertices that a shrink has yet to move."""
    earlier: tuple[Array, ...] = ()
    """The four trial points of the round before."""


@dataclass(frozen=True)
class NelderMead:
    greedy: bool = False
    """An expansion is kept if it beats the best vertex, as in the paper of 1965."""
    contraction: str = "both sides"
    eager: bool = False
    """It evaluates trial points that it turns out not to need."""
    repairs: bool = True
    """A point outside the box becomes a vertex inside. If not, it may stay, or be skipped."""
    centroid: str = "others"
    factors: tuple[float, float, float, float] = (1, 2, 0.5, 0.5)
    slip: str = ""

    def read(self, run: Run) -> Reading:
        count = run.dim + 1
        first = tuple(Vertex(run.values[k], run.points[k]) for k in range(count))
        size = np.ptp(run.points[:count], axis=0).max()

        def moves(state: State, k: int) -> Iterator[Move]:
            best, worst = state.simplex[0], state.simplex[-1]
            # A program may stop, or start again, once it has converged.
            if abs(worst.value - best.value) < 1e-4 or dist(best.point, worst.point) < 1e-3 * size:
                yield Move(state, np.nan)
            else:
                moves = islice(self._moves(run, state, k, _MOST_UNSEEN), 8)
                yield from sorted(moves, key=lambda move: -move.score)

        def hint(state: State, _: int) -> Hint:
            points = np.array([vertex.point for vertex in state.simplex])
            wanted = np.array([point for point, _ in self._wanted(state)])
            return Hint(points, dots=wanted, lines=(points, np.roll(points, 1, axis=0)))

        return follow(
            run,
            State(self._sorted(first, True)),
            range(count, len(run)),
            moves,
            hint,
            lambda state: f"It should be {_NAMES[state.phase]}.",
        )

    def _moves(self, run: Run, state: State, k: int, unseen: int) -> Iterator[Move]:
        y = Vertex(run.values[k], run.points[k])
        for wanted, vertex in self._wanted(state):
            # Some programs have no rule at the wall.
            inside = wanted if run.leaves_the_box else run.box.clip(wanted)
            known = np.abs(run.points[: k + 1] - inside).max(axis=1) <= run.tolerance
            walled = dist(inside, wanted) > run.tolerance
            skipped = []
            if walled:
                # The vertex is the repaired point, or stays outside with that point's value.
                for point in (y.point, wanted)[: 2 - self.repairs]:
                    yield Move(self._next(state, y._replace(point=point), vertex), REPAIRED, 0.5)
                skipped = [] if self.repairs else [Vertex(inf, wanted)]
            elif known[k]:
                yield Move(self._next(state, y, vertex), note=state.phase)
            if known[:k].any():
                skipped.insert(0, Vertex(run.values[known.argmax()], inside))
            for each in skipped if unseen else ():
                yield from self._moves(run, self._next(state, each, vertex), k, unseen - 1)
        if self.eager:
            needless = run.box.clip(np.array([*self._trials(state).values(), *state.earlier]))
            if (np.abs(needless - y.point).max(axis=1) <= run.tolerance).any():
                yield Move(state)

    def _trials(self, state: State) -> dict[str, Array]:
        *others, w = (vertex.point for vertex in state.simplex)
        total = sum(others, w if self.centroid in ("with w", "sum with w") else 0 * w)
        g = total / (len(others) + (self.centroid in ("with w", "divisor")))
        reflect, expand, contract, _ = self.factors
        factors = {"reflect": reflect, "expand": expand, "outside": contract, "inside": -contract}
        wanted = factors if self.eager else {"reflect", state.phase} & factors.keys()
        return {name: g + factors[name] * (g - w) for name in wanted} | {"centroid": g}

    def _wanted(self, state: State) -> Iterator[tuple[Array, int]]:
        """The points that may come next, each with the vertex that it would replace."""
        simplex, last = state.simplex, len(state.simplex) - 1
        if state.phase == "shrink":
            centre = simplex[-1 if self.slip == "shrinks to worst" else 0].point
            for k in state.waiting:
                yield centre + self.factors[3] * (simplex[k].point - centre), k
            return
        trials = self._trials(state)
        yield trials[state.phase], last
        # A wall may have moved the reflection, and some programs go on from there.
        r, g = state.reflected, trials["centroid"]
        if r and state.phase != "inside" and np.abs(r.point - trials["reflect"]).max() > 1e-9:
            yield g + self.factors[1 if state.phase == "expand" else 2] * (r.point - g), last

    def _next(self, state: State, new: Vertex, vertex: int) -> State:
        simplex, r, slip = state.simplex, state.reflected or new, self.slip
        best, second, worst = simplex[0].value, simplex[-2].value, simplex[-1].value

        def keep(winner: Vertex) -> State:
            winner = winner._replace(value=worst) if slip == "stale value" else winner
            earlier = tuple(self._trials(state).values()) if self.eager else ()
            return State(self._sorted(replaced(simplex, vertex, winner)), earlier=earlier)

        if state.phase == "shrink":
            waiting = tuple(k for k in state.waiting if k != vertex)
            moved = state._replace(simplex=replaced(simplex, vertex, new), waiting=waiting)
            return moved if waiting else State(self._sorted(moved.simplex))
        if state.phase == "expand":
            wins = new.value < (best if self.greedy else r.value)
            wins = {
                "always expands": True,
                "drops expansion": False,
                "expansion reversed": not wins,
            }.get(slip, wins)
            return keep(new if wins else r)
        if state.phase == "reflect":
            if new.value < best and slip != "never expands":
                return state._replace(phase="expand", reflected=new)
            if new.value < {"beats worst": worst, "beats best": best}.get(slip, second):
                return keep(new)
            outside = (new.value < worst) != (slip == "sides swapped")
            outside = slip == "only outside" or (outside and self.contraction != "inside")
            return state._replace(phase="outside" if outside else "inside", reflected=new)
        bar = worst if self.contraction in ("inside", "against worst") else min(r.value, worst)
        if new.value < bar or slip == "never shrinks":
            return keep(new)
        if self.contraction == "1965" and r.value < worst:
            simplex = replaced(simplex, vertex, r)
        waiting = tuple(k - (slip == "shrinks to worst") for k in range(1, len(simplex)))
        if slip != "shrinks unseen":
            return State(simplex, "shrink", None, waiting)
        halves = (each._replace(point=(each.point + simplex[0].point) / 2) for each in simplex)
        return State(tuple(halves))

    def _sorted(self, simplex: tuple[Vertex, ...], first: bool = False) -> tuple[Vertex, ...]:
        if self.slip == "never sorts" or (self.slip == "sorts once" and not first):
            return simplex
        return tuple(sorted(simplex, key=lambda each: each.value, reverse=self.slip == "reversed"))


def faults(_: Sequence[Run]) -> Iterator[Fault]:
    centroid = "g is the mean of the d vertices other than the worst."
    yield Fault({"centroid": "with w"}, "the centroid includes the worst vertex", centroid)
    yield Fault({"centroid": "divisor"}, "the centroid's sum is divided by d + 1", centroid)
    yield Fault(
        {"centroid": "sum with w"}, "the centroid's sum includes the worst vertex", centroid
    )
    order = "Sort the vertices by their values, the lowest first, at the start of every round."
    expansion = "If the reflection beats the best vertex, expand, and keep the better of the two."
    reflection = "It is kept as it is if it beats the second worst vertex, but not the best."
    sides = "Contract outside, g + ½·(g − w), if the reflection beats w, and inside if not."
    shrink = "If a contraction fails, move all others half-way to the best, and evaluate them."
    slips = {
        "reversed": ("the best vertex is taken for the worst", "The comparison is reversed."),
        "sorts once": ("the vertices are sorted only once", order),
        "never sorts": ("the vertices are not sorted", order),
        "stale value": ("a new vertex keeps the stale value of the old", "Store its value too."),
        "drops expansion": ("an expansion is never kept", expansion),
        "never expands": ("an expansion is never tried", expansion),
        "always expands": ("an expansion is kept whatever its value", expansion),
        "expansion reversed": ("the worse of reflection and expansion is kept", expansion),
        "beats worst": ("a reflection is kept as soon as it beats the worst vertex", reflection),
        "beats best": ("a reflection is kept only if it beats the best vertex", reflection),
        "sides swapped": ("the two contractions are swapped", sides),
        "only outside": ("every contraction is on the side of the reflection", sides),
        "never shrinks": ("a contraction is kept whatever its value", shrink),
        "shrinks unseen": ("the vertices keep their stale values after a shrink", shrink),
        "shrinks to worst": ("the simplex shrinks towards its worst vertex", shrink),
    }
    yield from (Fault({"slip": slip}, *words) for slip, words in slips.items())
    usual = NelderMead.factors
    others = {
        "reflection": (-1, 0.5, 2),
        "expansion": (1.5, 3, 4),
        "contraction": (0.25, 0.75),
        "shrink": (-0.5, 0.25, 0.75, 0.9),
    }
    for k, (name, factors) in enumerate(others.items()):
        for factor in factors:
            cause = f"the factor of the {name} is {factor:g}"
            yield Fault({"factors": replaced(usual, k, factor)}, cause, f"It is {usual[k]:g}.")


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        first = run.points[: run.dim + 1]
        if len(first) <= run.dim or np.linalg.matrix_rank(first[1:] - first[0], 1e-9) < run.dim:
            yield Flaw(
                f"The first {run.dim + 1} evaluations are no simplex: they do not reach out in "
                "every direction. Is a copy missing, or does one number serve all coordinates?",
                run,
                len(first) - 1,
            )


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    if {"expand", "shrink"} - {phase for each in readings for phase in each.notes}:
        yield Flaw("The runs end too soon to show every step. Let it loop for ever.", runs[0])


_CONTRACTIONS = {
    "both sides": "contractions on both sides",
    "inside": "contractions on the inside only",
    "against worst": "contractions that need only beat the worst vertex",
    "1965": "the contractions of 1965",
}
CHECK = Check(
    # Rough ground makes a simplex shrink, and a valley makes it expand.
    [
        *(Trial(dim, 20 * dim, ground="rough", least=0.2) for dim in (2, 2, 3, 2, 3, 2, 2, 6)),
        *(Trial(dim, 40 * dim, ground="valley", least=0.1) for dim in (2, 3, 4)),
    ],
    {
        NelderMead(greedy, contraction, eager, repairs): f"Nelder–Mead, with {words}"
        + (", which keeps any expansion that beats the best vertex" if greedy else "")
        for eager, repairs in ((False, True), (False, False), (True, True))
        for contraction, words in _CONTRACTIONS.items()
        for greedy in (False, True)
    },
    faults,
    before,
    after,
    usual=1,
    least_judged=100,
    stalled="One vertex is reflected back and forth. Does it keep a stale value, or are the "
    "vertices not sorted at the start of every round?",
)
