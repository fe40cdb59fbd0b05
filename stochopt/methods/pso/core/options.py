"""The options of a particle swarm, and how a variant shares them."""

from typing import Any, Literal

from stochopt.engine import Options, Problem, option, population_option
from stochopt.engine.options import option_of
from stochopt.methods.shared.walls import Wall, wall_option

_MOST_NEAREST = 2000
"""Nearness compares every pair of particles in every generation."""

Topology = Literal[
    "global",
    "groups",
    "ring",
    "wheel",
    "von-neumann",
    "pyramid",
    "random",
    "growing-ring",
    "regrouping",
    "nearest",
    "tree",
]
IN_GROUPS = ("groups", "regrouping")
Response = Literal["none", "forget", "refresh", "scatter"]


def pull_option(default: float, label: str, help: str) -> Any:
    return option(default, label, help, low=0, high=1e6, slider=(0, 4, 0.05))


class PsoOptions(Options):
    population: int = population_option(20)
    rule: Literal["constriction", "inertia"] = option(
        "constriction",
        "Velocity rule",
        "Constriction damps the whole velocity by a factor χ that follows from c₁ + c₂. "
        "Inertia damps only the old velocity, by a weight w of your choice.",
    )
    schedule: Literal["constant", "falling", "random"] = option(
        "constant",
        "Schedule of w",
        "Constant, falling from 0.9 to 0.4 over T generations, or drawn from [0.5, 1) in each.",
        only={"rule": "inertia"},
        more=True,
    )
    inertia: float = option(
        0.8,
        "Inertia w",
        "The share of its velocity that a particle keeps.",
        low=-1,
        high=2,
        slider=(0, 1.2, 0.05),
        only={"rule": "inertia", "schedule": "constant"},
    )
    c1: float = pull_option(2.05, "Cognitive weight c₁", "The pull to the particle's own best.")
    c2: float = pull_option(2.05, "Social weight c₂", "The pull to its neighbours' best.")
    kappa: float = option(
        1.0,
        "Constriction's κ",
        "Multiplies χ. The smaller it is, the sooner the swarm comes to rest.",
        above=0,
        high=2,
        slider=(0.1, 1.2, 0.05),
        only={"rule": "constriction"},
        more=True,
    )
    topology: Topology = option("global", "Topology", "Whose bests a particle hears.")
    group_size: int = option(
        5,
        "Group size",
        "The last group also takes the particles that are left over.",
        low=1,
        slider=(1, 20, 1),
        only={"topology": IN_GROUPS},
        more=True,
    )
    regroup_every: int = option(
        5,
        "Regroup every",
        "The generations between two shuffles of the groups.",
        low=1,
        slider=(1, 30, 1),
        only={"topology": "regrouping"},
        more=True,
    )
    degree: int = option(
        4,
        "Children of a node",
        "The more there are, the flatter the tree, and the faster news travels.",
        low=1,
        high=1e6,
        slider=(1, 10, 1),
        only={"topology": "tree"},
        more=True,
    )
    update: Literal["immediate", "synchronous"] = option(
        "immediate",
        "Update",
        "Whether the others hear of a new best at once, or in the next generation.",
        more=True,
    )
    vmax: float | None = option(
        None,
        "Speed limit",
        "The longest step along an axis, as a share of the box; or none.",
        above=0,
        high=1e6,
        more=True,
    )
    intervals: float | None = option(
        None,
        "Shrinking speed limit K",
        "No step along an axis is longer than the swarm's present extent on it divided by K; "
        "or none.",
        low=1e-6,
        high=1e6,
        more=True,
    )
    wall: Wall = wall_option()
    horizon: int | None = option(
        None,
        "Length of schedules T",
        "The generations over which a schedule runs, such as a falling w or a growing ring. "
        "With none, it is the budget divided by N.",
        low=1,
        high=1e12,
        more=True,
    )
    on_change: Response = option(
        "none",
        "On a change",
        "For a landscape that moves. Forget sets p ← x, refresh evaluates every p again, and "
        "scatter also restarts the worse half. Looking out costs one evaluation a generation.",
        more=True,
    )

    def check(self, problem: Problem) -> None:
        if self.rule == "constriction" and self.c1 + self.c2 <= 4:
            raise ValueError(
                f"Constriction needs c1 + c2 above 4, not {self.c1 + self.c2:g}. "
                "For weaker pulls, set rule to inertia."
            )
        if self.topology == "nearest" and self.population > _MOST_NEAREST:
            raise ValueError(f"With topology=nearest, population is at most {_MOST_NEAREST:,}.")

    def idle(self, problem: Problem) -> dict[str, str]:
        # `only` cannot say that any one of several switches will do.
        warnings, schedules = super().idle(problem), self._schedules()
        if self.horizon is not None and not any(schedules.values()):
            needed = ", or ".join(schedules)
            warnings["horizon"] = f"horizon has no effect without a schedule: it needs {needed}."
        return warnings

    def _schedules(self) -> dict[str, bool]:
        """The settings under which something runs over T generations, and whether each holds."""
        falls = self.rule == "inertia" and self.schedule == "falling"
        return {
            "rule=inertia and schedule=falling": falls,
            "topology=growing-ring or nearest": self.topology in ("growing-ring", "nearest"),
        }


def borrowed(name: str, **changes: Any) -> Any:
    """A copy of an option of plain PSO. It is listed under "more", unless `changes` say not."""
    return option_of(PsoOptions, name, **{"more": True, **changes})


class VariantOptions(PsoOptions):
    """For a variant that keeps the velocity rule. Only its own options are listed first."""

    rule: Literal["constriction", "inertia"] = borrowed("rule")
    inertia: float = borrowed("inertia")
    c1: float = borrowed("c1")
    c2: float = borrowed("c2")
    topology: Topology = borrowed("topology")


class SwarmOptions(Options):
    """For a variant with a velocity rule of its own."""

    population: int = population_option(20)
    update: Literal["immediate", "synchronous"] = borrowed("update")
    vmax: float | None = borrowed("vmax")
    wall: Wall = borrowed("wall")
    on_change: Response = borrowed("on_change")


class RuleOptions(Options):
    """For a variant that keeps the velocity rule, but has its own topology and update order."""

    population: int = population_option(20)
    rule: Literal["constriction", "inertia"] = borrowed("rule")
    inertia: float = borrowed("inertia", only={"rule": "inertia"})
    c1: float = borrowed("c1")
    c2: float = borrowed("c2")
    vmax: float | None = borrowed("vmax")
    wall: Wall = borrowed("wall")

    def check(self, problem: Problem) -> None:
        as_plain(self).check(problem)


def as_plain(options: Options) -> PsoOptions:
    """The options that a variant shares with plain PSO, and defaults for the rest.

    One that has no `rule` gets the inertia rule, which takes its weights as they come.
    """
    specs = PsoOptions.specs()
    shared = {name: value for name, value in options if name in specs}
    return PsoOptions.model_construct(**{"rule": "inertia", **shared})
