"""Discrete search: strings of bits, and round trips."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

_ONEMAX = {"function": "onemax", "dim": 40}
_TRAPS = {"function": "trap", "dim": 30, "block": 6}

CHAPTER = Chapter(
    "discrete_search",
    "Discrete search",
    "Pack a knapsack or order a trip, where there is no halfway and too much to try.",
    thumbnail=Thumbnail({"evals": 120}),
    methods=(
        *("pso-binary", "pso-boolean", "pso-clonal", "pso-choices", "pso-swap"),
        *("ga", "sa", "blind"),
    ),
    baseline="aco",
    defaults={"function": "knapsack", "evals": 900},
    method_defaults={"pso-binary": {"vmax": 3}, "pso-swap": {"function": "circle", "evals": 1800}},
    presets=(
        Preset(
            "Inertia that forgets",
            "With w = 0.7, a bit on which all agree is not pulled, so its chance drifts back to ½. "
            "Even OneMax goes unsolved. With w = 1 it is usually solved.",
            {**_ONEMAX, "inertia": 0.7},
        ),
        Preset(
            "Deception",
            "In a block, every further 0 scores better, yet six 1s score best. Most blocks of the "
            "best string usually end as all 0s, as far from the optimum as they can be.",
            _TRAPS,
        ),
        Preset(
            "A bit lost for good",
            "With no random flips, a bit on which the whole swarm agrees stays so, right or wrong. "
            "Look for faint columns. One random flip usually solves it.",
            {"method": "pso-boolean", **_ONEMAX, "mutations": 0},
        ),
        Preset(
            "A formula as printed",
            "a ⊕ b erases every 1 on which the copies agree, and the swarm fades. The mended rule "
            "usually solves it.",
            {"method": "pso-clonal", **_ONEMAX, "join": "printed"},
        ),
        Preset(
            "Never quite sure",
            "No weight falls below 0.2, so even a settled bit is wrong one time in six, and forty "
            "are hardly ever right together. With 0.01 it is usually solved.",
            {"method": "pso-choices", **_ONEMAX, "floor": 0.2},
        ),
        Preset(
            "Too cold to unpack",
            "In a full knapsack every flip is a loss: it drops an item, or overloads. This cold "
            "walk stays where it first got stuck. With a heat of 1 it usually ends better.",
            {"method": "sa", "heat": 0.02},
        ),
        Preset(
            "Swaps alone",
            "Swaps only lead towards p and g, so the swarm soon agrees on a tangle. With "
            "reversals, its trip is usually less than half as long.",
            {"method": "pso-swap", "reversal": 0},
        ),
        Preset(
            "Untangling a trip",
            "A reversal exchanges two edges, and can undo a crossing. As the walk cools, it "
            "usually comes within 10% of the shortest trip.",
            {"method": "sa", "function": "random", "evals": 2000},
        ),
    ),
    challenge=Challenge(
        "Make the genetic algorithm solve four traps of four bits in 8 of 10 runs, within 2,500 "
        "evaluations.",
        {"method": "ga", "function": "trap", "dim": 16, "block": 4, "evals": 2500},
        "Mutation will not find a block of 1s. It has to be there from the start, and crossover "
        "has to pass it on whole.",
        runs=10,
        needed=(8, 10),
    ),
)
