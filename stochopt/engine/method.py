"""The description of a method: its generator, its options and how it is shown."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from stochopt.engine.dice import Dice
from stochopt.engine.options import Options
from stochopt.engine.protocol import Search
from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.marks import Chart, Mark, dots, past
from stochopt.engine.showing.steps import BEST, EVALUATE, StepKind
from stochopt.engine.showing.views import Backdrop, Layer
from stochopt.engine.spaces.bits import Bits
from stochopt.engine.spaces.box import Box

CLOUD = dots(past("trial", 3000), "past", legend="latest evaluations")
VALUES_AGREE = "the population's values agree"
SEVERAL_ON_BITS = (
    "For several objectives on bits, give the function itself, with bounds of (0, 1) for each bit "
    "and integrality=True, to a method such as nsga2."
)
# What a method of each space searches, and what a problem on it is like.
_SPACES = {
    "bits": ("a string of bits", "is on a string of bits"),
    "objectives": ("for a front of several objectives", "has several objectives"),
}


class Budget(NamedTuple):
    """The budgets of a method that gets slower with every evaluation that it has made."""

    usual: Callable[[int], int]
    """The default, from the dimension."""
    in_lesson: int
    at_most: int


@dataclass(frozen=True, eq=False)
class Method:
    id: str
    name: str
    search: Callable[[Any, Dice, Any], Search]
    """Called with the space, the dice and the options."""
    options: type[Options] = Options
    _: KW_ONLY
    code: str | Callable[[Any], str] = ""
    """Pseudo-code, or a function of the options. A line ends in `# key key` for its steps."""
    source: Callable[[], dict[int, str]] | None = None
    """In place of pseudo-code, a user's own lines by number. A step's key is such a number."""
    listing: tuple[Any, ...] | Callable[[Any], tuple[Any, ...]] = ()
    """The functions and classes that a student should read, in order; `search` if left out.

    It may be a function of the options.
    """
    scene: tuple[Mark, ...] = (CLOUD, BEST)
    """The marks on every frame."""
    follow: tuple[str, ...] = ()
    """References to the points that Follow keeps in view."""
    chart: Chart | None = None
    converged: str | Callable[[Any], str | None] | None = None
    """What it means that `Progress` is within tol; None if the method has no such test.

    It may be a function of the options.
    """
    stops_by_itself: bool | Callable[[Any], bool] = False
    """It has a stopping rule that takes no tol, so a run that the budget ends has not succeeded.

    It may be a function of the options.
    """
    confirm: bool = True
    """Under `auto`, the driver checks its answer with a few evaluations of its own."""
    random: bool = True
    """False if every seed gives the same run."""
    single_start: bool = False
    """It starts from one point, which a click can set, and again if its answer is no minimum."""
    takes_gradient: bool = False
    """It uses the box's `gradient`, if there is one."""
    backdrop: Callable[[Tree, Any], Backdrop] | None = None
    """For a method that reshapes the landscape: its picture, from the problem's tree and itself."""
    layers: Callable[[Any], tuple[Layer, ...]] | None = None
    """For a method that keeps a model of the landscape: its pictures, from the options."""
    budget: Budget | None = None
    evaluate: StepKind | None = EVALUATE
    """How an evaluation is shown; None if the method's own steps do that."""
    units: tuple[str, str] = ("evaluations", "generation")
    searches: tuple[str, ...] = (Box.name,)
    """The names of the spaces that it can search. On other spaces, another may share its id."""

    def misfit(self, space: str) -> str:
        *others, last = (_SPACES.get(each, (f"a {each}",))[0] for each in self.searches)
        searched = " or ".join(filter(None, [", ".join(others), last]))
        posed = _SPACES.get(space, ("", f"is on a {space}"))[1]
        if self.searches == ("objectives",):
            if space == Bits.name:
                return f"{self.id} cannot search a string of bits. {SEVERAL_ON_BITS}"
            posed = "has only one" if space == Box.name else posed
        return f"{self.id} searches {searched}, but this problem {posed}."

    def convergence(self, options: Options) -> str | None:
        return self.converged(options) if callable(self.converged) else self.converged

    def pseudo_code(self, options: Options) -> list[tuple[str, list[str]]]:
        """The lines of the pseudo-code, each with its keys."""
        if self.source:
            return [(text, [str(number)]) for number, text in self.source().items()]
        code = self.code if isinstance(self.code, str) else self.code(options)
        lines = [line.partition(" #") for line in code.splitlines() if line.strip()]
        return [(text.rstrip(), keys.split()) for text, _, keys in lines]
