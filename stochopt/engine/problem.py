"""What the driver needs to know about the thing being optimised."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple, Self

from stochopt.engine.arrays import Array, Mask
from stochopt.engine.evaluation.constraints import Constraints
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.evaluation.measure import Measure
from stochopt.engine.evaluation.repair import Repair
from stochopt.engine.options import Options
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.marks import Chart, Mark, Overlay
from stochopt.engine.showing.steps import PROJECT, ROUND, Step, StepKind
from stochopt.engine.showing.views import View
from stochopt.engine.spaces.box import Box
from stochopt.engine.spaces.space import Space

BEST_VALUE = "fun"


class Score(NamedTuple):
    """How the runs on a problem are judged: by their best value, unless that would mislead."""

    entry: str
    """Its name in the result."""
    name: str
    meaning: str
    sign: float = 1.0
    """Makes the smaller the better."""
    beside: tuple[str, ...] = ()
    """Further entries that the lab keeps."""
    followed: bool = False
    """It has a curve: the best value's history, or the incumbent's `scores` and a variable."""
    optimum: float | None = None
    """Where it is known, a run is judged by its error, and succeeds if that is small."""


class Plotted(NamedTuple):
    """The picture's variable that shows how far a run has come."""

    variable: str
    name: str
    sign: float
    template: str


class Ending(NamedTuple):
    """The last frame. Its sentence is a template, and follows the reason for stopping."""

    title: str
    sentence: str
    fields: dict[str, Any]
    marks: tuple[Mark, ...] = ()


class Problem(ABC):
    """A function on a space. Its values carry their own sign: the height, for peaks."""

    name: str = "f"
    space: Space
    maximize = False
    constraints: Constraints | None = None
    integers: Mask | None = None
    """Which coordinates are whole numbers."""
    f_opt: float | None = None
    """The best value there is, where it is known."""
    optima: Array | None = None
    """The points that have that value, shape (k, d)."""
    near = 1e-4
    """A value this close to `f_opt` counts as having found the optimum."""
    best_template = "f = {f_best:value} at {best}"
    """How the last frame words the result."""
    found_template = "That f is within {tolerance} of the best possible."
    period: int | None = None
    """For a landscape that changes, the number of evaluations between changes."""
    settles = True
    """False if no convergence test may end a run, as under noise or on a moving landscape."""
    reports_plateau = False
    """True if a run that sees one value everywhere has only found flat ground, and no answer."""
    side_chart: Chart | None = None
    """Takes the place of the method's own chart."""
    usual_budget: int | None = None
    """Where one that grows with the dimension would be too long a wait."""

    @abstractmethod
    def values(self, points: Any) -> Array:
        """The values of candidates given as rows."""

    def value(self, point: Any) -> float:
        return float(self.values(point[None])[0])

    def peek(self, points: Any) -> Array:
        """Like `values`, but a changing landscape takes no notice."""
        return self.values(points)

    def begin(self, seed: int) -> Self:
        """The problem for one run. One that keeps state returns a fresh copy."""
        return self

    def repair(self) -> Repair | None:
        return None

    @property
    def repair_step(self) -> StepKind:
        """The step that shows a repair."""
        return PROJECT if self.constraints and self.constraints.projected else ROUND

    def measure(self) -> Measure:
        return Measure(self)

    def incumbent(self) -> Incumbent:
        return Incumbent()

    def method_options(self, own: type[Options]) -> type[Options]:
        """The options that a method has on this problem, if it declares `own`."""
        return own

    def set_repeats(self, repeats: int) -> None:
        """From now on, each value is to be the mean of this many evaluations."""
        assert repeats == 1

    def evaluated_values(self, history: Callable[[str], list[Any]]) -> list[Any]:
        """A value for each evaluation, given the history of any variable of a recording."""
        return history("f_trial")

    def reserve(self, budget: int) -> int:
        """The evaluations that are kept from the method, for the incumbent's closing stage."""
        return 0

    def exact_answers(self) -> dict[str, Any]:
        """What SciPy has worked out about it, for `problems.stored`."""
        return {}

    def change(self) -> Step:
        """Move on to the next landscape, and describe the move."""
        raise TypeError(f"{self.name} does not change.")

    def report(self) -> dict[str, Any]:
        """Further entries for the result of a run."""
        return {}

    def readings(self, count: int) -> dict[str, float]:
        """Variables for the scenery's chart, as they stood after `count` evaluations."""
        return {}

    def tree(self) -> Tree:
        """The function of two coordinates for the player to sample, if it can be written down."""
        return None

    @abstractmethod
    def views(self) -> tuple[View, ...]:
        """The large pictures, side by side."""

    def scenery(self) -> Overlay:
        """What the problem brings to every picture. Its chart replaces the convergence curve."""
        return Overlay()

    def found(self, value: float) -> bool | None:
        """Whether `value` is as good as the optimum, or None if that is not known."""
        return None if self.f_opt is None else abs(value - self.f_opt) < self.near

    def ending(self, result: dict[str, Any]) -> Ending | None:
        """For a run that is not judged by one best value. It gets the entries of the result."""
        return None

    def no_value(self, tries: int) -> str:
        """What to say of a run that found no finite value."""
        return f"No finite value was found in {tries:,} tries."

    def starting_at(self, x0: Any) -> Self:
        raise ValueError(f"{self.name} has no starting point to set.")

    def maximised(self) -> Self:
        """For a problem that is not on a box. A built-in that is maximised stays so."""
        if not self.maximize:
            raise ValueError("Maximising needs a problem on a box, or your own function of bits.")
        return self

    def with_senses(self, senses: tuple[bool, ...]) -> Self:
        """For several objectives: which of them are maximised."""
        raise ValueError(
            f"maximize has {len(senses)} entries, but only a search for several objectives, "
            "such as nsga2, takes more than one."
        )

    def within(self, box: Box) -> Self:
        raise ValueError(f"{self.name} takes no bounds.")

    @property
    def sign(self) -> float:
        """Turns the problem's values into the minimised ones that methods see, and back."""
        return -1.0 if self.maximize else 1.0

    @property
    def score(self) -> Score:
        if self.f_opt is None:
            name, meaning = "final value", "The best value that a run found"
        else:
            name, meaning = "final error", "How far a run's best value is from the optimum's"
        return Score(BEST_VALUE, name, meaning, self.sign, followed=True, optimum=self.f_opt)

    @property
    def plotted(self) -> Plotted:
        score = self.score
        if score.followed and score.entry != BEST_VALUE:
            return Plotted(score.entry, score.name, 1.0, f"{score.name} {{{score.entry}}}")
        return Plotted("f_best", "best value", self.sign, "best {f_best:value}")

    @property
    def signs(self) -> Any:
        """The same for a result, in which each of several objectives has a sense of its own."""
        return self.sign

    @property
    def dim(self) -> int:
        return self.space.dim

    @property
    def size(self) -> int:
        """The d of a table of results."""
        return self.dim

    @property
    def x_opt(self) -> Array | None:
        return None if self.optima is None else self.optima[0].copy()

    def __repr__(self) -> str:
        return f"<{self.name}, d = {self.dim}>"
