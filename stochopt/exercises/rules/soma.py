"""SOMA: each evaluated point is one jump of one member towards the leader."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Array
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

_GATHERED = 1e-6


class State(NamedTuple):
    slots: tuple[Slot, ...]
    leader: int
    member: int = -1
    jump: int = 0
    origin: int = -1
    """The point from which the member's jumps are measured."""
    landing: int | None = None
    """The best of this journey."""
    done: frozenset[int] = frozenset()
    """The members that have travelled since the leader was passed."""


class Jump(NamedTuple):
    member: int
    number: int
    moved: Any
    """The mask, for a journey's first landing if no wall can have changed it."""


@dataclass(frozen=True)
class Soma:
    at_once: bool = False
    """A member that passes the leader leads at once."""
    redraws: bool = False
    leader: str = "best"
    origin: str = "start"
    direction: int = 1
    step: float | None = None
    selection: Selection = "better"
    moves_to: str = "best"

    def read(self, run: Run) -> Reading:
        n = run.options["N"]
        slots = tuple((k, k) for k in range(n))

        def hint(state: State, _: int) -> Hint:
            state = next(self._turns(run, state))
            x, y = run.points[state.origin, :2], self._landing(run, state)[:2]
            members = run.at([state.origin, state.slots[state.leader][0]])
            return Hint(members, dots=np.array([y, [x[0], y[1]], [y[0], x[1]]]))

        def remark(state: State) -> str:
            state = next(self._turns(run, state))
            return (
                f"It should be jump {state.jump} of member {state.member} towards member "
                f"{state.leader}, both counted from 0: x + {state.jump}·step·m·(L − x)."
            )

        first = State(slots, self._leader(run, slots), jump=self._jumps(run) + 1)
        points = range(n, len(run))
        return follow(run, first, points, lambda s, k: self._moves(run, s, k), hint, remark)

    def _jumps(self, run: Run) -> int:
        return int(run.options["path"] / (self.step or run.options["step"]))

    def _leader(self, run: Run, slots: tuple[Slot, ...]) -> int:
        values = [run.values[valued] for _, valued in slots]
        if self.leader == "first best":
            values = run.values[: len(slots)]
        return values.index(max(values) if self.leader == "worst" else min(values))

    def _turns(self, run: Run, state: State, spare: bool = False) -> Iterator[State]:
        """The jumps that may come next, the usual one first.

        A program may skip jumps, and take the members in any order. With `spare`, there is also
        a jump just beyond the path, which rounding up would make.
        """
        n, last = len(state.slots), self._jumps(run) + spare
        yield from (state._replace(jump=jump) for jump in range(state.jump + 1, last + 1))
        slots = state.slots
        if state.landing is not None:
            slot = select(self.selection, run, slots[state.member], state.landing)
            slots = replaced(slots, state.member, slot)
        best, order = self._leader(run, slots), [(state.member + k + 1) % n for k in range(n)]
        done = state.done | {state.member, state.leader}
        stays = best != state.leader and not self.at_once
        journeys = [(state.leader, i, done) for i in order if stays and i not in done]
        journeys += [(best, i, frozenset()) for i in order if i != best]
        for leader, i, done in journeys:
            for jump in range(1, last + 1):
                yield State(slots, leader, i, jump, slots[i][0], None, done)

    def _landing(self, run: Run, state: State) -> Array:
        x, leader = run.points[state.origin], run.points[state.slots[state.leader][0]]
        t = state.jump * (self.step or run.options["step"])
        return x + self.direction * t * (leader - x)

    def _moves(self, run: Run, state: State, k: int) -> Iterator[Move]:
        y, doubtful = run.points[k], []
        if np.ptp(run.at([point for point, _ in state.slots]), axis=0).max() < _GATHERED:
            yield Move(state, np.nan)
            return
        # A jump whose mask is empty repeats a point, and so may have come in between.
        usual = list(islice(self._turns(run, state), 1 + len(run.repeats_before(k))))
        for turn in self._turns(run, state, spare=True):
            fits = self._may_fit(run, turn, k)
            if not (fits or (self.redraws and turn in usual)):
                continue
            x, landing = run.points[turn.origin], self._landing(run, turn)
            moved, outside = np.abs(y - x) > run.tolerance, run.outside(landing)
            if fits and (moved & (np.abs(y - landing) <= run.tolerance)).any():
                clear = turn.landing is None and not outside.any()
                clear = clear and np.abs(landing - x).min() > 100 * run.tolerance
                note = Jump(turn.member, turn.jump, moved if clear else None)
                yield Move(self._landed(run, turn, k), note=note)
                return
            elif outside.any():
                doubtful.append(
                    Move(self._landed(run, turn, k), REPAIRED if fits else EXCUSED, 0.5)
                )
        yield from doubtful[:3]

    def _may_fit(self, run: Run, state: State, k: int) -> bool:
        """In plain floats, since it is asked of every jump and mostly fails at once."""
        t = self.direction * state.jump * (self.step or run.options["step"])
        points = (run.rows[each] for each in (state.origin, state.slots[state.leader][0], k))
        for x, leader, y, (low, high) in zip(*points, run.bounds, strict=True):
            landing = x + t * (leader - x)
            if low < landing < high and min(abs(y - x), abs(y - landing)) > run.tolerance:
                return False
        return True

    def _landed(self, run: Run, state: State, k: int) -> State:
        best = state.landing is None or run.values[k] < run.values[state.landing]
        if self.moves_to == "last better":
            best = run.values[k] < run.values[state.slots[state.member][1]]
        if self.selection == "worse":
            best = state.landing is None or not best
        if self.origin == "last" or (
            self.origin == "best" and run.values[k] < run.values[state.origin]
        ):
            state = state._replace(origin=k)
        return state._replace(landing=k) if best or self.moves_to == "last" else state


