"""A problem whose evaluations scatter about the values of another, which is the truth."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from math import inf, nan
from operator import itemgetter
from typing import Any, Self

import numpy as np

from stochopt.engine import Array, Options, Overlay
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.evaluation.measure import Measure
from stochopt.engine.problem import Ending, Plotted, Score
from stochopt.engine.repeats import with_repeats
from stochopt.engine.showing.steps import BEST
from stochopt.engine.showing.views import Plane, View
from stochopt.problems.continuous.around import Around
from stochopt.problems.noise import steps
from stochopt.problems.noise.play_off import PlayOff, reserve
from stochopt.problems.noise.sampled import Sampled

_LUCK_IN_VIEW = 2.5
"""In standard deviations."""


class Noisy(Around):
    """Calling it, like `peek`, gives the truth. Only a run draws random numbers."""

    settles = False
    repeats = 1
    """The evaluations of which a value is the mean."""
    sd = 0.0
    """Of normal noise that is added to every evaluation."""
    truth: str | None = "true value"
    """What the inner problem's values are called. None if they are noisy themselves."""
    rng: np.random.Generator
    drawn: dict[str, Array]
    _judge: PlayOff

    def begin(self, seed: int) -> Self:
        begun = super().begin(seed)
        # A stream apart from the method's, so that noise changes none of the method's draws.
        begun.rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(3,)))
        begun._judge = PlayOff(super(Noisy, begun).incumbent(), begun)
        return begun

    def draw(self, points: Array) -> dict[str, Array]:
        """A row for each point: `samples`, one per repeat, and what is shown, such as `truth`."""
        if self.truth:
            truths = self.inner.values(points)
            return {"samples": truths[:, None].repeat(self.repeats, axis=1), "truth": truths}
        samples = self.inner.values(points.repeat(self.repeats, axis=0))
        return {"samples": samples.reshape(len(points), self.repeats)}

    def afresh(self) -> None:
        """From now on, no evaluation may share its luck with another."""

    def values(self, points: Array) -> Array:
        self.drawn = self.draw(points)
        samples = self.drawn["samples"]
        if self.sd:
            samples += self.sd * self.rng.standard_normal(samples.shape)
        return samples[:, 0] if self.repeats == 1 else samples.mean(axis=1)

    def value(self, point: Array) -> float:
        return self.values(point[None]).item()

    def measure(self) -> Measure:
        return Sampled(self, super().measure())

    def incumbent(self) -> Incumbent:
        return self._judge

    def method_options(self, own: type[Options]) -> type[Options]:
        return with_repeats(own)

    def set_repeats(self, repeats: int) -> None:
        self.repeats = repeats

    def evaluated_values(self, history: Callable[[str], list[Any]]) -> list[Any]:
        return list(np.concatenate(history("f_repeats")))

    def reserve(self, budget: int) -> int:
        return reserve(budget)

    # How a run is judged

    def true_at(self, point: Array) -> float:
        """As a minimised value."""
        with np.errstate(all="ignore"):
            return self.sign * self.peek(point[None]).item() if self.truth else nan

    @property
    def score(self) -> Score:
        if not self.truth:
            return super().score
        meaning = f"The {self.truth} at the point that the run recommends, which no method is told"
        return Score("fun_true", self.truth, meaning, self.sign, ("fun_error",), followed=True)

    @property
    def plotted(self) -> Plotted:
        if not self.truth:
            return super().plotted
        # The landscape and each evaluation have a truth too, so this one says whose it is.
        name = f"{self.truth} of the answer"
        return Plotted("fun_true", name, 1.0, f"answer so far: {self.truth} {{fun_true}}")

    def found(self, value: float) -> None:
        """An estimate can land on the optimum's value by luck."""

    def report(self) -> dict[str, Any]:
        if not self.truth:
            return {}
        judge = self._judge
        answered = judge.value < inf and not judge.failure(0)
        return {"fun_true": self.sign * (self.true_at(judge.x) if answered else inf)}

    # How it is shown

    def views(self) -> tuple[View, ...]:
        shade = self.truth or "one evaluation"
        views = super().views()
        return tuple(replace(v, shade=shade) if isinstance(v, Plane) else v for v in views)

    def scenery(self) -> Overlay:
        plain = replace(super().scenery(), instead={BEST: steps.STAR})
        if not self.truth:
            return replace(plain, chart=steps.TOLD_ONLY)
        variables = {**plain.variables, "truth": self.truth, "best_possible": self.f_opt}
        return replace(
            plain, variables=variables, marks=(*plain.marks, steps.CLAIM), chart=steps.LUCK
        )

    @property
    def scatter(self) -> float:
        """Roughly the standard deviation of one evaluation near the optimum."""
        return self.sd

    def pictured(self, point: Array, drawn: dict[str, Array]) -> dict[str, Any]:
        """Further variables of an evaluation, from its row of what was drawn, if anything was."""
        return {}

    def readings(self, count: int) -> dict[str, Any]:
        judge, sign = self._judge, self.sign
        led = bisect_right(judge.leaders, count, key=itemgetter(0))
        records = [value for at, value in judge.history if at <= count and value < inf]
        if not (led and records):
            return {}
        true = self.true_at(judge.leaders[led - 1][1])
        # The first values would dwarf the noise, so the chart keeps to where the run is now.
        upper = true if true < inf else records[len(records) // 2]
        levels = [records[-1], upper, records[-1] if self.f_opt is None else sign * self.f_opt]
        low, high = min(levels), max(levels)
        # It has room for the luck of single evaluations, so repeats are seen on the same scale.
        reach = _LUCK_IN_VIEW * self.scatter
        ends = min(low, levels[-1] - reach), max(high + 0.2 * (high - low), levels[-1] + reach)
        view = np.array([(0, sign * end) for end in ends])
        return {"luck_view": view, "fun_true": sign * true, "advised": judge.advised is not None}

    def ending(self, result: dict[str, Any]) -> Ending:
        error = " ± {standard_error}" * (result["fun_error"] >= 0)
        truth = " Its {truth} is {f_there:value}." * bool(self.truth)
        seen = "The best value seen was {f_seen:value}. Afresh, the answer gives {f_best:value}"
        return Ending("The answer, without its luck", f"{seen}{error}.{truth}", {})
