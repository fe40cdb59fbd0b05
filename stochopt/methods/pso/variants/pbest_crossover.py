"""PSO with pbest crossover (Chen 2012): now and then all restart between two personal bests."""

from stochopt.engine import Ask, Part, StepKind, marks, option
from stochopt.methods.pso.core.options import Topology, VariantOptions, borrowed
from stochopt.methods.pso.core.steps import VERDICT, code, single_out
from stochopt.methods.pso.pso import Swarm, variant
from stochopt.methods.shared.velocity import Weights


class CrossingOptions(VariantOptions):
    topology: Topology = borrowed("topology", default="ring", more=False)
    cross_every: int = option(
        100, "Cross every", "The generations between two crossovers.", low=1, slider=(1, 100, 1)
    )
    damping: float = option(
        0.95,
        "Extra damping",
        "Multiplies all the weights, to make up for the stir that a crossover causes.",
        above=0,
        high=1,
        slider=(0.5, 1, 0.01),
    )


class PbestCrossoverSwarm(Swarm[CrossingOptions]):
    """Now and then, after a generation of PSO, each particle is put halfway between its own
    personal best and another's.
    """

    def choose_weights(self) -> Part[Weights]:
        weights = yield from super().choose_weights()
        return Weights(*(self.options.damping * weight for weight in weights))

    def after_generation(self) -> Part[None]:
        if (self.generation + 1) % self.options.cross_every:
            return
        for i, mate in enumerate(self.dice.others(self.size, 1)[0].tolist()):
            y = (self.bests[i] + self.bests[mate]) / 2
            yield CROSS(i=i, mate=mate, y=y)
            y, value = yield y
            yield VERDICT(improves=self.place(i, y, value), f_landed=value)


# How the search is shown

CROSS = StepKind(
    "cross",
    "Crossover for particle {i:nth}",
    "Instead of flying, it is put halfway between its own best p and q, the best of "
    "particle {mate:nth}, drawn at random. That is y = {y}.",
    marks=(marks.dots("y", "trial", label="y", origin="x"),),
    keep=(
        marks.line("p", "q", "second"),
        marks.arrow("x", "y", dash=True),
        marks.dots("x", "target", label="x"),
        marks.dots("p", "chosen", label="p"),
        marks.dots("q", "chosen", label="q"),
    ),
    derive=lambda v: {**single_out(v), "q": v.bests[v.mate], "flying": False},
    event="Crossover",
    ask=Ask("Crossover with the best of particle {mate:nth}: where does it land?", point="y"),
)

CROSSING = variant(
    "pso-pbest-crossover",
    "PSO with pbest crossover",
    PbestCrossoverSwarm,
    CrossingOptions,
    code=lambda options: code(
        options,
        after_generation="then, now and again, for each: y ← (p + q) / 2, as above  # cross",
    ),
)
