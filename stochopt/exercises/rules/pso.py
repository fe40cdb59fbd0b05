"""Particle swarm: what is left of a move after its inertia is a random share of two pulls."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.exercises.frequencies import SIGMAS, shares, start_flaws
from stochopt.exercises.reading import Check, Fault, Flaw, Hint, Reading
from stochopt.exercises.rules.selection import Selection, select, selection_faults
from stochopt.exercises.trials import Run, Trial

_SETTLED = 0.3
"""A share of the box. A swarm that stays this close to its centre is out of the walls' reach."""


@dataclass(frozen=True)
class Pso:
    update: str = "at once"
    wall: str = "clip"
    """With "unknown", points may have been skipped, so only the settled swarm is read."""
    rests: bool = True
    """A repeated point may be a particle that has not moved, and not only a second look."""
    phase: int = 0
    """Where a sweep begins, among the settled points."""
    factors: tuple[Any, Any, Any] = ("w", "c1", "c2")
    random: str = "each"
    memory: Selection = "better"
    guide: str = "best"

    def read(self, run: Run) -> Reading:
        if self.wall != "unknown" or self.update != "after the sweep":
            return self._read(run)
        readings = [replace(self, phase=k)._read(run) for k in range(run.options["N"])]
        return max(
            readings,
            key=lambda each: (each.stuck or len(run), np.nansum(each.scores) / (each.judged or 1)),
        )

    def _read(self, run: Run) -> Reading:
        n, scores = run.options["N"], np.full(len(run), np.nan)
        first = _settled_from(run) + self.phase if self.wall == "unknown" else 0
        order = np.arange(first, len(run)) if first else _turns(run, self.rests)
        if len(order) <= 2 * n or (first and (self.memory, self.guide) != ("better", "best")):
            return Reading(scores)
        own, guides = self._memories(run, order, first)
        now, x, before = (run.at(order[k : len(order) - 2 * n + k]) for k in (2 * n, n, 0))
        w, c1, c2 = (_factor(each, run) for each in self.factors)
        drift = x + w * (x - before)
        a, b = c1 * (run.at(own[2 * n :]) - x), c2 * (run.at(guides[2 * n :]) - x)
        low = drift + np.minimum(a, 0) + np.minimum(b, 0)
        high = low + np.abs(a) + np.abs(b)

        free = ~(run.outside(now) | run.outside(x))
        if (
            self.wall == "other"
        ):  # a repair cannot be seen, so whatever could have needed one is out
            near = run.outside(low) | run.outside(high)
            near = np.concatenate([np.ones((2 * n, run.dim), bool), near])
            free &= ~(near[2 * n :] | near[n:-n] | near[: -2 * n])
        if first:
            free &= (np.take(run.values, own[2 * n :]) < min(run.values[:first]))[:, None]
        free &= np.abs(x - before).max(axis=1, keepdims=True) + (high - low) > 1e4 * run.tolerance

        likelihood = self._likelihood(now - drift, a, b, free, run.tolerance)
        # A particle at rest repeats a point, and the point's first evaluation is the one judged.
        points, rows = np.unique(order[2 * n :], return_index=True)
        rows = rows[points > order[: 2 * n].max()]
        scores[order[2 * n :][rows]] = np.where(free.any(axis=1), likelihood, np.nan)[rows]
        wide = free & (high - low > 1e4 * run.tolerance)
        lead = (now - (low + high) / 2) * np.sign(a + b) / np.sqrt((a * a + b * b) / 12)

        def hint(k: int) -> Hint:
            row = int((order[2 * n :] == k).argmax())
            members = np.array([x[row], *run.at([own[2 * n + row], guides[2 * n + row]])])
            return Hint(members, rectangle=(low[row], high[row]), lines=(x[row], drift[row]))

        remark = "It is out of the reach of x + w·v and the pulls towards p and g."
        if not first and run.outside(run.calls[-10 * n :]).any(axis=1).mean() > 0.7:
            remark += " The swarm ends up on the walls. Is it pushed away from p or g?"
        return Reading(scores, hint, lead[wide].tolist(), lambda _: remark)

    def _memories(self, run: Run, order: Indices, first: int) -> tuple[list[int], list[int]]:
        """For each move, the points p and g as they were when it was made."""
        n, values, turns = run.options["N"], run.values, order.tolist()
        slots, own, guides = [(k, k) for k in turns[:n]], turns[:n], turns[:n]
        best = min([*range(first), *turns[:n]], key=values.__getitem__)
        if self.guide.startswith("worst"):
            best = max(turns[:n], key=values.__getitem__)
        bar, owner = values[best], turns.index(best) if best in turns else 0
        history = [best if first else min(turns[: i + 1], key=values.__getitem__) for i in range(n)]
        history[-1] = best
        for turn, k in enumerate(turns[n:], n):
            i = turn % n
            own.append(slots[i][0])
            lag = {"at once": 1, "after the sweep": i + 1, "before the move": n}[self.update]
            guides.append(history[turn - lag])
            slots[i] = select(self.memory, run, slots[i], k)
            if self.guide.endswith("memories"):
                pick = max if self.guide.startswith("worst") else min
                best = pick(slots, key=lambda slot: values[slot[1]])[0]
            elif self.guide == "present":
                best = min(turns[turn - n + 1 : turn + 1], key=values.__getitem__)
            elif self.guide != "first" and (values[k] < bar) != (self.guide == "worst"):
                best, owner, bar = k, i, bar if self.guide == "stale value" else values[k]
            elif self.guide == "alias" and i == owner:
                best = k
            history.append(best)
        return own, guides

    def _likelihood(self, pull: Array, a: Array, b: Array, free: Any, tolerance: float) -> Array:
        """Of pull = r₁·a + r₂·b, over the free coordinates of each row."""
        if self.random == "same":
            a, b = a + b, 0 * b
        if self.random == "one r₂":
            a, b = b, a
        ends = np.minimum(b, 0) - tolerance, np.maximum(b, 0) + tolerance
        # The values of r₁ with which r₂ can make up the rest.
        edges = np.array([pull - end for end in ends]) / np.where(a == 0, 1e-300, a)
        least, most = np.maximum(edges.min(axis=0), 0), np.minimum(edges.max(axis=0), 1)
        if self.random.startswith("one"):
            shared = most.min(axis=1, where=free, initial=1) - least.max(
                axis=1, where=free, initial=0
            )
            chance = np.log(np.maximum(shared, 0))
        else:
            chance = np.log(np.maximum(most - least, 0)).sum(axis=1, where=free)
        return chance - np.log(ends[1] - ends[0]).sum(axis=1, where=free)


