"""Steps: how a method says what it has just done.

A step sets variables, which keep their values until another step sets them again. Its kind
declares the words and marks that show them. Besides the options, `dim` and a box's `lower` and
`upper`, these variables are always there:

    trial, f_trial   the point evaluated last, and its value
    improved         whether that point became the best
    best, f_best     the best point so far, and its value
    nfe, generation  the counts so far
    i, rows          the row and the number of rows, within a step made by `each`

A variable whose name starts with `_` is for `derive` alone, and is not recorded.

The field `_scene`, a function that gives marks, adds to the scene once the run is over.

A sentence, title or label is a template over the same references as marks:

    {centroid}           a number, a point or a text
    {f_trial:value}      a value of the objective, shown with the problem's own sign
    {i:nth}              indices, counted from 1
    {share:percent}
"""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from operator import attrgetter
from types import SimpleNamespace
from typing import Any, ClassVar

from stochopt.engine.showing import marks
from stochopt.engine.showing.marks import Chart, Mark


class Scope(SimpleNamespace):
    """The variables, as attributes. Their arrays are shared, so never change one in place.

    `before[name]` is what a field of this step held until now, and `peek(points)` gives
    minimised values that cost no evaluation, or NaN where there is no formula to look at.
    `sign` times a minimised value is the problem's own.
    """


class Step(dict[str, Any]):
    """The fields of a step. Each kind has subclasses of its own, which say whose they are."""

    __slots__ = ()
    kind: ClassVar["Shown"]
    by_row: ClassVar[bool]


class _Yieldable:
    # A method makes several steps per evaluation, watched or not, so making one runs no Python.
    __call__: ClassVar[Any] = property(attrgetter("_once"))

    @cached_property
    def _once(self) -> Callable[..., Step]:
        return type("Step", (Step,), {"__slots__": (), "kind": self, "by_row": False})

    @cached_property
    def each(self) -> Callable[..., Step]:
        """One step per row of the fields; a single number serves every row.

        Neighbouring `each` steps and the batch evaluated among them are shown member by
        member, as if a loop had made them.
        """
        return type("Step", (Step,), {"__slots__": (), "kind": self, "by_row": True})


@dataclass(frozen=True)
class Ask:
    """What a student could predict before the step is shown.

    The outcome is a `point` (a reference), or an `answer`: then the choices are the
    answers of all the kinds that ask in the same words, whichever variables fill them in.
    """

    question: str
    point: str | None = None
    answer: str | None = None
    among: str | None = None
    """If the `point` is chosen and not constructed, the points that it is chosen from."""


@dataclass(frozen=True, eq=False)
class StepKind(_Yieldable):
    line: str
    """The key of its line in the pseudo-code."""
    title: str
    sentence: str
    _: KW_ONLY
    marks: tuple[Mark, ...] = ()
    """Drawn on this frame only."""
    keep: tuple[Mark, ...] = ()
    """Drawn from this frame to the end of the trial."""
    clears: bool = False
    """Wipes what earlier steps of the trial kept."""
    panel: Chart | None = None
    """Takes the place of the method's chart to the end of the trial."""
    derive: Callable[[Scope], Mapping[str, Any]] | None = None
    """Variables that only the picture needs. Runs only when someone is watching."""
    ends_trial: bool = False
    event: str | None = None
    """A name under which the player can jump to the next step of this kind."""
    ask: Ask | None = None


class Either(_Yieldable):
    """Picks a kind by a variable: the first for False or 0, and so on. None shows no frame."""

    def __init__(self, variable: str, *kinds: "Shown") -> None:
        self.variable = variable
        self.kinds = kinds


class Series(_Yieldable):
    """One step that is shown as several frames, one for each kind."""

    def __init__(self, *kinds: "Shown") -> None:
        self.kinds = kinds


Shown = StepKind | Either | Series | None

# What the driver does on a method's behalf.


def _folds(v: Scope) -> dict[str, object]:
    """The way back into the box, one wall at a time."""
    way = [v.outside]
    for axis in range(min(v.dim, 2)):
        low, high = v.lower[axis], v.upper[axis]
        while not low <= way[-1][axis] <= high and len(way) < 12:
            point = way[-1].copy()
            point[axis] = 2 * (high if point[axis] > high else low) - point[axis]
            way.append(point)
    # The last fold ends on the evaluated point itself, whatever the rounding.
    way[max(1, len(way) - 1) :] = [v.inside]
    walls = "the wall" if len(way) == 2 else "one wall after another"
    return {"fold_from": way[:-1], "fold_to": way[1:], "walls": walls}


