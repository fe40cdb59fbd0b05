"""Methods that choose their own heuristics and parameters while they search."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

RIVALS = ("refl-worst-2", "de-rand-0.9", "esbest-pop-0.2", "blind")

CHAPTER = Chapter(
    "competing_strategies",
    "Competing strategies",
    "No heuristic is best everywhere, so let them compete and back whichever is winning.",
    thumbnail=Thumbnail({"evals": 100}, 325),
    methods=("crs-competing", "crs-alternating", "crs4hc", "b6e6rl", "jde", "l-shade"),
    defaults={"function": "rastrigin", "evals": 2000, "seed": 26},
    method_defaults={
        "crs-competing": {"heuristics": RIVALS, "delta": 0.025, "prior": 1},
        "crs-alternating": {"heuristics": RIVALS},
    },
    presets=(
        Preset(
            "Each landscape has its winner",
            "In this valley reflection usually earns the most credit. Change the landscape: on "
            "Rastrigin DE usually does, and on the sphere mutating the best.",
            {"function": "rosenbrock", "delta": 0, "prior": 5, "seed": 4},
        ),
        Preset(
            "A loser gets another chance",
            "Blind sampling soon stops succeeding, and its chance sinks to δ again and again. "
            "Usually it sets off most of the resets.",
            {"function": "sphere", "delta": 0.05},
        ),
        Preset(
            "Success breeds success",
            "Without resets a lucky heuristic gets more trials, and so more credit. "
            "Reroll the seed: each of these three wins some runs.",
            {
                "function": "himmelblau",
                "heuristics": ("refl-worst-2", "de-rand-0.5", "de-best-0.5"),
                "delta": 0,
                "prior": 0.5,
            },
        ),
        Preset(
            "Better in company",
            "Alone, de-rand-0.5 stalls in the valley in about half of its runs. Add refl-worst-2 "
            "to the heuristics, and the pair usually finds the optimum. So does refl-worst-2 "
            "alone, but with the pair you need not know which one suits.",
            {
                "method": "crs-alternating",
                "function": "rosenbrock",
                "heuristics": "de-rand-0.5",
                "seed": 2,
            },
        ),
        Preset(
            "The valley picks its crossover",
            "Steps along an axis fail here, so a strategy with CR = 1 usually has the most "
            "successes of all. On Rastrigin, CR = 0 usually succeeds more often than CR = 1.",
            {"method": "b6e6rl", "function": "rosenbrock"},
        ),
        Preset(
            "CR evolves",
            "CR starts at random. In the valley its mean usually climbs above 0.6, while on "
            "Rastrigin it usually stays below.",
            {"method": "jde", "function": "rosenbrock", "start": "random", "evals": 3000},
        ),
        Preset(
            "Many to explore, few to finish",
            "L-SHADE starts with 36 members and plans to end with 4. It usually finds the optimum. "
            "Without shrinking, the budget usually runs out first.",
            {"method": "l-shade", "evals": 1500},
        ),
        Preset(
            "A memory of what won",
            "In this slanted valley the remembered CR usually climbs above 0.7. On Rastrigin it "
            "usually spends most of the run below 0.6.",
            {"method": "l-shade", "function": "rosenbrock", "evals": 1500},
        ),
        Preset(
            "Strategies of your own",
            "Only CR = 0 and CR = 1 compete. Alone, the first usually fails in this valley, and "
            "on Rastrigin the second is slower on average than the pair, which usually solves "
            "both. Type others under More.",
            {
                "method": "b6e6rl",
                "function": "rosenbrock",
                "strategies": "rand/1/bin-0.8/0,rand/1/bin-0.8/1",
            },
        ),
        Preset(
            "Sure to escape, in the end",
            "Four members soon gather, and the run does not stop. Blind sampling goes on, and "
            "usually finds the deepest dip. Remove it, and they usually stay in a wrong one.",
            {
                "function": "schwefel",
                "heuristics": "refl-worst-2,blind",
                "population": 4,
                "delta": 0.2,
                "tol": "none",
                "evals": 4000,
            },
        ),
    ),
    challenge=Challenge(
        "Pick competitors that solve Rosenbrock in 90% of runs within 420 evaluations.",
        {"method": "crs-competing", "function": "rosenbrock", "evals": 420},
        "Watch who wins on this landscape, and spare the others their turns. "
        "Then try fewer members.",
    ),
)
