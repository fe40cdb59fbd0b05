"""The genetic algorithm (Holland 1975): select, cross over and mutate strings of bits."""

from collections.abc import Iterable
from itertools import repeat
from math import ceil

from stochopt.engine import END_OF_GENERATION, Array, Box, Dice, Method, Search
from stochopt.methods.ga.ga_steps import EVALUATE, MUTATE, NEXT, SCENE, START, show_crossover
from stochopt.methods.ga.options import GaOptions
from stochopt.methods.ga.selection_steps import show_parents
from stochopt.methods.ga.strips import POPULATION_CHART
from stochopt.methods.shared.encoding import Binary, Float32, Genes, Gray, encoding_for
from stochopt.methods.shared.selection import Picks, fitness, roulette, tournament, truncation
from stochopt.methods.shared.variation import (
    CROSSOVERS,
    after,
    cross,
    flips,
    in_blocks,
    k_point,
    swaps,
)

LAST_GENERATION = "The last generation is done."


def search(box: Box, dice: Dice, options: GaOptions) -> Search:
    """A gene is a coordinate, written as an integer of `bits` bits. A chromosome has d genes."""
    encoding = encoding_for(options.encoding, box.lower, box.upper, options.bits)
    d, bits, elite = box.dim, encoding.bits, options.elite
    count = options.population - elite  # of children
    pairs = ceil(count / 2)
    crossover = options.crossover, options.crossover_rate, options.cuts
    swap_masks = in_blocks(lambda n: swaps(dice, n, d, bits, *crossover), pairs, d)
    flip_masks = in_blocks(lambda n: flips(dice, n, d, bits, options.mutation_rate), count, d)

    genes = encoding.encode(box.first_population(dice, options.population))
    points, values = yield encoding.decode(genes)
    genes, points, values = best_first(genes, points, values)
    yield START(genes=genes, points=points, values=values)
    for _ in generations(options):
        # Each line treats all pairs or all children at once, a row for each.
        parents, draws = select(values, 2 * pairs, dice, options)
        a, b = parents[0::2], parents[1::2]
        yield from show_parents(options.selection, parents, draws, count)

        swapped = next(swap_masks)
        crossed = cross(genes[a], genes[b], swapped)[:count]
        yield show_crossover(swapped, crossed)

        flipped = next(flip_masks)
        children = crossed ^ flipped
        mutants = encoding.decode(children)
        yield MUTATE.each(flipped=flipped, mutant=mutants, mutates=flipped.any(axis=1))

        # The children replace all but the elite.
        points[elite:], values[elite:] = yield mutants
        genes[elite:] = children
        genes, points, values = best_first(genes, points, values)
        yield NEXT(genes=genes, points=points, values=values)
        yield END_OF_GENERATION
    return LAST_GENERATION


def generations(options: GaOptions) -> Iterable[object]:
    return range(options.generations) if options.generations else repeat(None)


def best_first(genes: Genes, points: Array, values: Array) -> tuple[Genes, Array, Array]:
    order = values.argsort(kind="stable")
    return genes[order], points[order], values[order]


def select(values: Array, count: int, dice: Dice, options: GaOptions) -> Picks:
    size = options.pool or count
    if options.selection == "tournament":
        winners, draws = tournament(values, size, dice, options.contestants)
    elif options.selection == "roulette":
        winners, draws = roulette(values, size, dice)
    else:
        winners, draws = truncation(values, size, dice, options.share)
    if options.pool:
        drawn = dice.rng.integers(size, size=count)
        return winners[drawn], draws[drawn]
    return winners, draws


# How the search is shown


def until(options: GaOptions) -> str:
    last = f", or after generation {options.generations}" if options.generations else ""
    return f"until the budget is spent{last}"


def code(options: GaOptions) -> str:
    source = f"a pool of {options.pool}, filled by" if options.pool else "P, by"
    part = {
        "two-point": "the bits between two cuts",
        "one-point": "the bits after a cut",
        "uniform": "a random half of the bits",
        "k-point": "every second piece between k cuts",
    }[options.crossover]
    elite = f", and an elite of {options.elite} from P" if options.elite else ""
    return f"""
P ← N random chromosomes, decoded and evaluated  # start
repeat
    fill Q with children, two at a time:
        a, b ← parents from {source} {options.selection}  # select
        c ← a or b, after they swap {part}  # cross
        y ← c, with a bit flipped in some genes  # mutate
        decode y; evaluate f(y); Q gets y  # evaluate mirror
    P ← Q{elite}  # next
{until(options)}  # stop
"""


SELECTIONS = {"tournament": tournament, "roulette": roulette, "truncation": truncation}


def operators(options: GaOptions) -> list[object]:
    """For a listing. The real-coded algorithm has only the selection in common."""
    selection = [SELECTIONS[options.selection], *[fitness] * (options.selection == "roulette")]
    if not options.crossover:
        return selection
    mask = CROSSOVERS.get(options.crossover, k_point)
    return [*selection, cross, swaps, mask, *[after] * (options.crossover != "uniform"), flips]


def listing(options: GaOptions) -> tuple[object, ...]:
    decoders = {"gray": (Gray.decode, Binary.decode), "float32": (Float32.decode,)}
    return search, *operators(options), *decoders.get(options.encoding, [Binary.decode])


GA = Method(
    "ga",
    "Genetic algorithm",
    search,
    GaOptions,
    code=code,
    listing=listing,
    scene=SCENE,
    follow=("points",),
    chart=POPULATION_CHART,
    evaluate=EVALUATE,
)
