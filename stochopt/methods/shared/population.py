"""What the population methods have in common: the start and the spread."""

from stochopt.engine import Array, Box, Chart, Dice, Part, Scope, StepKind, marks


def start(box: Box, dice: Dice, size: int) -> Part[tuple[Array, Array]]:
    """Draw and evaluate the first population."""
    points, values = yield box.first_population(dice, size)
    yield START(points=points, values=values)
    return points, values


def spread(values: Array) -> float:
    """f_max − f_min, the usual measure of convergence."""
    return values.item(values.argmax()) - values.item(values.argmin())


def survey(v: Scope) -> dict[str, object]:
    """The variables that describe the population as a whole."""
    size = (v.points.max(axis=0) - v.points.min(axis=0)).max()
    # Under a penalty the fittest member may be infeasible, and so not the run's best.
    ends = {"fittest": v.values.argmin(), "worst": v.values.argmax()}
    return {**ends, "size": size, "members": len(v.points)}


START = StepKind(
    "start",
    "The first population",
    "{members} members are scattered at random and evaluated. The best has "
    "f = {values[fittest]:value} and the worst {values[worst]:value}.",
    derive=survey,
    ends_trial=True,
)

WORST = marks.dots("points[worst]", "worst", legend="worst member")
SIZE_CHART = Chart("Width of the population", (marks.curve("size"),), log=True)
