"""A kind of problem with its own space, incumbent, score and view: switch on a row of lamps."""

from stochopt.engine import END_OF_GENERATION, Chart, Method, Options, Problem, marks, option
from stochopt.engine.evaluation.incumbent import Incumbent
from stochopt.engine.problem import Score
from stochopt.problems.kind import Kind


class Switches:
    name = "lamps"

    def __init__(self, dim):
        self.dim = dim

    def admit(self, points):
        return points

    def written(self, point):
        return {"lamps": "".join("○●"[int(lit)] for lit in point)}


class Counting(Incumbent):
    def report(self):
        return {"records": len(self.history)}


class Darkness(Problem):
    name = "lamps"
    score = Score("records", "number of records", "How often the best was beaten")

    def __init__(self, count):
        self.space = Switches(count)

    def values(self, points):
        return (1.0 - points).sum(axis=1)

    def incumbent(self):
        return Counting()

    def views(self):
        return (Chart("The best lamps", (marks.bars("best"),), x="lamp"),)


class Row(Options):
    count: int = option(8, "Lamps", "How many.", low=1)


class Lamps(Kind):
    name = space = "lamps"
    line_up = ("flicker", "flicker")

    def built_ins(self):
        return {"lamps": "A row of lamps"}

    def parameters(self, function):
        return Row

    def make(self, function, bounds=None, dim=None, shift=None, **given):
        return Darkness(Row.resolve(given, None).count)


def flicker(space, dice, options):
    while True:
        yield dice.rng.integers(2, size=space.dim).astype(float)
        yield END_OF_GENERATION


FLICKER = Method("flicker", "Flicker", flicker, scene=(), searches=("lamps",))
