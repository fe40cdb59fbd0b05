"""How ants build their routes: all at once, an edge at a time, each by its own roulette."""

from math import sqrt

import numpy as np

from stochopt.engine import Array, Ask, Chart, Dice, Either, Indices, Part, Scope, StepKind, marks
from stochopt.engine.spaces.graph import Graph

STEPS_SHOWN = 32


def build_routes(
    graph: Graph, weights: Array, dice: Dice, ants: int, restarts: int
) -> Part[Indices]:
    """A route per ant. One that is still stuck after its restarts hands in an unfinished walk."""
    routes = yield from walk(graph, weights, dice, ants, STEPS_SHOWN)
    for attempt in range(restarts):
        stuck = np.flatnonzero(~graph.completed(routes))
        if not len(stuck):
            break
        if stuck[0] == 0:
            yield DEAD_END(walked=routes[0], attempt=attempt + 1)
        routes[stuck] = yield from walk(graph, weights, dice, len(stuck))
    return routes


def walk(graph: Graph, weights: Array, dice: Dice, ants: int, shown: int = 0) -> Part[Indices]:
    """One attempt by each ant. The picture shows the first ant's first `shown` choices."""
    each = np.arange(ants)
    if graph.round_trip:
        here = goals = dice.rng.integers(graph.size, size=ants)
    else:
        here, goals = np.full(ants, graph.start), np.full(ants, graph.goal)
    routes = np.empty((ants, graph.dim), dtype=np.intp)
    routes[:, 0] = here
    open_nodes = np.ones((ants, graph.size))
    open_nodes[each, goals] = 0
    moving = np.ones(ants, dtype=bool)
    for step in range(1, graph.dim):
        open_nodes[each, here] = 0
        if step == graph.fewest_steps:
            open_nodes[each, goals] = 1
        chances = weights[here] * open_nodes
        # Each ant spins its own roulette over the open edges.
        wheels, pointers = chances.cumsum(axis=1), dice.rng.random(ants)
        moving &= wheels[:, -1] > 0
        chosen = (wheels > (pointers * wheels[:, -1])[:, None]).argmax(axis=1)
        if step <= shown and moving[0]:
            yield from show_choice(routes[0, :step], chances[0], pointers[0], chosen[0])
        routes[:, step] = here = np.where(moving, chosen, here)
        moving &= here != goals
        if not moving.any():
            routes[:, step:] = here[:, None]
            break
    return routes


# How a walk is shown

_COLOURS = (0, 2, 3, 9, 10)
"""Of the groups, those unlike the ant's orange and the pheromone's violet."""
_MOST_OFFERED = len(_COLOURS)
_MOST_SPELT_OUT = 60


def show_choice(walked: Indices, chances: Array, pointer: float, chosen: int) -> Part[None]:
    if np.count_nonzero(chances) == 1:
        yield ONLY_WAY(walked=walked, chosen=chosen)
    else:
        yield WEIGH(walked=walked, _chances=chances)
        # Edges of the same length can differ by rounding.
        likeliest = chances[chosen] >= (1 - 1e-9) * chances.max()
        yield SPIN(likeliest=likeliest, chosen=chosen, _pointer=pointer)


def _percent(share: float) -> str:
    return "<1%" if share < 0.005 else ">99%" if share >= 0.995 else f"{share:.0%}"


def _offer(v: Scope) -> dict[str, object]:
    """The likeliest edges get a sector each, and those between them a grey one together."""
    shares, here = v._chances / v._chances.sum(), v.walked.item(-1)
    ways, share_of = np.count_nonzero(shares), shares.tolist()
    ranked = (-shares).argsort(kind="stable")[:_MOST_OFFERED].tolist()
    least = 0.005 if ways > _MOST_OFFERED else 0
    nodes = [node for node in ranked if share_of[node] > least] or ranked
    cuts = sorted({0, *nodes, *[node + 1 for node in nodes]} - {len(shares)})
    sizes = np.add.reduceat(shares, cuts).tolist()
    colours = dict(zip(nodes, _COLOURS, strict=False))
    sectors = [(cut, size) for cut, size in zip(cuts, sizes, strict=True) if size > 0]
    percents = [_percent(share_of[node]) for node in nodes]
    return {
        "here": here,
        "ways": ways,
        "offered": nodes,
        "colours": list(colours.values()),
        "widths": [round(8 * sqrt(share_of[node])) / 8 for node in nodes],
        "percents": percents,
        "favourite": nodes[0],
        "chance": percents[0],
        "tau": v._pheromone.item(here, nodes[0]),
        "cost": v._graph.costs.item(here, nodes[0]),
        "sectors": np.array([size for _, size in sectors], dtype=np.float32),
        "sector_names": [v.names[cut] if cut in colours else "" for cut, _ in sectors],
        "sector_colours": [colours.get(cut, -1) for cut, _ in sectors],
        "pointer": np.nan,
    }


def _spin(v: Scope) -> dict[str, object]:
    chance = _percent(v._chances[v.chosen] / v._chances.sum())
    return {"chance": chance, "pointer": v._pointer}


def _describe(v: Scope) -> dict[str, object]:
    """The route in words, if it is short."""
    nodes = v.trial[np.diff(v.trial, prepend=-1) != 0] if v._graph.size <= 12 else ()
    way = "–".join(v.names[node] for node in nodes)
    return {"way": f"The route {way}" if 0 < len(way) <= _MOST_SPELT_OUT else "The route"}


