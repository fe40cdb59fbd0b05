"""Agent-based PSO (Lorion, Bogon, Timm and Drobnik 2009): separate swarms trade particles."""

import numpy as np

from stochopt.engine import Part, Scope, StepKind, marks, option
from stochopt.methods.pso.core.options import RuleOptions, borrowed
from stochopt.methods.pso.core.steps import code
from stochopt.methods.pso.core.topology import NETWORK_CHART, Network, network
from stochopt.methods.pso.pso import Swarm, variant


class AgentOptions(RuleOptions):
    group_size: int = borrowed("group_size", label="Size of a swarm", only={}, more=False)
    trade_every: int = option(
        20, "Trade every", "The generations between two trades.", low=1, slider=(1, 100, 1)
    )


class AgentSwarms(Swarm[AgentOptions]):
    """The one swarm becomes separate groups, which now and then pass their best particle on."""

    def prepare(self) -> None:
        self.plain = self.plain.model_copy(update={"topology": "groups"})
        self.network = Network(self.plain, self.box, self.dice)

    def after_generation(self) -> Part[None]:
        links = self.network
        firsts = links.order[: self.size // links.span * links.span : links.span]
        if (self.generation + 1) % self.options.trade_every or len(firsts) < 2:
            return
        swarms = [links.neighbours[first] for first in firsts]
        sold = np.array([members[self.f_bests[members].argmin()] for members in swarms])
        yield OFFER(sold=sold)
        # The groups are cut from `order`. There, each best takes the place of the next swarm's.
        links.order = links.order.copy()
        links.order[links.order.argsort()[sold]] = np.roll(sold, 1)
        yield TRADE(**links.relink())


# How the search is shown

_SOLD = marks.dots("bests[sold]", "chosen", group="sold_group", legend="traded")


def _owners(v: Scope) -> dict[str, object]:
    return {"sold_group": v.group[v.sold], "flying": False, "focus": np.arange(len(v.points))}


def _traded(v: Scope) -> dict[str, object]:
    links = network(v)
    v.group = links["group"]
    return {**links, **_owners(v)}


OFFER = StepKind(
    "trade",
    "Each swarm offers its best",
    "For {trade_every} generations no news has passed between the swarms. "
    "Now each puts up the particle with its best memory.",
    marks=(_SOLD,),
    derive=_owners,
    event="Trade",
)
TRADE = StepKind(
    "trade",
    "The particles change hands",
    "Each joins the next swarm and takes on its colour, but keeps its place and its memory. "
    "If that memory is the best there, the new swarm will follow it.",
    marks=(
        marks.line(
            "bests[link_from]", "bests[link_to]", scale=0.5, opacity=0.6, group="link_group"
        ),
        _SOLD,
    ),
    derive=_traded,
    panel=NETWORK_CHART,
    ends_trial=True,
)

AGENTS = variant(
    "pso-agents",
    "Swarms that trade",
    AgentSwarms,
    AgentOptions,
    code=lambda options: code(
        options,
        listen="    g ← the best p in its own swarm  # listen",
        after_generation="then, if due: each swarm passes its best to the next  # trade",
    ),
)