def faults(runs: Sequence[Run]) -> Iterator[Fault]:
    for fault in selection_faults("selection", "a landing", "its member"):
        yield fault
        if fault.changes["selection"] == "stale value":  # each landing is then compared with it
            yield fault._replace(changes={**fault.changes, "moves_to": "last better"})
    start = "Measure every jump from a copy of where the member started."
    yield Fault({"origin": "best"}, "the start moves with each better landing", start)
    yield Fault({"origin": "last"}, "each jump starts from the landing before it", start)
    best = "It moves to the best of its landings, if that is better than its start."
    yield Fault({"moves_to": "last"}, "only a member's last landing counts", best)
    yield Fault({"moves_to": "last better"}, "any landing that beats the start is kept", best)
    yield Fault(
        {"moves_to": "last", "selection": "always"}, "a member stays at its last landing", best
    )
    yield Fault(
        {"leader": "worst"},
        "the leader is the worst member",
        "The comparison is reversed: lower values are better.",
    )
    yield Fault(
        {"leader": "first best"}, "the leader never changes", "Choose it anew for each migration."
    )
    yield Fault({"direction": -1}, "members jump away from the leader", "The way there is L − x.")
    run, n = runs[0], runs[0].options["N"]
    ratios = (run.points[n] - run.points[:n, None]) / (run.points[:n] - run.points[:n, None])
    seen = {t for t in ratios.round(8).flat if 0.01 < t <= 1 and t == round(t, 3)}
    for step in sorted(seen - {run.options["step"]}):
        yield Fault({"step": step}, f"a step is {step:g} of the way", "Use the parameter step.")


def before(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        yield from start_flaws(run, min(run.options["N"], len(run.calls)))


def after(runs: Sequence[Run], readings: Sequence[Reading]) -> Iterator[Flaw]:
    for run, reading in zip(runs, readings, strict=True):
        jumps, wanted = reading.notes, Soma()._jumps(run)
        yield from mask_flaws(run, [j.moved for j in jumps if j.moved is not None], "prt", "move")
        if missing := set(range(1, wanted + 1)) - {each.number for each in jumps}:
            t = min(missing) * run.options["step"]
            yield Flaw(
                f"No member ever lands at t = {t:.3g}, though the path is {run.options['path']:g} "
                "long. The jumps go from t = step up to t = path.",
                run,
            )
        if len({each.member for each in jumps}) < run.options["N"] - 2:
            yield Flaw("Some members never travel. All but the leader do, in turn.", run)


_LEADS = {False: "for a whole migration", True: "until a member passes it"}
CHECK = Check(
    (
        Trial(7, 220, {"N": 6, "path": 1.66, "step": 0.53, "prt": 0.3}),
        Trial(8, 200, {"N": 7, "path": 1.37, "step": 0.62, "prt": 0.8}),
        Trial(6, 110, {"N": 4, "path": 2.3, "step": 0.37, "prt": 0.6}),
        Trial(2, 80, {"N": 4, "path": 1.66, "step": 0.53, "prt": 0.8}, least=0, for_show=True),
    ),
    {
        Soma(at_once, redraws): f"SOMA, all to one, in which a leader leads {_LEADS[at_once]}"
        for redraws in (False, True)
        for at_once in (True, False)
    },
    faults,
    before,
    after,
    least_judged=60,
    stalled="Do the jumps go from t = step up to t = path, and does a member move afterwards?",
)
