"""PSO with Laplace crossover (Bansal, Deep, Veeramachaneni and Osadciw 2009)."""

from stochopt.engine import Ask, Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import VariantOptions
from stochopt.methods.pso.core.steps import code, relocated
from stochopt.methods.pso.pso import Swarm, variant


class LaplaceOptions(VariantOptions):
    scale: float = option(
        0.5,
        "Scale b",
        "A child's mean distance from its parent, as a share of the gap between the parents.",
        above=0,
        high=1e6,
        slider=(0.05, 2, 0.05),
    )


class LaplaceCrossoverSwarm(Swarm[LaplaceOptions]):
    """After each generation of PSO, two random particles have two children. The better child
    replaces the worst particle, if it beats it.
    """

    def after_generation(self) -> Part[None]:
        pair = self.dice.distinct(self.size, 2)
        parents = self.points[pair]
        beta = self.dice.rng.laplace(0, self.options.scale, self.box.dim)
        children = parents + beta * abs(parents[0] - parents[1])
        yield BREED(pair=pair, beta=beta, children=children)

        first = yield children[0]
        yield FIRST_CHILD(f_first=first[1])
        second = yield children[1]
        child, value = second if second[1] < first[1] else first
        worst = int(self.values.argmax())
        verdict = {"i": worst, "child": child, "f_child": value, "f_worst": self.values[worst]}
        if value < self.values[worst]:
            self.place(worst, child, value)
            yield ADOPT(points=self.points, bests=self.bests, f_bests=self.f_bests, **verdict)
        else:
            yield DISCARD(**verdict)


# How the search is shown


def _breed(v: Scope) -> dict[str, object]:
    parents = v.points[v.pair]
    typical = v.scale * abs(parents[0] - parents[1])
    names = {"parent_names": ["x", "x′"], "child_names": ["y", "y′"]}
    return {"least": parents - typical, "most": parents + typical, "flying": False, **names}


BREED = StepKind(
    "breed",
    "Laplace crossover",
    "Particles {pair:nth} are the parents. Both children are moved by the same β = {beta} "
    "times the gap between the parents along each axis.",
    keep=(
        marks.rectangle("least", "most", "first", scale=0.3, fill=0.13, legend="± b × gap"),
        marks.dots("points[pair]", "chosen", labels="parent_names"),
        marks.arrow("points[pair]", "children", "first"),
        marks.dots("children", "candidate", labels="child_names", origin="points[pair]", scale=1.3),
    ),
    derive=_breed,
    event="Crossover",
)
FIRST_CHILD = StepKind(
    "breed",
    "The second child",
    "The first child has f = {f_first:value}. The second is evaluated next, and only the better "
    "of the two can join the swarm.",
)

_JOINS = (
    "The better child has {f_child:value}, and the worst particle {f_worst:value}. "
    "Will the child join?"
)
ADOPT = StepKind(
    "adopt",
    "The child joins the swarm",
    "The better child's {f_child:value} is better than the worst particle's {f_worst:value}, "
    "so that particle jumps to the child's place.",
    marks=(
        marks.arrow("dropped", "child", "accepted", dash=True, scale=0.5),
        marks.dots("dropped", "worst", label="worst"),
        marks.dots("child", "accepted", label="child"),
    ),
    derive=lambda v: {"dropped": v.before["points"][v.i], **relocated(v)},
    clears=True,
    ends_trial=True,
    ask=Ask(_JOINS, answer="Yes"),
)
DISCARD = StepKind(
    "adopt",
    "Both children are dropped",
    "The better child's {f_child:value} is no better than the worst particle's "
    "{f_worst:value}, so the swarm stays as it is.",
    marks=(marks.dots("points[i]", "worst", label="worst"), marks.dots("child", "rejected")),
    ends_trial=True,
    ask=Ask(_JOINS, answer="No"),
)

LAPLACE = variant(
    "pso-laplace",
    "PSO with Laplace crossover",
    LaplaceCrossoverSwarm,
    LaplaceOptions,
    code=lambda options: code(
        options,
        after_generation="then y, y′ ← two particles x, x′, each + β ⊗ |x − x′|  # breed\n"
        "    the better replaces the worst particle, if it beats it  # adopt",
    ),
)
