"""A run or two for each variant, in the order of the menu."""

from urllib.parse import urlencode

from stochopt.lessons.chapter import Preset

WEAK = {"rule": "inertia", "inertia": 0.4, "c1": 1.2, "c2": 1.2}
BOWL = {"function": "sphere", "evals": 400}


def in_the_lab(contender: str) -> str:
    """A sentence that links to an experiment against plain PSO."""
    settings = {"functions": "rastrigin", "dim": 10, "runs": 30, "evals": 20_000}
    query = urlencode({**settings, "contender": ["pso", contender]}, doseq=True)
    return f" [Compare them in ten dimensions](lab?{query})."


PRESETS = (
    Preset(
        "Everyone has a say",
        "Three bests pull at once, often against each other. In two dimensions plain PSO "
        "usually ends with the better value. The slow ring is to blame: set the topology to "
        "global, and that lead is gone." + in_the_lab("pso-fips"),
        {"method": "pso-fips"},
        "operator",
    ),
    Preset(
        "A tutor for each coordinate",
        "One particle has the right first coordinate and another the right second one. "
        "These six reach Schwefel's deepest dip more often than six of plain PSO.",
        {"method": "pso-clpso", "function": "schwefel", "population": 6, "evals": 800},
        "trial",
    ),
    Preset(
        "Following the crowd",
        "A fourth arrow leads towards a random particle. In two dimensions it hardly helps: "
        "six particles miss the deepest dip about as often as in plain PSO."
        + in_the_lab("pso-congregation"),
        {"method": "pso-congregation", "population": 6, "evals": 600},
        "operator",
    ),
    Preset(
        "Near and good",
        "A fourth arrow leads to n, which is built from two bests. It usually ends with a better "
        "value than plain PSO, but in two dimensions that arrow is not the cause: set c₃ to 0, "
        "and it does no worse.",
        {"method": "pso-fdr", **BOWL},
        "operator",
    ),
    Preset(
        "A ring that grows",
        "After ten generations the personal bests usually lie further apart than in plain "
        "PSO. Two dimensions hardly need that care." + in_the_lab("pso topology=growing-ring"),
        {"method": "pso", "topology": "growing-ring", "function": "himmelblau"},
    ),
    Preset(
        "Groups dealt again",
        "Trios search on their own, and are reshuffled every five generations. In two "
        "dimensions plain PSO usually ends with the better value."
        + in_the_lab("pso topology=regrouping group_size=3"),
        {"method": "pso", "topology": "regrouping", "group_size": 3, "population": 21},
    ),
    Preset(
        "Only the nearest",
        "The links are short, and are drawn anew in each generation. On this bowl it does no "
        "better than plain PSO.",
        {"method": "pso", "topology": "nearest", **BOWL},
    ),
    Preset(
        "Climbing a tree",
        "Jump to the next Rewiring: better particles rise towards the root, where they guide more "
        "of the swarm. On this bowl it does no better than plain PSO.",
        {"method": "pso", "topology": "tree", **BOWL},
    ),
    Preset(
        "A particle changes hands",
        "Every fifth generation the best of each swarm changes colour. On this bowl it does no "
        "better than plain PSO." + in_the_lab("pso-agents"),
        {"method": "pso-agents", **BOWL},
    ),
    Preset(
        "Bests keep their distance",
        "After 60 generations, neighbours on the ring usually still keep their bests in different "
        "dips. Set the threshold to 0, and in most runs they no longer do."
        + in_the_lab("pso-crowding"),
        {"method": "pso-crowding", "population": 10, "evals": 2000},
    ),
    Preset(
        "No room to collapse",
        "Collisions keep the outer particles moving. These six reach the deepest dip more "
        "often than six of plain PSO.",
        {"method": "pso-spatial", "population": 6, "evals": 800},
        "trial",
    ),
    Preset(
        "Some run the other way",
        "The marked particles flee from the best point, and so search the rest of the box. "
        "These six reach Schwefel's deepest dip more often than six of plain PSO.",
        {"method": "pso-loa", "function": "schwefel", "population": 6, "evals": 800},
    ),
    Preset(
        "Chaos opens a trap",
        "Four particles of plain PSO often end in a wrong dip. Here a stray coordinate "
        "keeps throwing one out, and they usually reach the deepest.",
        {"method": "pso-dissipative", "population": 4, "cx": 0.02, "evals": 1400, "seed": 11},
    ),
    Preset(
        "Devour and move on",
        "Each swarm lives for 15 generations, and then scouts leave its dip. It usually reaches "
        "the deepest. One swarm that lives for the whole run does so far less often."
        + in_the_lab("pso-locust"),
        {"method": "pso-locust", "population": 5, "scouts": 50, "lifetime": 15, "evals": 800},
    ),
    Preset(
        "An ellipse releases a swarm",
        "The sample closes in before any particle flies. On a bowl it usually ends with a better "
        "value than plain PSO, or than it does itself with no rounds." + in_the_lab("pso-umda"),
        {"method": "pso-umda", **BOWL},
        "operator",
    ),
    Preset(
        "Onlookers hop between dips",
        "A probe changes one coordinate by a share of the gap between two bests, which is often a "
        "whole dip. It reaches the deepest more often than plain PSO." + in_the_lab("pso-abc"),
        {"method": "pso-abc", "evals": 800},
        "trial",
    ),
    Preset(
        "Passing the baton",
        "Halfway through, the personal bests become chromosomes, and mutations strike out along "
        "the axes. In two dimensions it does no better than plain PSO." + in_the_lab("pso-relay"),
        {"method": "pso-relay", "evals": 800},
    ),
    Preset(
        "Two particles are enough",
        "With these weak weights, two particles of plain PSO usually stall on the slope of "
        "a bowl. Here the leader keeps looking around, and usually finds the optimum.",
        {"method": "pso-gc", "function": "sphere", "population": 2, "evals": 400, **WEAK},
        "trial",
    ),
    Preset(
        "Polish the best",
        "The swarm picks the dip, and probes along the axes find its floor. That usually "
        "finds the optimum within a budget that is too small for plain PSO.",
        {"method": "pso-pattern", "function": "ackley", "evals": 800},
        "trial",
    ),
    Preset(
        "Half stay close to the best",
        "Every other move lands in a small box round g. On this bowl it usually gets a hundred "
        "times closer to the optimal value than plain PSO. The Overview shows that this does not "
        "last in six dimensions.",
        {"method": "pso-balanced", **BOWL},
        "trial",
    ),
    Preset(
        "Half the swarm jumps",
        "After each generation the losers land on the winners. It usually ends with a better "
        "value than plain PSO.",
        {"method": "pso-selection", **BOWL},
    ),
    Preset(
        "One axis at a time",
        "Two swarms slide along the arms of a cross through b. Rastrigin's dips lie in rows along "
        "the axes, so it reaches the deepest more often than plain PSO.",
        {"method": "pso-cooperative", "evals": 800},
    ),
    Preset(
        "A cross in a valley",
        "This valley runs across the axes, so either arm leads up its walls. Plain PSO usually "
        "ends with the better value.",
        {"method": "pso-cooperative", "function": "rosenbrock", "evals": 800},
    ),
    Preset(
        "Differences follow the valley",
        "The personal bests line the valley, so their differences point along it. It usually "
        "finds the optimum within a budget that is too small for plain PSO.",
        {"method": "pso-de", "function": "rosenbrock", "evals": 1000},
    ),
    Preset(
        "Halfway between two memories",
        "Every fifth generation all restart between two personal bests. In a bowl such a "
        "point is a good one, so it usually ends with a better value than plain PSO."
        + in_the_lab("pso-pbest-crossover cross_every=5"),
        {"method": "pso-pbest-crossover", "function": "sphere", "evals": 1000},
        "trial",
    ),
    Preset(
        "A child for the worst",
        "After each generation a child of two particles can replace the worst one. That "
        "reins in stragglers: the swarm usually ends narrower than in plain PSO."
        + in_the_lab("pso-laplace"),
        {"method": "pso-laplace", "function": "sphere", "population": 10, "evals": 500},
        "trial",
    ),
    Preset(
        "Children replace their parents",
        "Each pair of children lies between its parents, whose memories are lost. On this bowl it "
        "does no better than plain PSO.",
        {"method": "pso-breeding", **BOWL},
        "trial",
    ),
    Preset(
        "Explore first, agree later",
        "The two weights trade places while the inertia falls. It usually ends with a better "
        "value than plain PSO, but here the trade is not the cause: a falling inertia with "
        "c₁ = c₂ = 1.5 does about as well.",
        {"method": "pso-tvac"},
    ),
    Preset(
        "No inertia, but restarts",
        "The hierarchical form gathers fast, and restarts any particle that has stopped. "
        "It usually finds the optimum within a budget that is too small for plain PSO.",
        {"method": "pso-tvac", "form": "hierarchical", "evals": 800},
    ),
    Preset(
        "Nothing to tune",
        "No inertia and no weights. On a smooth bowl it usually gets a thousand times closer "
        "to the optimal value than plain PSO.",
        {"method": "pso-gaussian", "function": "sphere", "evals": 400},
        "trial",
    ),
    Preset(
        "A shrinking cloud",
        "No velocity at all: each particle lands near the midpoint of p and g. On a bowl it "
        "usually gets a hundred times closer to the optimal value than plain PSO.",
        {"method": "pso-gaussian", "form": "midpoint", **BOWL},
        "trial",
    ),
    Preset(
        "Bad weights mend themselves",
        "Four particles start with weights that are far too weak, and usually find the optimum "
        "all the same. Set the mutation to 0, and they usually stall.",
        {
            "method": "pso-epso",
            **BOWL,
            "evals": 600,
            "population": 4,
            "first_w": 0.1,
            "first_c": 0.5,
        },
        "trial",
    ),
    Preset(
        "A whole run for each dot",
        "The chart shows the settings tried. The setting that wins here usually beats plain "
        "PSO on fresh runs of that length. That is partly luck: with seed 4 the winner usually "
        "loses.",
        {"method": "pso-dual"},
    ),
    Preset(
        "Births and deaths",
        "Jump to the next Adaptation. A removal makes the next removal harder, and a birth the "
        "next birth. The swarm usually ends within one particle of the ten that it began with, "
        "here and on a bowl.",
        {"method": "pso-adaptive", "evals": 600},
    ),
    Preset(
        "A swarm finds its own size",
        "Stuck tribes found new ones. Among these dips it usually ends with six particles or "
        "more; on the sphere, with four at most.",
        {"method": "pso-tribes", "evals": 600},
    ),
    Preset(
        "All four minima",
        "Each minimum found is turned into a peak, and the swarm starts again. It collects "
        "all four in at least nine runs out of ten. Plain PSO usually pins down one.",
        {"method": "pso-deflection"},
    ),
    Preset(
        "Stretching away the traps",
        "After each stop only better places stay low, and the swarm starts again. Four "
        "particles reach the deepest dip more often than four of plain PSO. The fresh starts "
        "earn that, not the stretching: with deflection they reach it more often still.",
        {
            "method": "pso-deflection",
            "technique": "stretching",
            "function": "schwefel",
            "population": 4,
            "minima": None,
            "precision": 0.003,
            "evals": 1400,
        },
    ),
)