MIRROR = StepKind(
    "mirror",
    "Mirror at the wall",
    "The point {outside} lies outside the box. Mirrored in {walls}, it lands on y = {inside}.",
    marks=(marks.dots("inside", "trial", label="y", origin="outside"),),
    keep=(
        marks.dots("outside", "candidate", legend="before mirroring"),
        marks.arrow("fold_from", "fold_to", "candidate", dash=True, legend="mirroring"),
    ),
    derive=_folds,
    event="Mirroring",
)

EVALUATE = StepKind(
    "evaluate",
    "Evaluate",
    "Evaluation {nfe}: at y = {trial} the function is {f_trial:value}.",
    marks=(marks.dots("trial", "trial", label="f(y) = {f_trial:value}"),),
)

UNDEFINED = StepKind(
    "evaluate",
    "Undefined here",
    "Evaluation {nfe}: at y = {trial} the function has no finite value. "
    "That counts as {f_trial:value}, the worst there is.",
    marks=(marks.dots("trial", "trial", label="f(y) undefined"),),
)
BARRED = StepKind(
    "evaluate",
    "Forbidden",
    "Evaluation {nfe}: y = {trial} breaks a constraint. "
    "The barrier gives it {f_trial:value}, the worst value there is.",
    marks=(marks.dots("trial", "trial", label="y forbidden"),),
    event="Forbidden point",
)
PENALISED = StepKind(
    "evaluate",
    "Penalised",
    "Evaluation {nfe}: y = {trial} breaks the constraints by {violation} on average. "
    "With the penalty, its value is {f_trial:value}.",
    marks=(marks.dots("trial", "trial", label="y penalised"),),
    event="Forbidden point",
)
HEAVIER = StepKind(
    "evaluate",
    "A heavier penalty",
    "The search has ended on forbidden ground, so the penalty was too weak. Its weight rises to "
    "{penalty_weight}, and the method starts again.",
    clears=True,
    ends_trial=True,
    event="Heavier penalty",
)
RANKED = StepKind(
    "evaluate",
    "Ranked by violation",
    "Evaluation {nfe}: y = {trial} breaks the constraints by {violation} on average. Its f is "
    "ignored: it gets {f_trial:value}, which is worse than any allowed point.",
    marks=(marks.dots("trial", "trial", label="y forbidden"),),
    event="Forbidden point",
)
SQUEEZED = StepKind(
    "evaluate",
    "Evaluate",
    "Evaluation {nfe}: at y = {trial} the function is {f_own:value}. The method is told "
    "{f_trial:value}, so that y still beats every forbidden point.",
    marks=(marks.dots("trial", "trial", label="y"),),
)
HIGHER = StepKind(
    "evaluate",
    "A higher cliff",
    "Even the best value had to be squeezed in below those of forbidden points. The cliff between "
    "them rises to {penalty_weight}, and the method starts again.",
    clears=True,
    ends_trial=True,
)
ROUND = StepKind(
    "evaluate",
    "Round",
    "Only whole numbers are allowed, so {unrounded} becomes y = {rounded}.",
    marks=(marks.dots("rounded", "trial", label="y", origin="unrounded"),),
    keep=(
        marks.dots("unrounded", "candidate", legend="before rounding"),
        marks.line("unrounded", "rounded", "candidate"),
    ),
)
PROJECT = StepKind(
    "evaluate",
    "Onto the equality",
    "Hardly any point meets an equality, so {unrounded} is first moved onto it, to y = {rounded}.",
    marks=ROUND.marks,
    keep=(
        marks.dots("unrounded", "candidate", legend="before the move"),
        marks.line("unrounded", "rounded", "candidate"),
    ),
)

# The marks that every chapter draws alike.

MEMBERS = marks.dots("points", "member", legend="member")
BEST = marks.dots("best", "best", legend="best so far")
ACCEPTED = marks.dots("trial", "accepted", label="y accepted")
REJECTED = marks.dots("trial", "rejected", label="y rejected")
