"""The strategies that can compete within differential evolution, by name."""

from functools import cache, partial
from typing import Any, NamedTuple

from stochopt.engine import option
from stochopt.methods.shared.crossover import CROSSOVERS, exponential_rate
from stochopt.methods.shared.differential import MUTATIONS
from stochopt.methods.shared.naming import read_name, spelling

SCALES = (0.5, 0.8)
TWELVE = ("b6", "e6")
FAMILIES = {f"{mutation}/{kind}": ("F", "CR") for mutation in MUTATIONS for kind in CROSSOVERS}


class Strategy(NamedTuple):
    mutation: str
    crossover: str
    F: float
    CR: float


@cache
def six_strategies(crossover: str, dim: int) -> list[Strategy]:
    """Two F by three CR. Exponential CRs take shares of the genes that split (1/d, 1) evenly."""
    middle = (1 / dim + 1) / 2
    shares = ((1 / dim + middle) / 2, middle, (middle + 1) / 2)
    rates = [0, 0.5, 1] if crossover == "bin" else [exponential_rate(p, dim) for p in shares]
    return [Strategy("randrl/1", crossover, F, CR) for F in SCALES for CR in rates]


def strategies(dim: int, names: tuple[str, ...] = TWELVE) -> list[Strategy]:
    found: list[Strategy] = []
    for name in names:
        if name in TWELVE:
            found += six_strategies("bin" if name == "b6" else "exp", dim)
        else:
            family, numbers = read_name(name, FAMILIES)
            mutation, crossover = family.rsplit("/", 1)
            found.append(Strategy(mutation, crossover, **numbers))
    return found


def strategies_option() -> Any:
    return option(
        TWELVE,
        "Strategies",
        "b6 and e6 are the six binomial and the six exponential ones. Type your own as "
        "mutation/crossover-F/CR, such as best/2/exp-0.6/0.9.",
        more=True,
        own=partial(spelling, FAMILIES),
    )


def describe(entered: list[Strategy]) -> list[tuple[str, str]]:
    """Each one's name and what it does. A name has the mutation only if they differ in that."""
    mixed = len({each.mutation for each in entered}) > 1
    described = []
    for mutation, kind, F, CR in entered:
        crossover = "binomial" if kind == "bin" else "exponential"
        does = f"F = {F:g}, and {crossover} crossover with CR = {round(CR, 3):g}"
        name = f"{kind} {F:g}/{round(CR, 2):g}"
        if mixed:
            name, does = f"{mutation.partition('-')[0]} {name}", f"{mutation} with {does}"
        described.append((name, f"uses {does}"))
    return described
