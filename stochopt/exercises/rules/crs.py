"""Controlled random search: each trial point lies on the ray of a reflected simplex."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.exercises.frequencies import is_uniform, start_flaws
from stochopt.exercises.reading import (
    EXCUSED,
    Check,
    Fault,
    Flaw,
    Hint,
    Move,
    Reading,
    follow,
    replaced,
)
from stochopt.exercises.rules.selection import Selection, Slot, select, selection_faults
from stochopt.exercises.trials import Run, Trial

_COLLAPSED = 1e-5
"""A population this thin in some direction lies on many rays at once."""


class Made(NamedTuple):
    factor: float
    free: bool
    """The whole ray lies within the box, so no rule at the wall has shortened it."""
    rank: int
    """Of the reflected vertex in its simplex, from 0 for the best."""
    simplex: tuple[int, ...]
    ranks: tuple[int, ...]
    """Of the vertices in the population."""


@dataclass(frozen=True)
class Crs:
    repeats: bool = False
    """A point that comes again is a trial point, as with a fixed U, and not a second look."""
    simplex: str = "distinct"
    centroid: str = "others"
    ray: str = "away"
    reach: float | None = None
    """The largest U, if it is not alpha."""
    replaces: str = "worst"
    selection: Selection = "better"

    def read(self, run: Run) -> Reading:
        n = run.options["N"]

        @cache
        def rays(members: tuple[int, ...]) -> tuple[Indices, Array, Array, Array, bool]:
            rows, starts, ways = _table(n, run.dim, self.simplex, self.centroid, self.ray)
            points = run.at(members)
            start, way = starts @ points, ways @ points
            leaves = run.outside(start + self._longest(run) * way).any(axis=1)
            thin = np.linalg.svd(points - points[0], compute_uv=False)[-1] < _COLLAPSED
            return rows, start, way, leaves, thin

        def moves(slots: tuple[Slot, ...], k: int) -> Iterator[Move]:
            for again in run.repeats_before(k) if self.repeats else ():
                slots = self._after(run, slots, again, None)
            rows, start, way, leaves, thin = rays(tuple(point for point, _ in slots))
            values = [run.values[valued] for _, valued in slots]
            offset = run.points[k] - start
            factors = np.einsum("ij,ij->i", offset, way) / np.einsum("ij,ij->i", way, way)
            fits = np.abs(offset - factors[:, None] * way).max(axis=1) <= run.tolerance
            on_ray = np.flatnonzero(fits & (factors > -1e-9) & (factors < self._longest(run)))
            note = None
            if len(on_ray) == 1:
                *others, vertex = simplex = rows[row := on_ray[0]].tolist()
                rank = sum(values[each] < values[vertex] for each in others)
                ranks = tuple(sum(value < values[each] for value in values) for each in simplex)
                note = Made(
                    float(factors[row]), not leaves[row], rank, tuple(sorted(simplex)), ranks
                )
            if thin:
                yield Move(slots, np.nan)
                return
            after = self._after(run, slots, k, rows[on_ray[0], -1] if len(on_ray) else None)
            if len(on_ray):
                yield Move(after, note=note)
            elif leaves.any():
                yield Move(after, EXCUSED, leaves.mean() ** 0.5)

        def hint(slots: tuple[Slot, ...], _point: int) -> Hint:
            members = tuple(point for point, _ in slots)
            rows, start, way, _, _ = rays(members)
            worst = np.take(run.values, members)[rows].argmax(axis=1) == run.dim
            ends = start[worst], (start + self._longest(run) * way)[worst]
            return Hint(run.at(members), lines=ends)

        remark = (
            "It lies on no ray g + U·(g − w) of d + 1 different members. "
            "U is one number for all coordinates, between 0 and alpha."
        )
        slots = tuple((k, k) for k in range(n))
        return follow(run, slots, range(n, len(run)), moves, hint, lambda _: remark)

    def _longest(self, run: Run) -> float:
        return (self.reach or run.options["alpha"]) + 1e-9

    def _after(
        self, run: Run, slots: tuple[Slot, ...], k: int, vertex: int | None
    ) -> tuple[Slot, ...]:
        first, values = run.values[: len(slots)], [run.values[valued] for _, valued in slots]
        worst = values.index(max(values))
        loser = {
            "best": values.index(min(values)),
            "first worst": first.index(max(first)),
            "vertex": worst if vertex is None else vertex,
        }.get(self.replaces, worst)
        return replaced(slots, loser, select(self.selection, run, slots[loser], k))


@cache
def _table(n: int, d: int, simplex: str, centroid: str, ray: str) -> tuple[Indices, Array, Array]:
    """Each simplex with its reflected vertex last, and the members' weights in g and in g − w."""
    size = {"smaller": d - 1, "larger": d + 1}.get(simplex, d)
    pick = combinations_with_replacement if simplex == "repeated" else combinations
    rows = np.array(
        [
            (*others, vertex)
            for others in pick(range(n), size)
            for vertex in range(n)
            if vertex not in others or simplex == "repeated"
        ]
    )
    others, w = np.eye(n)[rows[:, :-1]].sum(axis=1), np.eye(n)[rows[:, -1]]
    g = {
        "others": others / size,
        "with w": (others + w) / (size + 1),
        "divisor": others / (size + 1),
        "sum with w": (others + w) / size,
        "population": np.full_like(w, 1 / n),
    }[centroid]
    return rows, w if ray == "from w" else g, w - g if ray == "towards" else g - w


