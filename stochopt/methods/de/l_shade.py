"""L-SHADE (Tanabe and Fukunaga 2014): DE that remembers which F and CR won, and shrinks."""

from math import ceil

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Derived,
    Dice,
    Indices,
    Method,
    Options,
    Search,
    option,
)
from stochopt.engine.method import VALUES_AGREE
from stochopt.engine.options import MAX_POPULATION
from stochopt.methods.de.l_shade_steps import (
    ARCHIVE,
    CHART,
    HALFWAY,
    MUTATE,
    OPEN,
    RECALL,
    REMEMBER,
    SCENE,
    SHRINK,
    WEIGH,
)
from stochopt.methods.shared.crossover import CROSS, binomial
from stochopt.methods.shared.duel import duel
from stochopt.methods.shared.population import agreement

FEWEST = 4
SCATTER = 0.1


class ShadeOptions(Options):
    population: int = option(
        Derived("18·d", lambda _, problem: 18 * problem.dim),
        "First population N",
        "The number of members at the start.",
        low=FEWEST,
        high=MAX_POPULATION,
        slider=(FEWEST, 100, 1),
        members=True,
    )
    shrink: bool = option(
        True, "Shrink the population", "In step with the budget, down to four members at its end."
    )
    p: float = option(
        0.11,
        "Leading share p",
        "The p-best donor is drawn from this best share of the members, and from two or more.",
        above=0,
        high=1,
        slider=(0.01, 1, 0.01),
    )
    archive_rate: float = option(
        2.6,
        "Archive, per member",
        "How many beaten members are kept as donors. With 0 there is no archive.",
        low=0,
        high=10,
        slider=(0, 5, 0.1),
        more=True,
    )
    cells: int = option(
        6,
        "Cells of memory H",
        "Each holds the F and CR that won in one generation.",
        low=1,
        high=1000,
        slider=(1, 20, 1),
        more=True,
    )


def search(box: Box, dice: Dice, options: ShadeOptions) -> Search:
    N = spent = options.population
    points, values = yield box.first_population(dice, N)
    memory, oldest = np.full((options.cells, 2), 0.5), 0  # a row (F, CR) for each cell
    archive = np.empty((0, box.dim))
    yield OPEN(points=points, values=values, memory=memory)

    while True:
        yield agreement(points, values)
        cell = dice.rng.integers(options.cells, size=N)
        tried = scatter(dice, memory[cell])
        F, CR = tried[:, :1], tried[:, 1:]
        yield RECALL.each(cell=cell, tried=tried)

        # current-to-pbest/1, in which r₂ may be a former member
        top = max(2, round(options.p * N))
        leader = values.argsort(kind="stable")[dice.rng.integers(top, size=N)]
        r1, r2 = two_others(dice, N, len(archive))
        tail = np.concatenate([points, archive])[r2]
        mutants = points + F * (points[leader] - points + points[r1] - tail)
        yield MUTATE.each(top=top, leader=leader, r1=r1, r2=r2, tail=tail, mutant=mutants)

        taken = binomial(dice, N, box.dim, CR)
        crossed = np.where(taken, mutants, points)
        yield CROSS.each(taken=taken, crossed=crossed)
        walled = box.clip(crossed)  # a coordinate beyond a wall goes halfway to that wall
        trials = np.where(walled == crossed, crossed, (walled + points) / 2)
        yield HALFWAY.each(strayed=(walled != crossed).any(axis=1), inside=trials)

        parents, f_parents = points.copy(), values.copy()
        won = yield from duel(points, values, trials)
        spent += N
        if options.shrink:
            left = max(0, 1 - spent / box.budget)
            N = round(FEWEST + (options.population - FEWEST) * left)

        if won.any():
            weights = shares(f_parents[won] - values[won])  # in proportion to the gains
            yield WEIGH(winners=tried[won], weights=weights, oldest=oldest)
            new = lehmer_mean(tried[won], weights)
            rises, memory[oldest] = new[0] > memory[oldest, 0], new
            yield REMEMBER(memory=memory, rises=rises)
            oldest = (oldest + 1) % options.cells

        if room := ceil(options.archive_rate * N):
            archive = np.concatenate([archive, parents[won]])
            if len(archive) > room:
                archive = archive[np.sort(dice.rng.permutation(len(archive))[:room])]
            yield ARCHIVE(archive=archive, room=room, any_won=won.any())

        if len(points) > N:
            stay = np.sort(values.argsort(kind="stable")[:N])
            points, values = points[stay], values[stay]
            yield SHRINK(points=points, values=values, stay=stay, spent=1 - left)
        yield END_OF_GENERATION


def scatter(dice: Dice, centres: Array) -> Array:
    """For each row (F, CR): a Cauchy draw about F, in (0, 1], and a normal one about CR."""
    F = np.zeros(len(centres))
    while (again := F <= 0).any():
        F[again] = centres[again, 0] + SCATTER * dice.rng.standard_cauchy(again.sum())
    # A cell whose winners all had CR = 0 gives exactly that: the paper's terminal value.
    CR = centres[:, 1] + SCATTER * dice.rng.standard_normal(len(F)) * (centres[:, 1] > 0)
    return np.column_stack([F, CR]).clip(0, 1)


def two_others(dice: Dice, N: int, archived: int) -> tuple[Indices, Indices]:
    """For each member i: r₁ ≠ i among the members, and a third among them and the archive."""
    i = np.arange(N)
    r1 = (i + dice.rng.integers(1, N, size=N)) % N
    r2 = dice.rng.integers(N + archived - 2, size=N)
    r2 += r2 >= np.minimum(i, r1)
    r2 += r2 >= np.maximum(i, r1)
    return r1, r2


def shares(gains: Array) -> Array:
    """Infinite gains, over members that had no value, share all the weight."""
    scaled = np.isinf(gains) if np.isinf(gains.max()) else gains / gains.max()
    return scaled / scaled.sum()


def lehmer_mean(rows: Array, weights: Array) -> Array:
    """Σ w s² / Σ w s for each column. It leans to large values, as small ones win too easily."""
    return weights @ rows**2 / np.maximum(weights @ rows, 1e-300)


# How the search is shown


def code(options: ShadeOptions) -> str:
    archive = "the beaten members join the archive  # archive"
    shrink = "drop the worst members, in step with the budget  # shrink"
    return f"""
P ← N random points;  each cell ← (0.5, 0.5)  # start
repeat: for each xᵢ, draw F and CR about a random cell  # recall
    draw p-best, r₁, and r₂ from P{" or the archive" * bool(options.archive_rate)}  # donors
    u ← xᵢ + F (p-best − xᵢ) + F (r₁ − r₂)  # mutate
    y ← binomial crossover of u and xᵢ  # cross
    bring y back into the box; evaluate f(y)  # mirror evaluate
    Q gets y if it is better than xᵢ, else xᵢ  # duel
then P ← Q;  oldest cell ← the winners' F and CR  # next remember
    {archive if options.archive_rate else ""}
    {shrink if options.shrink else ""}
until the values agree or the budget is spent  # stop
"""


L_SHADE = Method(
    "l-shade",
    "L-SHADE: DE with a memory",
    search,
    ShadeOptions,
    code=code,
    listing=(search, scatter, lehmer_mean, binomial, duel),
    scene=SCENE,
    follow=("points",),
    chart=CHART,
    converged=VALUES_AGREE,
)
