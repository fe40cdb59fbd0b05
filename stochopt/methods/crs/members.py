"""What every controlled random search does with a good trial point: replace the worst member."""

from bisect import insort

from stochopt.engine import Array, Ask, Scope, StepKind, marks
from stochopt.engine.showing.steps import ACCEPTED, REJECTED
from stochopt.methods.shared.population import must_agree, survey


class Members:
    """Keeps track of the extremes of a population, whose arrays it changes in place."""

    def __init__(self, points: Array, values: Array, quantile: float = 1.0) -> None:
        self.points, self.values = points, values
        self.rows = list(points)
        """Views of the points, which a list gives faster than the array does."""
        self.best, self.worst = int(values.argmin()), int(values.argmax())
        self._ranked: list[float] = sorted(values.tolist())
        self.f_best, self.f_worst = self._ranked[0], self._ranked[-1]
        self._last_agreeing = must_agree(len(values), quantile) - 1

    def replace_worst(self, trial: Array, value: float) -> None:
        values, ranked = self.values, self._ranked
        self.rows[self.worst][...] = trial
        values[self.worst] = value
        ranked.pop()
        insort(ranked, value)
        if value <= self.f_best:
            self.best, self.f_best = int(values.argmin()), value
        self.worst, self.f_worst = int(values.argmax()), ranked[-1]

    def spread(self) -> float:
        """f_max − f_min over the best share of the members."""
        return self._ranked[self._last_agreeing] - self.f_best


# How the verdict is shown


def replaced(v: Scope) -> dict[str, object]:
    """The member that has just been replaced, and the population without it."""
    dropped, f_dropped = v.before["points"][v.worst], v.before["values"][v.worst]
    return {"dropped": dropped, "f_dropped": f_dropped, **survey(v)}


_ACCEPTS = "Will y get into the population?"
DISCARD = StepKind(
    "replace",
    "Rejected",
    "f(y) = {f_trial:value} is no better than the worst member's {values[worst]:value}, "
    "so y is thrown away.",
    marks=(REJECTED,),
    ends_trial=True,
    ask=Ask(_ACCEPTS, answer="No"),
)
REPLACE = StepKind(
    "replace",
    "Accepted",
    "f(y) = {f_trial:value} is better than the worst member's {f_dropped:value}, "
    "so y takes that member's place.",
    marks=(
        marks.arrow("dropped", "trial", "accepted", dash=True, scale=0.5),
        marks.dots("dropped", "worst", label="replaced", opacity=0.55),
        ACCEPTED,
    ),
    derive=replaced,
    clears=True,
    ends_trial=True,
    ask=Ask(_ACCEPTS, answer="Yes"),
)