def faults(runs: Sequence[Run]) -> Iterator[Fault]:
    yield from selection_faults("selection", "a trial point", "the worst member")
    worst = "It competes with the worst member of the population, as that is now."
    yield Fault({"replaces": "best"}, "a trial point competes with the best member", worst)
    yield Fault({"replaces": "first worst"}, "the worst member is looked for only once", worst)
    yield Fault({"replaces": "vertex"}, "a trial point competes with the reflected vertex", worst)
    centroid = "g is the mean of the d vertices other than w."
    yield Fault({"centroid": "with w"}, "the centroid includes the reflected vertex w", centroid)
    yield Fault({"centroid": "divisor"}, "the centroid's sum is divided by d + 1", centroid)
    yield Fault({"centroid": "sum with w"}, "the centroid's sum includes w", centroid)
    yield Fault({"centroid": "population"}, "g is the centroid of the whole population", centroid)
    ray = "The trial point is g + U·(g − w)."
    yield Fault({"ray": "towards"}, "the step goes from g towards w", ray)
    yield Fault({"ray": "from w"}, "the step starts at w, and not at g", ray)
    size = "It has d + 1 different members."
    yield Fault({"simplex": "smaller"}, "the simplex has only d vertices", size)
    yield Fault({"simplex": "larger"}, "the simplex has d + 2 vertices", size)
    yield Fault({"reach": 20.0}, "U can be larger than alpha", "Draw it between 0 and alpha.")
    yield Fault(
        {"simplex": "repeated"},
        "a member can be in the simplex twice",
        "Draw the vertices without replacement, as replace=False does.",
    )


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        yield from start_flaws(run, min(run.options["N"], len(run.calls)))


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    made = [
        (each, run) for run, reading in zip(runs, readings, strict=True) for each in reading.notes
    ]
    shares = np.array([each.factor / run.options["alpha"] for each, run in made if each.free])
    factors = [each.factor for each, _ in made if each.free]
    # Textbooks draw U up to alpha, or fix it there.
    if not (is_uniform(shares) or (np.abs(shares - 1) < 1e-6).all()):
        seen = f"U lies between {min(factors):.2g} and {max(factors):.2g}"
        if np.ptp(factors) < 1e-6:
            seen = f"U is always {factors[0]:.3g}"
        yield Flaw(f"{seen}. For each trial point, draw it uniformly between 0 and alpha.", runs[0])
    if len(made) > 30 and not any(each.rank for each, _ in made):
        yield Flaw(
            "The reflected vertex is always the best of its simplex. The comparison is reversed: "
            "reflect the worst, which has the highest value.",
            runs[0],
        )
    if len(made) > 60 and len({each.simplex for each, _ in made}) <= len(runs):
        yield Flaw("The simplex is always the same members. Pick them afresh each time.", runs[0])
    for field in ("simplex", "ranks") if len(made) > 60 else ():
        if len({k for each, _ in made for k in getattr(each, field)}) < runs[0].options["N"]:
            yield Flaw("One member is never in the simplex. Pick from all N.", runs[0])


CHECK = Check(
    (
        Trial(3, 130, {"N": 8, "alpha": 1.7}),
        Trial(3, 150, {"N": 8, "alpha": 2.4}),
        Trial(2, 80, {"N": 5, "alpha": 1.7}, least=0, for_show=True),
    ),
    dict.fromkeys((Crs(), Crs(repeats=True)), "controlled random search"),
    faults,
    before,
    after,
    usual=1,
    least_judged=30,
    stalled="Are the simplex and U drawn afresh for every trial point?",
)
