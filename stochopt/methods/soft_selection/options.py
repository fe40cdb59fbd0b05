"""The options of soft selection. Every length is a share of the box's side."""

from typing import Any

from stochopt.engine import Options, option, population_option, share_option


def _length(default: float, label: str, help: str, more: bool = True) -> Any:
    help += " As a share of the box."
    return option(default, label, help, low=1e-6, high=1, slider=(0.005, 0.2, 0.005), more=more)


class EsssOptions(Options):
    population: int = population_option(20, low=1)
    sigma: float = _length(
        0.02, "Mutation σ, share of the box", "The standard deviation of a step.", more=False
    )
    max_step: float = _length(
        0.02, "Longest step, share of the box", "Longer ones are cut, per axis.", more=False
    )


class ErosionOptions(EsssOptions):
    window: int = option(
        10,
        "Trap test's window",
        "The best fitness is compared with that this many generations ago.",
        low=1,
        high=10_000,
        slider=(1, 50, 1),
    )
    stagnation: float = share_option(
        0.05,
        "Trap test's band",
        "The population is trapped if the two differ by no more than this share.",
        slider=(0, 0.5, 0.01),
        more=True,
    )
    cluster: float = _length(
        0.03, "Cluster size", "Crunch splits a group until its deviation is below this."
    )
    min_deviation: float = _length(0.04, "Narrowest Gaussian", "Its least deviation on any axis.")
