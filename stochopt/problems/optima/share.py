"""The setting `all_optima`: a run is judged by the share of the known global optima it finds."""

from typing import Any, Self

import numpy as np

from stochopt.engine import Array, Chart, Options, Overlay, marks, option
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.problem import BEST_VALUE, Ending, Score
from stochopt.problems.continuous.around import Around
from stochopt.problems.continuous.box_problem import BoxProblem
from stochopt.problems.modifier import Modifier

_BESIDE = 0.05
"""A point that is to count for an optimum lies within this share of the box's side."""
_SHARE = Score(
    "share_found",
    "share of optima found",
    "The share of the known global optima beside which a point was evaluated that is as good",
    sign=-1.0,
    followed=True,
)
_CURVE = Chart(
    "Optima found: {optima_found} of {optima_known}",
    (marks.curve("share_found", legend="share"),),
    y_range=(0, 1),
)
_RULE = (
    "A global optimum counts as found once a point beside it has come within {tolerance} of its f."
)
_ROUGH = (
    "An optimum is found only roughly if the method has listed it, but no point has come within "
    "{tolerance} of its f."
)
_MISSED = (
    marks.dots("missed", "optimum", labels="how_missed", scale=1.5),
    marks.text("optima"),  # brings them all into view
)


class AllOptima(Around):
    """Constraints and bounds may yet change its `optima`. With none known it is judged as usual."""

    found_at: dict[int, int]
    """For each optimum that this run has found, the evaluation that did it."""

    @property
    def score(self) -> Score:
        return super().score if self.optima is None else _SHARE

    def begin(self, seed: int) -> Self:
        begun = super().begin(seed)
        begun.found_at = {}
        return begun

    def incumbent(self) -> Incumbent:
        usual = super().incumbent()
        return usual if self.optima is None else _Counting(usual, self, self.optima)

    def readings(self, count: int) -> dict[str, float]:
        if self.optima is None:
            return {}
        found = sum(at <= count for at in self.found_at.values())
        return {"optima_found": found, "share_found": found / len(self.optima)}

    def scenery(self) -> Overlay:
        usual = super().scenery()
        if self.optima is None:
            return usual
        counts = {"optima_known": len(self.optima), "optima_found": 0, "share_found": 0}
        return Overlay({**usual.variables, **counts}, usual.marks, _CURVE)

    def ending(self, result: dict[str, Any]) -> Ending | None:
        if self.optima is None:
            listed = " Settled optima: {listed_optima}." * ("xl" in result)
            sentence = "The true optima are not known here, so there is no share to give. "
            fields: dict[str, Any] = {"listed_optima": len(result.get("xl", ()))}
            return Ending(
                "Finished", f"{sentence}The best is f = {{f_best:value}}.{listed}", fields
            )
        missed = np.delete(self.optima, [*self.found_at], axis=0)
        # A method lists an optimum by a test of its own, which may be rougher than ours.
        own = np.reshape(result.get("xl", ()), (-1, self.dim))
        rough = [bool((self.gaps(own, each) < _BESIDE).any()) for each in missed]
        fields = {
            "missed": missed,
            "how_missed": ["only roughly" if each else "missed" for each in rough],
            "rough_count": sum(rough),
        }
        title, sentence = _CURVE.title, _RULE
        if any(rough):
            title, sentence = title + ", and {rough_count} only roughly", _ROUGH
        return Ending(title, sentence, fields, _MISSED)

    def gaps(self, points: Array, point: Array) -> Array:
        """From each of the points to that one, as shares of the box's side."""
        side = np.where(self.space.width > 0, self.space.width, 1)
        return np.asarray(np.abs((points - point) / side).max(axis=1))


class _Counting(Incumbent):
    """Passes each point on to the usual incumbent, and notes the optima that are found."""

    def __init__(self, usual: Incumbent, problem: AllOptima, optima: Array) -> None:
        super().__init__()
        self.usual, self.problem, self.optima, self.history = usual, problem, optima, usual.history
        self.good = problem.sign * (problem.f_opt or 0.0) + problem.near

    def offer(self, count: int, point: Any, value: Any, detail: Any) -> bool:
        missing = len(self.problem.found_at) < len(self.optima)
        if missing and value < self.good and not (detail and detail.violation):
            gaps = self.problem.gaps(self.optima, point)
            if gaps.min() < _BESIDE:
                self.problem.found_at.setdefault(int(gaps.argmin()), count)
        usual = self.usual
        news = usual.offer(count, point, value, detail)
        self.x, self.value, self.hopeless = usual.x, usual.value, usual.hopeless
        self.bar = max(usual.bar, self.good)  # a NaN in first place stays
        return news

    def opening(self) -> dict[str, Any]:
        return self.usual.opening()

    def failure(self, count: int) -> str | None:
        return self.usual.failure(count)

    def scores(self) -> list[tuple[int, float]]:
        counts = [0, *self.problem.found_at.values()]
        return [(count, found / len(self.optima)) for found, count in enumerate(counts)]

    def report(self) -> dict[str, Any]:
        return self.usual.report() | {_SHARE.entry: self.scores()[-1][1]}


class Seeking(Options):
    all_optima: bool = option(
        False,
        "Count all optima",
        "Judge a run by the share of the known global optima that it finds, not by its best value.",
    )


def _judged_otherwise(problem: BoxProblem) -> bool:
    """Such as a landscape that changes, which has a measure of its own."""
    return problem.score.entry not in (BEST_VALUE, _SHARE.entry)


ALL_OPTIMA = Modifier(
    Seeking,
    lambda problem, _: problem if _judged_otherwise(problem) else AllOptima(problem),
    place=8,
    idle=lambda problem: ("all_optima",) * _judged_otherwise(problem),
)