def _factor(factor: Any, run: Run) -> float:
    """A number, an option's name, or the product of a tuple of those."""
    if isinstance(factor, tuple):
        return float(np.prod([_factor(each, run) for each in factor]))
    return float(run.options.get(factor, factor))


@lru_cache(16)
def _turns(run: Run, rests: bool) -> Indices:
    """The points, in such a way that particle i has every Nth, from the ith."""
    n, turns, newest = run.options["N"], list[int](), -1
    for k in run.order:
        if k > newest or (rests and len(turns) >= n and k == turns[-n]):
            turns.append(k)
            if turns[-n:] == turns[-2 * n : -n]:  # the whole swarm was evaluated twice
                del turns[-n:]
        newest = max(newest, k)
    return np.array(turns)


def _settled_from(run: Run) -> int:
    wild = (np.abs(shares(run, run.points) - 0.5) > _SETTLED).any(axis=1)
    # A particle that is skipped outside the box may need some sweeps to come back.
    return int(np.flatnonzero(wild).max(initial=0)) + 4 * run.options["N"]


def faults(_: Sequence[Run]) -> Iterator[Fault]:
    for guide in ("best", "alias", "present"):
        yield Fault(
            {"factors": ("w", 0, "c2"), "guide": guide},
            "p is always the particle's present position, so that it pulls nowhere",
            "Is a copy missing, so that p and x change together? Or is p's value never stored?",
        )
    for fault in selection_faults("memory", "a new position", "its particle's p"):
        if fault.changes["memory"] != "always":
            yield fault
            yield fault._replace(changes={**fault.changes, "guide": "of memories"})
    best = "g is the best point that any particle has ever seen."
    guides = {
        "first": ("g never changes", best),
        "worst": ("g is the worst point so far", "The comparison is reversed."),
        "worst of memories": ("g is the worst of all the p", "The comparison is reversed."),
        "present": ("g is the best of the present positions", best),
        "alias": ("g moves on with the particle that found it", "A copy is missing: g = x.copy()."),
        "stale value": ("a point is compared with a stale value of g", "Store its value too."),
    }
    yield from (Fault({"guide": guide}, *words) for guide, words in guides.items())
    each = "Draw one for each coordinate, as rng.random(d) does."
    yield Fault({"random": "one r₁"}, "one random number serves all coordinates of a pull", each)
    yield Fault({"random": "one r₂"}, "one random number serves all coordinates of a pull", each)
    yield Fault({"random": "same"}, "r₁ and r₂ are the same numbers", "Draw them separately.")
    formula = "The new velocity is w·v + c1·r₁·(p − x) + c2·r₂·(g − x)."
    factors: dict[tuple[Any, Any, Any], str] = {
        ("w", "c2", "c1"): "c1 and c2 are swapped",
        (0, "c1", "c2"): "the velocity is not carried from one move to the next",
        (1, "c1", "c2"): "the old velocity is not multiplied by w",
        ("w", "c1", 0): "nothing pulls towards g",
        ("w", "c1", "c1"): "c1 scales both pulls",
        ("w", "c2", "c2"): "c2 scales both pulls",
        ("w", (-1, "c1"), "c2"): "the particle is pushed away from p",
        ("w", "c1", (-1, "c2")): "the particle is pushed away from g",
        ("w", (-1, "c1"), (-1, "c2")): "the particle is pushed away from p and g",
        ("w", ("w", "c1"), ("w", "c2")): "w multiplies the pulls too",
    }
    factors |= {(w, "c1", "c2"): f"the inertia is {w}, whatever w is" for w in (0.5, 0.7, 0.8, 0.9)}
    factors |= {
        ("w", c, c): f"both pulls are scaled by {c}, and not by c1 and c2" for c in (1, 1.5, 2)
    }
    yield from (Fault({"factors": wrong}, cause, formula) for wrong, cause in factors.items())


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        # A program may move its particles once before it evaluates them.
        if not run.outside(run.calls[: run.options["N"]]).any():
            yield from start_flaws(run, min(run.options["N"], len(run.calls)))


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    leads = np.concatenate([each.notes for each in readings])
    if abs(leads.sum()) > SIGMAS * len(leads) ** 0.5:
        strength = "strong" if leads.sum() > 0 else "weak"
        yield Flaw(f"The pulls are too {strength}. r₁ and r₂ are uniform between 0 and 1.", runs[0])
    if abs((leads**2 - 1).sum()) > 1.3 * SIGMAS * len(leads) ** 0.5:
        yield Flaw("The pulls do not vary as they should. Draw r₁ and r₂ for every move.", runs[0])


_UPDATES = {
    "at once": "as soon as a particle finds a better point",
    "after the sweep": "when all particles have moved",
    "before the move": "just before a particle makes its next move",
}
CHECK = Check(
    (
        Trial(5, 300, {"N": 7, "w": 0.58, "c1": 0.9, "c2": 1.7}, least=0.3),
        Trial(4, 300, {"N": 8, "w": 0.43, "c1": 1.8, "c2": 1.1}, least=0.3),
        Trial(2, 100, {"N": 4, "w": 0.58, "c1": 0.9, "c2": 1.7}, least=0, for_show=True),
    ),
    {
        Pso(update, wall, rests): f"a swarm with a global guide, which is updated {words}"
        for wall, rests in (("clip", True), ("other", True), ("clip", False), ("unknown", False))
        for update, words in _UPDATES.items()
    },
    faults,
    before,
    after,
    exact=False,
    usual=6,
    stalled="Does anything pull a particle towards g, and is its new position stored?",
    least_judged=40,
    unsettled="The swarm never settles, though these settings should gather it. "
    "The new velocity is w·v + c1·r₁·(p − x) + c2·r₂·(g − x).",
)
