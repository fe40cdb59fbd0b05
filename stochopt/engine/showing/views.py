"""The large pictures of a run. A problem lists them: a plane, charts, or both."""

from dataclasses import dataclass
from typing import NamedTuple

from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.marks import Chart


class Backdrop(NamedTuple):
    """What is drawn under the marks."""

    tree: Tree
    outline: Tree = None
    """A second landscape, drawn as lines only, that also fixes the shades' levels."""
    worn: bool = False
    """The tree is the outline worn down, and the ground is tinted by how much is gone."""
    grid: str | None = None
    """In place of a tree, a variable with a square of values over the plane, bottom row first."""
    withheld: str | None = None
    """Why there is neither. The evaluated points are then drawn in its place."""


class Layer(NamedTuple):
    """A landscape of the method's own, which the student can switch to in place of the true one."""

    name: str
    shade: str
    """The name of its values."""
    tree: Tree
    lines: tuple[str, ...] = ()
    """The keys of the steps that bring it up. While they pass quickly, the first layer stays."""
    sign: float | None = None
    """Makes the smaller the more attractive; the problem's by default."""
    tinted: bool = False
    """It has colours of its own, because it is no estimate of f."""


SAMPLED = Backdrop(None, grid="sampled_ground")
"""For a function that cannot be written down. It is only sampled if the run is shown."""


@dataclass(frozen=True)
class Plane:
    """Where the marks of the scene and the steps are drawn, with a camera that follows them."""

    box: tuple[float, float, float, float]
    """Left, bottom, right, top."""
    backdrop: Backdrop | None = None
    """Without one it is a map, which has no axes and no wall."""
    forbidden: Tree = None
    """Positive on ground that is to be hatched."""
    equalities: tuple[Tree, ...] = ()
    axes: tuple[str, str] = ("x₁", "x₂")
    shade: str = "f"
    """The name of what the backdrop shows."""
    unlike: bool = False
    """The axes have different units, so the box always fills the picture."""


View = Plane | Chart
