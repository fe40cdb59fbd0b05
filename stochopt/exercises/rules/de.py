"""Differential evolution: each trial point is one member, crossed with a mutant of three others."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations, product
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array, Indices
from stochopt.exercises.frequencies import mask_flaws, start_flaws
from stochopt.exercises.reading import (
    EXCUSED,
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
from stochopt.exercises.rules.selection import Selection, Slot, select, selection_faults
from stochopt.exercises.trials import Run, Trial


class State(NamedTuple):
    parents: tuple[Slot, ...]
    following: tuple[Slot, ...]
    """The next generation, as far as it is made."""
    last: int = -1
    done: frozenset[int] = frozenset()


class Made(NamedTuple):
    target: int | None
    """None for a whole mutant, which does not show whose trial it is."""
    donors: tuple[int, ...] | None = None
    taken: Any = None
    """The coordinates that came from the mutant, if no wall can have changed the count."""


@dataclass(frozen=True)
class De:
    generational: bool = False
    redraws: bool = False
    """A trial point that leaves the box may be replaced whole."""
    start: str = "members"
    """A program that stores no values evaluates the first members only as it compares them."""
    donors: str = "distinct"
    formula: str = "right"
    F: float | str = "F"
    selection: Selection = "better"

    def read(self, run: Run) -> Reading:
        n = run.options["N"]
        if not run.options["CR"]:  # one coordinate, often clipped, says too little of its donors
            return Reading(np.full(len(run), np.nan))
        members = {
            "members": range(n),
            "trial first": range(1, 2 * n, 2),
            "member first": range(0, 2 * n, 2),
            "trials first": range(n, 2 * n),
        }[self.start]
        slots = tuple((k, k) for k in members if k < len(run))
        trials = [k for k in range(len(run)) if k not in members and len(slots) == n]
        return follow(
            run,
            State(slots, slots),
            trials,
            lambda state, k: self._moves(run, state, k),
            lambda state, k: self._hint(run, state, k),
            lambda state: (
                f"It should be member {(state.last + 1) % n}, counted from 0, with some "
                "coordinates taken from r₁ + F·(r₂ − r₃) of three other members."
            ),
        )

    def _turns(self, state: State) -> Iterator[State]:
        """The next member first. A program may also skip one, or take them in any order."""
        n, fresh = len(state.parents), State(state.following, state.following)
        for i in ((state.last + ahead) % n for ahead in range(1, n + 1)):
            if not self.generational or i <= state.last or i in state.done:
                yield fresh._replace(last=i, done=frozenset([i]))
            if self.generational and i not in state.done:
                yield state._replace(last=i, done=state.done | {i})

    def _mutants(self, run: Run, state: State) -> tuple[Array, Indices, Array]:
        members = run.at([point for point, _ in state.parents])
        scale = run.options[self.F] if isinstance(self.F, str) else self.F
        rows, weights = _table(len(members), state.last, self.donors, self.formula, scale)
        if self.donors == "best":
            best = min(range(len(members)), key=lambda i: run.values[state.parents[i][1]])
            rows, weights = (each[rows[:, 0] == best] for each in (rows, weights))
        return members, rows, weights @ members

    def _moves(self, run: Run, state: State, k: int) -> Iterator[Move]:
        yield from self._trials(run, state, k)
        # A repeated point is mostly a second look, but a whole mutant can also come twice, and win.
        for again in run.repeats_before(k)[-2:]:
            for move in self._trials(run, state, again):
                if move.score == 0 and move.state.following != state.following:
                    yield from self._trials(run, move.state, k)

    def _targets(self, run: Run, state: State, y: Array) -> Any:
        """Those that y can be a trial of: any if it is a whole mutant, else those it resembles."""
        held = run.at([point for point, _ in state.following])
        resembles = ((held == y) & ~run.outside(y)).any(axis=1)
        for parents in {state.parents, state.following}:
            mutants = self._mutants(run, State(parents, parents))[2]
            if ((np.abs(mutants - y) <= run.tolerance) | run.outside(mutants)).all(axis=1).any():
                return resembles | True
        return resembles

    def _trials(self, run: Run, state: State, k: int) -> Iterator[Move]:
        y, excused, targets = run.points[k], [], None
        for number, turn in enumerate(self._turns(state)):
            i = turn.last
            if number:
                targets = self._targets(run, state, y) if targets is None else targets
                if not targets[i]:
                    continue
            members, rows, mutants = self._mutants(run, turn)
            changed = np.abs(y - members[i]) > run.tolerance
            outside, equal = run.outside(mutants), np.abs(mutants - y) <= run.tolerance
            if self.donors == "each coordinate":
                equal, outside = equal.any(axis=0)[None], outside.any(axis=0)[None]
            fits = (equal | outside | ~changed).all(axis=1)
            proved = np.flatnonzero(fits & (equal & changed).any(axis=1))
            slot = select(self.selection, run, turn.parents[i], k)
            after = turn._replace(following=replaced(turn.following, i, slot))
            if len(proved):
                sure = len(proved) == 1
                taken = changed if sure and not outside[proved[0]].any() else None
                donors = tuple(rows[proved[0]]) if sure else None
                yield Move(after, note=Made(None if changed.all() else i, donors, taken))
            elif fits.any():
                yield Move(after, REPAIRED, outside.any(axis=1).mean())
            elif self.redraws and outside.any():
                excused.append(Move(after, EXCUSED, outside.any(axis=1).mean()))
        yield from excused

    def _hint(self, run: Run, state: State, k: int) -> Hint:
        turn = next(self._turns(state))
        # A repeated point has used up a member's turn, unless the program stores no values.
        looks_again = all(run.repeats_before(each) for each in range(k, min(k + 4, len(run))))
        for again in () if looks_again else run.repeats_before(k):
            slot = select(self.selection, run, turn.parents[turn.last], again)
            after = turn._replace(following=replaced(turn.following, turn.last, slot))
            turn = next(self._turns(after))
        members, _, mutants = self._mutants(run, turn)
        x, masks = members[turn.last, :2], np.array([[1, 1], [1, 0], [0, 1]], bool)
        return Hint(members, dots=np.where(masks[:, None], mutants[:, :2], x).reshape(-1, 2))


@lru_cache(2048)
def _table(n: int, target: int, donors: str, formula: str, F: float) -> tuple[Indices, Array]:
    """The possible donors, and for each choice the weights of the members in the mutant."""
    others = [i for i in range(n) if i != target]
    choices: Any = {
        "with target": permutations(range(n), 3),
        "best": product(range(n), repeat=3),
        "repeated": product(others, repeat=3),
        "any": product(range(n), repeat=3),
        "own base": ((target, b, c) for b, c in permutations(others, 2))
        if target >= 0
        else permutations(others, 3),
    }.get(donors, permutations(others, 3))
    rows = np.array(list(choices))
    factors = {"right": (1, F, -F), "sum": (1, F, F), "no brackets": (1, F, -1), "all": (F, F, -F)}
    return rows, np.einsum("k,mkn->mn", factors[formula], np.eye(n)[rows])


_DISTINCT = "Draw them from the other members without replacement, as replace=False does."


def faults(runs: Sequence[Run]) -> Iterator[Fault]:
    yield from selection_faults("selection", "a trial point", "its member")
    yield Fault(
        {"selection": "alias"},
        "a trial point changes its member even when it is worse",
        "A copy is missing: after y = pop[i], changing y changes pop[i] too.",
    )
    yield Fault(
        {"donors": "own base"}, "r₁ is the member itself", "The mutant starts from another member."
    )
    yield Fault({"donors": "best"}, "r₁ is always the best member", "Pick it at random.")
    yield Fault({"donors": "with target"}, "the member itself is one of r₁, r₂, r₃", _DISTINCT)
    yield Fault({"donors": "repeated"}, "two of r₁, r₂, r₃ are the same member", _DISTINCT)
    yield Fault(
        {"donors": "any"},
        "r₁, r₂, r₃ and the member itself are not all different",
        _DISTINCT,
    )
    yield Fault({"F": "CR"}, "the difference is scaled by CR", "F and CR seem to be swapped.")
    for scale in _scales_seen(runs[0]):
        yield Fault({"F": scale}, f"the difference is scaled by {scale:g}", "Use the parameter F.")
    mutant = "The mutant is r₁ + F·(r₂ − r₃)."
    yield Fault({"formula": "sum"}, "r₂ and r₃ are added", mutant)
    yield Fault({"formula": "no brackets"}, "F multiplies r₂ but not r₃", mutant)
    yield Fault({"formula": "all"}, "F multiplies r₁ as well", mutant)
    yield Fault(
        {"donors": "each coordinate"},
        "r₁, r₂, r₃ are picked anew for each coordinate",
        "Pick them once for the whole trial point.",
    )


def _scales_seen(run: Run) -> list[float]:
    """Any other scale that two coordinates of an early trial point agree on."""
    n, seen = run.options["N"], Counter[float]()
    a, b, c = run.points[:n][_table(n, -1, "distinct", "right", 1.0)[0].T]
    for y in run.points[n : 2 * n]:
        ratios = np.sort(np.abs((y - a) / (b - c)), axis=1)
        seen.update(set(ratios[:, 1:][np.diff(ratios) < 1e-9].round(8).tolist()))
    return [scale for scale, _ in seen.most_common(4) if scale not in (0, run.options["F"])]


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        n = run.options["N"]
        if run.options["CR"] == 0 and len(run) == n < len(run.calls):
            yield Flaw(
                "With CR = 0, every trial point equals its member. One coordinate, picked at "
                "random, must always come from the mutant.",
                run,
            )
        # A program that stores no values may begin with a trial point, which can lie anywhere.
        elif len(run) < 2 * n or not any(_shares(run, k) for k in range(1, n)):
            yield from start_flaws(run, min(n, len(run.calls)))
    if runs[0].dim > 2 and len(run := runs[0]) > 60:
        n, first = run.options["N"], next((k for k in range(1, 60) if _shares(run, k)), 0)
        if first >= n + 3 and (run.points[first] == run.points[0]).any():
            message = f"The population seems to have {first} members, where N is {n}. Use N."
            yield Flaw(message, run, first)


def _shares(run: Run, k: int) -> bool:
    """Whether the point has a coordinate of an earlier one, as a trial point mostly has."""
    return bool(((run.points[:k] == run.points[k]) & ~run.outside(run.points[k])).any())


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    for run, reading in zip(runs, readings, strict=True):
        made, n = reading.notes, run.options["N"]
        masks = [each.taken for each in made if each.taken is not None]
        yield from mask_flaws(run, masks, "CR", "come from the mutant")
        if not run.options["CR"]:
            differs = run.points[:, None] != run.points
            axes = differs[differs.sum(axis=2) == 1].any(axis=0)
            if len(run) > 8 * n and axes.any() and not axes.all():
                message = f"With CR = 0, coordinate {axes.argmin()} never comes from the mutant."
                yield Flaw(f"{message} Pick the one that always does from all d.", run)
    made = [each for reading in readings for each in reading.notes]
    donors = np.array([each.donors for each in made if each.donors]).reshape(-1, 3)
    if idle := set(range(n)) - {each.target for each in made}:
        yield Flaw(f"Member {min(idle)}, counted from 0, never gets a trial point.", runs[0])
    if len(donors) > 120:
        if unused := set(range(n)) - set(donors.flat):
            yield Flaw(f"Member {min(unused)}, counted from 0, is never r₁, r₂ or r₃.", runs[0])
        choices = {(each.target, each.donors) for each in made if each.donors}
        if len(choices) < len(donors) / 3 or (donors[:, 0] < donors[:, 1]).all():
            yield Flaw("r₁, r₂, r₃ are not picked at random for each trial point.", runs[0])


def _words(rule: De) -> str:
    when = "when the generation is over" if rule.generational else "at once"
    return f"DE/rand/1/bin, in which a winner replaces its member {when}"


_LAZY = ("trial first", "member first", "trials first")
_FORMS = [
    De(generational, redraws, start)
    for redraws, start in [(False, "members"), (True, "members"), *((False, s) for s in _LAZY)]
    for generational in (False, True)
]
CHECK = Check(
    # With a low CR, a trial point keeps coordinates of its member, and so shows whose it is.
    (
        Trial(7, 170, {"N": 7, "F": 0.43, "CR": 0.3}),
        Trial(9, 110, {"N": 7, "F": 0.57, "CR": 0.19}),
        Trial(3, 75, {"N": 7, "F": 0.43, "CR": 0}),
        Trial(2, 80, {"N": 5, "F": 0.43, "CR": 0.78}, least=0, for_show=True),
    ),
    {rule: _words(rule) for rule in _FORMS},
    faults,
    before,
    after,
    least_judged=60,
    stalled="Does a trial point take coordinates from the mutant, and does a winner get stored?",
)
