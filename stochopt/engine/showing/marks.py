"""The vocabulary of marks: all that a picture of a step can contain.

A mark names its data by reference, and is drawn with the values current at each frame:

    "centroid"          a variable, as last set by any step
    "points[simplex]"   rows of one variable, picked by another (or by a number)
    past("trial", 50)   the variable's last 50 values, oldest first
    0.2                 a constant
    "pointer_at"        in a chart, where the pointer is on the plane; NaN while it is away

A reference may hold one point or many. Rows with a NaN are left out.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict, Unpack

from stochopt.engine.showing.expression import Tree
from stochopt.engine.showing.roles import Role

Ref = str | float


class Style(TypedDict, total=False):
    label: str
    """Written beside the mark, as in the pseudo-code. A template, like a sentence."""
    labels: str
    """A reference to one text or number per row, written beside each."""
    pinned: bool
    """The label is centred on its point, as in a table, and shrinks with the picture."""
    legend: str
    """The mark's entry in the legend."""
    on: bool
    """The mark's entry in the legend is a switch, and this is how it stands at first."""
    when: str
    """Draw only while this variable is true, or with a leading `!`, false.

    In a chart, `!hidden` is for what would give a hidden landscape away."""
    group: str
    """A reference to a number per row that picks its colour; negative keeps the role's."""
    weight: str
    """A reference to a number in [0, 1] per row that sets its thickness or size."""
    scale: float
    """Multiplies the role's size and line width."""
    opacity: float
    dash: bool
    fill: float
    """The opacity of a closed shape's inside."""
    origin: str
    """Where the mark glides in from when it appears."""
    until: str
    """In a chart, leave out what lies to the right of this variable."""
    tree: Tree
    """The formula of a `graph`."""
    loose: bool
    """The camera need not keep this mark in view."""
    fills_view: bool
    """While its step is on show for long enough to read, Follow closes in on this mark alone."""
    pane: bool
    """For a step or a scene: drawn on the chart beside the plane, and not on the plane."""
    link: str
    """Dots with the same link are the same things: pointing at a row lights it in every view."""


@dataclass(frozen=True, eq=False)
class Mark:
    shape: str
    refs: tuple[Ref, ...]
    role: Role
    style: Style


def past(name: str, count: int) -> str:
    return f"{name}~{count}"


def dots(at: Ref, role: Role, **style: Unpack[Style]) -> Mark:
    return Mark("dots", (at,), role, style)


def text(at: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """A label with no symbol."""
    return Mark("text", (at,), role, style)


def arrow(tail: Ref, head: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    return Mark("arrow", (tail, head), role, style)


def line(start: Ref, end: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    return Mark("line", (start, end), role, style)


def path(through: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """A line through points of shape (n, d), or several of shape (m, n, d)."""
    return Mark("path", (through,), role, style)


def trails(positions: Ref, role: Role = "past", **style: Unpack[Style]) -> Mark:
    """A line per member through its positions, given as `past("points", n)`."""
    return Mark("trails", (positions,), role, style)


def polygon(corners: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    return Mark("polygon", (corners,), role, style)


def rectangle(corner: Ref, opposite: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    return Mark("rectangle", (corner, opposite), role, style)


def circle(centre: Ref, radius: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    return Mark("circle", (centre, radius), role, style)


def ellipse(centre: Ref, radii: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """Upright, with a radius per axis."""
    return Mark("ellipse", (centre, radii), role, style)


def covariance(centre: Ref, matrix: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """The ellipse at one standard deviation of a normal distribution."""
    return Mark("covariance", (centre, matrix), role, style)


# The marks below belong in a chart.


def curve(name: str, role: Role = "member", **style: Unpack[Style]) -> Mark:
    """A variable against evaluations, up to now. A vector gives a coloured curve per entry."""
    return Mark("curve", (name,), role, style)


def samples(name: str, role: Role = "past", **style: Unpack[Style]) -> Mark:
    """Like `curve`, with a dot for each value."""
    return Mark("samples", (name,), role, style)


def graph(points: Ref, at: Ref, of: Tree, role: Role = "member", **style: Unpack[Style]) -> Mark:
    """The graph `of` a tree for each point, which gives the tree its coordinates.

    The tree's columns are those of the table `at`, and the first of them runs across the chart.
    """
    style["tree"] = of
    return Mark("graph", (points, at), role, style)


def residuals(point: Ref, data: Ref, of: Tree, role: Role, **style: Unpack[Style]) -> Mark:
    """An upright line from each (x, y) that opens a row of `data` to the point's `graph`."""
    style["tree"] = of
    return Mark("residuals", (point, data), role, style)


def level(height: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """A horizontal line across the chart."""
    return Mark("level", (height,), role, style)


def rule(position: Ref, role: Role = "helper", **style: Unpack[Style]) -> Mark:
    """A vertical line across the chart."""
    return Mark("rule", (position,), role, style)


def bars(heights: Ref, role: Role = "member", **style: Unpack[Style]) -> Mark:
    """A bar at x = 1, 2, … for each number."""
    return Mark("bars", (heights,), role, style)


def wheel(shares: Ref, pointer: Ref, role: Role = "member", **style: Unpack[Style]) -> Mark:
    """A roulette, clockwise from the top, and its pointer in [0, 1); NaN hides the pointer."""
    return Mark("wheel", (shares, pointer), role, style)


def cells(table: Ref, role: Role = "past", **style: Unpack[Style]) -> Mark:
    """Strips of bits: 1 is a full cell, 0 a pale one and NaN a gap.

    Cell (row, column) covers x from column to column + 1 and y from −row to −row − 1, so other
    marks can point at it. `group` colours each cell, and `labels` names each row.
    """
    return Mark("cells", (table,), role, style)


@dataclass(frozen=True, eq=False)
class Chart:
    """A small plot beside the landscape. An axis with no range fits what is drawn."""

    title: str
    marks: tuple[Mark, ...]
    x: str = "evaluations"
    y: str = ""
    log: bool = False
    x_range: tuple[float, float] | None = None
    y_range: tuple[float, float] | None = None
    axes: bool = True
    to_scale: bool = False
    """For a drawing, which has no axes: both ranges are given, and neither is stretched."""
    wide: bool = False
    """Needs more width than the convergence curve beside it."""
    telling: bool = False
    """It is shown instead of the plane where there is room for one view, as in a race."""
    beside: "Chart | None" = None
    """A second chart, shown in its place on the step that brings it up."""


@dataclass(frozen=True)
class Overlay:
    """What a problem or a lesson adds to every frame of a run."""

    variables: Mapping[str, Any] = field(default_factory=dict)
    marks: tuple[Mark, ...] = ()
    chart: Chart | None = None
    curves: tuple[Mark, ...] = ()
    """Further marks on the convergence chart."""
    follow: tuple[str, ...] = ()
    """Further points for a lesson's Follow to keep in view."""
    sketch: Callable[[Any], Mapping[str, Any]] | None = None
    """Variables that draw what an evaluated point stands for."""
    reshape: Callable[[Any], Any] | None = None
    """For a lesson: the plane to show, from the problem's."""
    instead: Mapping[Mark, tuple[Mark, ...]] = field(default_factory=dict)
    """For a problem: what takes the place of a mark of the method's scene."""
