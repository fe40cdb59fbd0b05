"""The options of the genetic algorithm."""

from typing import Literal

from stochopt.engine import Options, Problem, option, population_option, share_option
from stochopt.engine.options import MAX_POPULATION, need_population


class GaOptions(Options):
    population: int = population_option()
    encoding: Literal["gray", "binary", "float32"] = option(
        "gray",
        "Encoding",
        "A gene numbers the lines of a grid, in Gray code or in binary, or is the coordinate's "
        "own 32-bit floating-point pattern.",
    )
    bits: int = option(
        20,
        "Bits per gene",
        "The grid has 2 to this power lines across each coordinate.",
        low=3,
        high=48,
        slider=(3, 24, 1),
        only={"encoding": ("gray", "binary")},
        more=True,
    )
    selection: Literal["tournament", "roulette", "truncation"] = option(
        "tournament",
        "Selection",
        "The best of a few drawn at random; a chance in proportion to fitness; or any of the best.",
    )
    contestants: int = option(
        2,
        "Contestants",
        "The size of a tournament. The larger it is, the more the best members are favoured.",
        low=1,
        high=MAX_POPULATION,
        slider=(1, 8, 1),
        only={"selection": "tournament"},
        more=True,
    )
    share: float = option(
        0.5,
        "Share that may breed",
        "Truncation draws the parents from this best part of the population.",
        above=0,
        high=1,
        slider=(0.05, 1, 0.05),
        only={"selection": "truncation"},
        more=True,
    )
    pool: int = option(
        0,
        "Mating pool",
        "Select this many members first, and draw all parents from them. With 0, each parent is "
        "selected afresh.",
        low=0,
        high=MAX_POPULATION,
        slider=(0, 100, 1),
        more=True,
        members=True,
    )
    crossover: Literal["two-point", "one-point", "uniform", "k-point"] = option(
        "two-point",
        "Crossover",
        "The parents swap the bits between two cuts, those after one cut, each bit by chance, "
        "or every second piece between k cuts.",
    )
    cuts: int = option(
        3,
        "Cuts k",
        "At each cut, a child goes over to its other parent.",
        low=1,
        high=100,
        slider=(1, 12, 1),
        only={"crossover": "k-point"},
        more=True,
    )
    crossover_rate: float = share_option(
        0.8,
        "Crossover rate",
        "The chance that a pair crosses over. Otherwise its children start as copies.",
        more=True,
    )
    mutation_rate: float = share_option(
        0.2,
        "Mutation rate",
        "For each gene of a child, the chance that one of its bits is flipped.",
    )
    elite: int = option(
        1,
        "Elite",
        "This many of the best members pass unchanged into the next generation.",
        low=0,
        high=MAX_POPULATION,
        slider=(0, 10, 1),
        more=True,
    )
    generations: int | None = option(
        None,
        "Generations",
        "Stop after this many, not counting the first population. With none, the budget decides.",
        low=1,
        more=True,
    )

    @property
    def gene_bits(self) -> int:
        return 32 if self.encoding == "float32" else self.bits

    def check(self, problem: Problem) -> None:
        if self.crossover == "k-point" and self.cuts >= (length := problem.dim * self.gene_bits):
            raise ValueError(
                f"cuts must be fewer than the chromosome's {length} bits, not {self.cuts}."
            )
        need_population(self.population, self.elite + 1, f"an elite of {self.elite}")
        if self.selection == "tournament":
            need_population(self.population, self.contestants, f"{self.contestants} contestants")
