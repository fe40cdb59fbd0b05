"""The genetic algorithm on a problem that is made of bits, so that nothing needs decoding."""

from dataclasses import replace
from math import ceil
from typing import ClassVar

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Ask,
    Chart,
    Derived,
    Dice,
    Either,
    Method,
    Problem,
    Scope,
    Search,
    StepKind,
    marks,
    share_option,
)
from stochopt.engine.options import option_of
from stochopt.engine.spaces.bits import Bits
from stochopt.methods.ga import ga
from stochopt.methods.ga.options import GaOptions
from stochopt.methods.ga.strips import PURPLE, TEAL
from stochopt.methods.shared.bit_table import CHANGED, changes, check_memory, grid, lay_out, row
from stochopt.methods.shared.variation import cross, flips, interleave, swaps


class BitOptions(GaOptions):
    # As class variables, these two are no longer options.
    encoding: ClassVar[None]  # type: ignore[misc, assignment]
    bits: ClassVar[None]  # type: ignore[misc, assignment]
    population: int = option_of(GaOptions, "population", default=20, slider=(2, 400, 2))
    mutation_rate: float = share_option(
        Derived("1/n", lambda _, problem: float(f"{1 / max(2, problem.dim):.2g}")),
        "Mutation rate",
        "For each bit of a child, the chance that it is flipped.",
        slider=(0, 0.5, 0.002),
    )

    @property
    def gene_bits(self) -> int:
        return 1

    def check(self, problem: Problem) -> None:
        super().check(problem)
        check_memory(self.population, problem)


def search(space: Bits, dice: Dice, options: BitOptions) -> Search:
    n, elite = space.dim, options.elite
    count = options.population - elite  # of children
    pairs = ceil(count / 2)
    # Two cuts need three bits.
    kind = options.crossover if n > 2 or options.crossover == "k-point" else "uniform"
    crossover = kind, options.crossover_rate, options.cuts

    strings, values = yield space.first_population(dice, options.population)
    order = values.argsort(kind="stable")
    strings, values = strings[order], values[order]
    yield START(_budget=space.budget, _strings=strings, values=values)
    for _ in ga.generations(options):
        # Each line treats all pairs or all children at once, a row for each.
        parents, _ = ga.select(values, 2 * pairs, dice, options)
        a, b = parents[0::2], parents[1::2]
        yield SELECT.each(a=parents[:count], b=interleave(b, a)[:count])

        # To the operators of the genetic algorithm, a bit is a gene of length 1.
        swapped = swaps(dice, pairs, n, 1, *crossover)
        crossed = cross(strings[a], strings[b], swapped)[:count]
        swapped = swapped.repeat(2, axis=0)[:count]
        yield CROSS.each(_swapped=swapped, c=crossed, crosses=swapped.any(axis=1))

        children = crossed ^ flips(dice, count, n, 1, options.mutation_rate)
        yield MUTATE.each(y=children)

        strings[elite:], values[elite:] = yield children
        yield JOIN.each()
        order = values.argsort(kind="stable")
        strings, values = strings[order], values[order]
        yield NEXT(_strings=strings, values=values)
        yield END_OF_GENERATION
    return ga.LAST_GENERATION


# How the search is shown


def code(options: BitOptions) -> str:
    elite = f", and an elite of {options.elite} from P" if options.elite else ""
    return f"""
P ← N random strings, evaluated  # start
repeat
    fill Q with children, two from each pair:
        a, b ← parents from P, by {options.selection}  # select
        c ← a, with some bits from b: {options.crossover}  # cross
        y ← c, with each bit flipped by chance  # mutate
        evaluate f(y)  # evaluate
        Q gets y  # join
    P ← Q{elite}  # next
{ga.until(options)}  # stop
"""


def _generation(v: Scope, rows: int) -> dict[str, object]:
    return {
        "grid": v._strings[:rows],
        "shares": v._strings.mean(axis=0).round(2),
        "different": len({*map(bytes, v._strings)}),
    }


def _start(v: Scope) -> dict[str, object]:
    table = lay_out(v, v.population, [1, 1, 1, 1])
    return table | _generation(v, table["grid_rows"])


def _cross(v: Scope) -> dict[str, object]:
    return {"colours": np.where(v._swapped, TEAL, PURPLE), "taken": v._swapped.sum()}


START = StepKind(
    "start",
    "The first population",
    "{population} random strings of {dim} bits are evaluated. The grid lists them best first, from "
    "f = {values[0]:value}.",
    derive=_start,
    ends_trial=True,
)
SELECT = StepKind(
    "select",
    "Parents for child {i:nth} of {rows}",
    "Selection by {selection} gives a, of rank {a:nth}, and b, of rank {b:nth}. Each pair has two "
    "children, and changes roles for the second.",
    keep=(
        *row(0, "string_a", "first", "parent a", "{values[a]:value}"),
        *row(1, "string_b", "second", "parent b", "{values[b]:value}"),
    ),
    derive=lambda v: {"string_a": v._strings[v.a], "string_b": v._strings[v.b]},
)
_CROSSING = StepKind(
    "cross",
    "Crossover",
    "c is a copy of a, with {taken} of its {dim} bits taken from b. Where the parents agree, "
    "crossover can change nothing.",
    keep=row(2, "c", "first", "crossed c", group="colours"),
    derive=_cross,
)
_NO_CROSSING = "This pair happens to swap nothing, so c is a copy of a."
CROSS = Either(
    "crosses", replace(_CROSSING, title="No crossover", sentence=_NO_CROSSING), _CROSSING
)
MUTATE = StepKind(
    "mutate",
    "Mutation",
    "Each bit flips with chance {mutation_rate}. This time that changes {flips}, and gives y.",
    keep=(*row(3, "y", "trial", "y"), CHANGED),
    derive=lambda v: changes(v.c, v.y),
)
_JOINS = "y, with f = {f_trial:value}, joins the next generation"
JOIN = Either(
    "improved",
    StepKind(
        "join",
        "Good or bad, it joins",
        _JOINS + ", although it is no better than the best so far, {f_best:value}.",
        ends_trial=True,
        ask=Ask("Is y the best so far?", answer="No"),
    ),
    StepKind(
        "join",
        "A new best",
        _JOINS + ", and is the best so far.",
        ends_trial=True,
        event="New best",
        ask=Ask("Is y the best so far?", answer="Yes"),
    ),
)
NEXT = StepKind(
    "next",
    "The next generation",
    "The children become the population. Its best has f = {values[0]:value}, and {different} of "
    "its {population} strings are distinct.",
    derive=lambda v: _generation(v, v.grid_rows),
    ends_trial=True,
)

GA_BITS = Method(
    ga.GA.id,
    ga.GA.name,
    search,
    BitOptions,
    code=code,
    listing=lambda options: (search, *ga.operators(options)),
    scene=grid("members"),
    chart=Chart("Share of members with a 1", (marks.bars("shares"),), x="bit", y_range=(0, 1)),
    searches=(Bits.name,),
)