def _record(v: Scope) -> dict[str, object]:
    return {"f_beaten": v.f_record, "f_record": v.f_trial, "routed": True, **_describe(v)}


BEST_ROUTE = marks.path(
    "places[best]",
    "best",
    weight="boldness",
    scale=2.3,
    opacity=0.55,
    when="routed",
    legend="best route so far",
)
_WALKED = marks.path("places[walked]", "trial", scale=1.5, legend="the ant's route")
_TAKEN = marks.arrow("places[here]", "places[chosen]", "trial", scale=1.5)
_ANT = marks.dots("places[chosen]", "trial", scale=1.2, origin="places[here]", legend="ant")
_SECTORS = marks.wheel("sectors", "pointer", "past", labels="sector_names", group="sector_colours")
_WHEEL = Chart("The roulette at {names[here]}", (_SECTORS,), x="", axes=False)

WEIGH = StepKind(
    "weigh",
    "Ant 1 weighs its options",
    "At {names[here]} it has {ways} open edges. None has a larger τᵅ ηᵝ than the one to "
    "{names[favourite]}, with τ = {tau} and cost {cost}. Its share of the sum is {chance}.",
    marks=(
        _WALKED,
        marks.arrow("places[here]", "places[offered]", group="colours", weight="widths", scale=2.2),
        marks.text("places[offered]", labels="percents", group="colours"),
        marks.text("places[offered]", labels="names[offered]", when="!named"),
        marks.dots("places[here]", "trial", scale=1.2, legend="ant"),
    ),
    panel=_WHEEL,
    derive=_offer,
)
_LIKELIEST = "Will the ant take its likeliest edge?"
SPIN = Either(
    "likeliest",
    StepKind(
        "choose",
        "Ant 1 explores",
        "The roulette stops on {names[chosen]}, whose chance was {chance}, and not on the "
        "favourite, {names[favourite]}. This is how new routes get tried.",
        marks=(_WALKED, _TAKEN, _ANT),
        derive=_spin,
        event="An unlikely choice",
        ask=Ask(_LIKELIEST, answer="No"),
    ),
    StepKind(
        "choose",
        "Ant 1 takes the likeliest edge",
        "The roulette stops on {names[chosen]}, whose chance was {chance}.",
        marks=(_WALKED, _TAKEN, _ANT),
        derive=_spin,
        ask=Ask(_LIKELIEST, answer="Yes"),
    ),
)
ONLY_WAY = StepKind(
    "choose",
    "Ant 1 has no choice",
    "From {names[here]}, only the edge to {names[chosen]} is open.",
    marks=(_WALKED, _TAKEN, _ANT),
    derive=lambda v: {"here": v.walked[-1]},
    clears=True,
)
DEAD_END = StepKind(
    "stuck",
    "Ant 1 is stuck",
    "Attempt {attempt} ends at {names[here]}: each edge from there leads to a node that the ant "
    "has visited, or may not enter yet. It starts again.",
    marks=(_WALKED, marks.dots("places[here]", "rejected", scale=1.3, legend="dead end")),
    derive=lambda v: {"here": v.walked[-1]},
    clears=True,
    event="A dead end",
)

_ROUTE = marks.path("places[trial]", "trial", scale=0.8, legend="the ant's route")
_ARRIVES = "Ant {i:nth} of {rows} arrives"
_BEATS = "Will this ant find a new best route?"
_GIVES_UP = StepKind(
    "stuck",
    "Ant {i:nth} of {rows} gives up",
    "It is stuck at {names[here]} with none of its {restarts} restarts left. The tour counts, "
    "but leaves no pheromone.",
    marks=(_ROUTE, marks.dots("places[here]", "rejected", scale=1.3, legend="dead end")),
    derive=lambda v: {"here": v.trial[-1]},
    clears=True,
    ends_trial=True,
    event="An ant gives up",
)
_NO_BETTER = StepKind(
    "arrive",
    _ARRIVES,
    "{way} is complete. Its length {f_trial:value} is no better than the best so far, "
    "{f_best:value}.",
    marks=(_ROUTE,),
    derive=_describe,
    clears=True,
    ends_trial=True,
    ask=Ask(_BEATS, answer="No"),
)
_NEW_BEST = (marks.path("places[trial]", "accepted", legend="new best route"),)
_FIRST = StepKind(
    "arrive",
    _ARRIVES,
    "{way} is complete, with length {f_trial:value}. It is the first, and so the best so far.",
    marks=_NEW_BEST,
    derive=_record,
    clears=True,
    ends_trial=True,
)
_BETTER = StepKind(
    "arrive",
    "Ant {i:nth} of {rows} finds a new best route",
    "{way} is complete. Its length {f_trial:value} is better than the best so far, "
    "{f_beaten:value}.",
    marks=_NEW_BEST,
    derive=_record,
    clears=True,
    ends_trial=True,
    event="A new best route",
    ask=Ask(_BEATS, answer="Yes"),
)
ARRIVE = Either(
    "arrived", _GIVES_UP, Either("improved", _NO_BETTER, Either("routed", _FIRST, _BETTER))
)
