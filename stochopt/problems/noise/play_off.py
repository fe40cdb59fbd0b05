"""How a noisy run picks its answer, and measures it free of the luck that picked it."""

from collections.abc import Generator
from math import inf, nan
from typing import Any, TypeVar

import numpy as np

from stochopt.engine import Array
from stochopt.engine.evaluation.incumbent import Closing, Incumbent
from stochopt.problems.noise.steps import ESTIMATE, ROUND

T = TypeVar("T")
Stage = Generator[Any, None, T]

SHARE = 0.15
"""Of the budget: two thirds for the play-off, and the rest for the estimate."""
ENOUGH = 10
"""Evaluations for a standard error. The estimate has them before the play-off has any."""
MOST_ROUNDS = 5
FINALISTS = 2**MOST_ROUNDS
SHORT_SEARCH = 200
NO_PROOF = "Under noise, that proves nothing."


def reserve(budget: int) -> int:
    return min(budget - 1, max(int(SHARE * budget), min(budget // 3, ENOUGH), 2))


class PlayOff(Incumbent):
    """During the search, the best value seen. After `closing`, the answer and its estimate."""

    def __init__(self, seen: Incumbent, problem: Any) -> None:
        super().__init__()
        self.seen, self.history, self._problem = seen, seen.history, problem
        self.leaders: list[tuple[int, Array]] = []
        """From each evaluation on, the point that the method would bet on."""
        self.advised: Array | None = None
        self.error, self._scatter = nan, 0.0
        self._promising: dict[bytes, float] = {}
        self._cut, self._latest = inf, b""
        self._heard: list[float] | None = None
        self._count = 0

    def offer(self, count: int, point: Any, value: float, detail: Any) -> bool:
        self._count = count
        if (standing := detail.standing) is not None:
            value = inf if standing.violation else standing.value
        if self._heard is not None:
            self._heard.append(value)
            return False
        if value < inf:
            self._note(point.astype(float, copy=False).tobytes(), value)
        seen = self.seen
        improved = seen.offer(count, point, value, standing)
        self.x, self.value, self.hopeless = seen.x, seen.value, seen.hopeless
        if improved and self.advised is None:
            self.leaders.append((count, self.x))
        return improved

    def _note(self, point: bytes, value: float) -> None:
        self._latest = point
        if value < self._promising.get(point, self._cut):
            self._promising[point] = value
            if len(self._promising) > 2 * FINALISTS:
                self._promising = {each: self._promising[each] for each in self._luckiest()}
                self._cut = max(self._promising.values())

    def _luckiest(self) -> list[bytes]:
        return sorted(self._promising, key=self._promising.__getitem__)[:FINALISTS]

    def advise(self, count: int, points: Array) -> None:
        self.advised = np.array(points, dtype=float, ndmin=2)
        self.leaders.append((count, self.advised[0]))

    def vetted(self, entries: dict[str, Any]) -> dict[str, Any]:
        """The optima that a method has listed may be nothing but lucky values."""
        return {name: value for name, value in entries.items() if name not in ("xl", "funl")}

    def closing(self, left: int, early: bool, finished: bool) -> Closing:
        if early:  # a short search gets a short closing
            left = min(left, reserve(max(self._count, SHORT_SEARCH)))
        doubts = [NO_PROOF if early and finished else None, (yield from self._choose(left))]
        return " ".join(filter(None, doubts))

    def _choose(self, left: int) -> Closing:
        if not self._promising:
            return None
        self._problem.afresh()
        end, spare = self._count + left, left - max(left // 3, min(left, ENOUGH))
        until, winner = self._count + spare, None
        if self.advised is not None and left > 1:
            winner = yield from self._play(self.advised, max(spare, 1))
        if winner is None:
            # Luck favours the noisiest places, so the point where the method ended plays too.
            first, *others = self._luckiest()
            field = dict.fromkeys([first, self._latest, *others])
            if until - self._count >= 4:
                winner = yield from self._play(
                    np.array([np.frombuffer(each) for each in field]), until - self._count
                )
        self.x = self.x if winner is None else winner
        return (yield from self._estimate(end - self._count))

    def _play(self, field: Array, spare: int) -> Stage[Array | None]:
        """Successive halving, on new evaluations alone. None if no finalist has a value."""
        rounds = max(r for r in range(MOST_ROUNDS + 1) if 2 * r * 2**r <= spare)
        field = field[: 2**rounds]
        rounds = (len(field) - 1).bit_length()
        heard = np.empty((len(field), 0))
        while True:
            each = spare // rounds // len(field) if rounds else 1
            heard = np.hstack([heard, (yield from self._hear(field, each))])
            known = (heard < inf).sum(axis=1)
            means = np.where(heard < inf, heard, 0).sum(axis=1) / known
            order = np.lexsort((means, -known))
            if not known.any():
                return None
            stay, drop = np.split(order, [(len(field) + 1) // 2])
            if rounds:
                yield ROUND(
                    staying=field[stay], dropped=field[drop], f_lead=means[stay[0]], each=each
                )
            field, heard = field[stay], heard[stay]
            if len(field) == 1:
                return np.array(field[0])

    def _estimate(self, count: int) -> Stage[str | None]:
        # A run of one evaluation has chosen nothing, so that value is unbiased as it is.
        heard = (yield from self._hear(self.x[None], count))[0] if count else np.array([self.value])
        self.leaders.append((self._count, self.x))
        if not len(known := heard[heard < inf]):
            self.value = inf
            return None
        offsets = known - known[0]  # so that equal values have an error of exactly 0
        self.value = float(known[0] + offsets.mean())
        if len(known) > 1:
            self._scatter = float(offsets.std(ddof=1))
            self.error = self._scatter / len(known) ** 0.5
        answer = {"best": self.x, "f_best": self.value, "f_there": self._problem.true_at(self.x)}
        yield ESTIMATE(**answer, standard_error=self.error, fresh=len(heard))
        if len(known) < len(heard):
            return f"At x, {len(heard) - len(known):,} of {len(heard):,} evaluations had no value."
        return None if len(known) > 1 else "That is too few for a standard error."

    def _hear(self, points: Array, each: int) -> Stage[Array]:
        """New values without any penalty, a row for each point."""
        self._heard = []
        yield points.repeat(each, axis=0)
        return np.reshape(self._heard, (len(points), each))

    @property
    def benchmark(self) -> float:
        return self.seen.value - 3 * self._scatter

    def opening(self) -> dict[str, Any]:
        return self.seen.opening()

    def shown(self) -> dict[str, Any]:
        """The star moves on to the answer in the end, so the curves have variables of their own."""
        true = self._problem.true_at(self.x)
        return super().shown() | {"f_there": true, "f_seen": self.value, "f_behind": true}

    def scores(self) -> list[tuple[int, float]]:
        if not (self._problem.truth and self.leaders):
            return []
        counts, points = zip(*self.leaders, strict=True)
        sign = self._problem.sign
        values = np.nan_to_num(self._problem.peek(np.array(points)), nan=sign * inf)
        return list(zip(counts, values.tolist(), strict=True))

    def report(self) -> dict[str, Any]:
        return {"fun_error": self.error} | self.seen.report()

    def failure(self, count: int) -> str | None:
        return self.seen.failure(count)
