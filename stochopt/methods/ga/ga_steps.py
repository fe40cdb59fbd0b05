"""How generations, crossover and mutation are shown: on the strips, and as jumps in the plane."""

from dataclasses import replace
from math import dist

import numpy as np

from stochopt.engine import Ask, Either, Scope, StepKind, marks
from stochopt.engine.arrays import with_row
from stochopt.engine.showing.steps import BEST, MEMBERS, Step
from stochopt.methods.ga.selection_steps import PARENTS
from stochopt.methods.ga.strips import (
    FAMILY_PANEL,
    MOST_ROWS,
    ORANGE,
    PURPLE,
    TEAL,
    bits_of,
    cut_lines,
    cuts,
    digits,
    encoding_of,
    strips,
)
from stochopt.methods.shared.encoding import Genes
from stochopt.methods.shared.selection import fitness

_COARSE_BITS = 5
"""Up to here the grid is coarse enough to draw."""
_SAME_POINT = "The new bits stand for the same point, so it stays at"
"""In float32, all the patterns beyond a wall do."""


def _generation(v: Scope) -> dict[str, object]:
    rows = np.linspace(0, v.population - 1, min(v.population, MOST_ROWS)).round().astype(int)
    return {
        "gene_pool": strips(v.genes[rows], bits_of(v)),
        "fitness": fitness(v.values),
        "different": len({*map(bytes, v.genes)}),
        "brood": np.full((v.population - v.elite, v.dim), np.nan),
    }


def _first_generation(v: Scope) -> dict[str, object]:
    grid = np.full((1, 2, v.dim), np.nan)
    if v.dim == 2 and bits_of(v) <= _COARSE_BITS:
        crossings = np.linspace(v.lower, v.upper, 2**v.bits)
        nodes = np.stack(np.meshgrid(*crossings.T), axis=-1)
        grid = np.concatenate([nodes[:, [0, -1]], nodes[[0, -1]].swapaxes(0, 1)])
    return {
        "grid": grid,
        "coarse": len(grid) > 1,
        "length": v.dim * bits_of(v),
        "gene_bits": bits_of(v),
        "floats": v.encoding == "float32",
        "ranks": np.arange(1, v.population + 1),
        "carried": f", beside an elite of {v.elite}" if v.elite else "",
        **_generation(v),
    }


SCENE = (
    marks.path("grid", "past", scale=0.6, opacity=0.55, when="coarse", legend="grid of genes"),
    marks.dots("brood", "trial", scale=0.65, legend="child in Q"),
    MEMBERS,
    BEST,
)
START = StepKind(
    "start",
    "The first population",
    "{population} random chromosomes of {length} bits, {gene_bits} for each coordinate, are "
    "decoded and evaluated. The best has f = {values[0]:value}.",
    derive=_first_generation,
    ends_trial=True,
)
NEXT = StepKind(
    "next",
    "The next generation",
    "The children become the population{carried}. Its best has f = {values[0]:value}, and "
    "{different} of its {population} chromosomes are distinct.",
    derive=_generation,
    ends_trial=True,
)


_INHERITED = np.array([(PURPLE, PURPLE), (TEAL, TEAL), (PURPLE, TEAL), (TEAL, PURPLE)])
"""The colours of a, b, c and c′, where c has the bit of a and where it has that of b."""


def _family(v: Scope) -> dict[str, object]:
    bits, a, b = bits_of(v), v.genes[v.a], v.genes[v.b]
    table = strips(np.array([a, b, v.crossed, v.crossed ^ a ^ b, v.swapped]), bits)
    from_b = (table[4] == 1) != v.sibling
    colours = _INHERITED.take(from_b, axis=1)

    places = [] if v.crossover == "uniform" else cuts(v.swapped, bits)
    if len(places) > 2:
        part = f"every second piece between {len(places)} cuts"
    elif len(places) == 2:
        part = f"bit{f's {places[0] + 1} to' if places[1] > places[0] + 1 else ''} {places[1]}"
    elif places:
        part = f"everything after bit {places[0]}"
    else:
        part = f"{sum(gene.bit_count() for gene in v.swapped.tolist())} bits picked by chance"
    c = encoding_of(v).decode(v.crossed)
    base = v.b if v.sibling else v.a
    return {
        "family": table[:4],
        "family_colours": colours,
        "family_names": ["a", "b", "c", "c′"],
        "cut_lines": cut_lines(places, bits),
        "part": part,
        "c": c,
        "base": base,
        "base_name": "b" if v.sibling else "a",
        "donor_name": "a" if v.sibling else "b",
        "effect": _effect_of_crossing(v, v.genes[base], c.tolist() != v.points[base].tolist()),
        "digits": digits(v.crossed, bits),
    }


def _effect_of_crossing(v: Scope, base: Genes, moved: bool) -> str:
    changed = sum(gene.bit_count() for gene in (v.crossed ^ base).tolist())
    if moved:
        return f"That changes {changed} bit{'s' * (changed > 1)}, and moves it to"
    if changed:
        return _SAME_POINT
    if v.genes[v.a].tolist() == v.genes[v.b].tolist():
        return "The parents are identical, so only mutation can move it from"
    return "The parents agree there, so it stays at"


_CHILD = marks.dots("c", "third", label="c", scale=1.6, origin="points[base]")
_CROSSING = StepKind(
    "cross",
    "Crossover for child {i:nth} of {rows}",
    "c is a copy of {base_name}, with {part} taken from {donor_name}. {effect} {c}. "
    "Its sibling c′ gets the other pieces.",
    marks=(marks.text("c", "third", labels="digits"),),
    keep=(
        *PARENTS.values(),
        marks.arrow("points[base]", "c", "third", scale=0.7, legend="crossover"),
        _CHILD,
    ),
    panel=FAMILY_PANEL,
    derive=_family,
)
CROSS = Either(
    "crosses",
    replace(
        _CROSSING,
        title="No crossover for child {i:nth} of {rows}",
        sentence="At a rate of {crossover_rate}, this pair happens not to cross over. So c is a "
        "copy of {base_name}, at {c}.",
        keep=(*PARENTS.values(), _CHILD),
    ),
    _CROSSING,
)


def show_crossover(swapped: Genes, crossed: Genes) -> Step:
    """`swapped` has a row for each pair, and `crossed` one for each child."""
    swapped = swapped.repeat(2, axis=0)[: len(crossed)]
    return CROSS.each(swapped=swapped, crossed=crossed, crosses=swapped.any(axis=1))


def _bit_name(v: Scope, gene: int, mask: int) -> str:
    place = bits_of(v) - mask.bit_length() + 1
    name = f"bit {place}"
    if v.encoding == "float32":
        name = "the sign" if place == 1 else f"{name} ({'exponent' if place <= 9 else 'fraction'})"
    return f"{name} of gene {gene + 1}"


def _mutation(v: Scope) -> dict[str, object]:
    bits, child = bits_of(v), v.crossed ^ v.flipped
    table, colours = v.family.copy(), v.family_colours.copy()
    table[3], changed = strips(np.array([child, v.flipped]), bits)
    columns = (changed == 1).nonzero()[0]
    colours[3] = colours[2]
    colours[3, columns] = ORANGE
    hit = [(gene, mask) for gene, mask in enumerate(v.flipped.tolist()) if mask]
    names = [_bit_name(v, *each) for each in hit[:2]]
    jump = dist(v.mutant.tolist(), v.c.tolist())
    return {
        "family": table,
        "family_colours": colours,
        "family_names": ["a", "b", "c", "y"],
        "flip_frames": np.array([_frame(x) for x in columns.tolist() or [np.nan]]),
        "which": " and ".join(names) if len(hit) <= 2 else f"a bit in each of {len(hit)} genes",
        "jump": jump,
        "effect": "That moves it to" if jump else _SAME_POINT,
        "digits": digits(child, bits),
    }


def _frame(column: float) -> list[list[float]]:
    """A frame round one column of the strips c and y."""
    return [[column, -2.04], [column + 1, -2.04], [column + 1, -3.96], [column, -3.96]]


_MUTATING = StepKind(
    "mutate",
    "Mutation",
    "Chance flips {which}. That moves the child by {jump}, to y = {mutant}.",
    marks=(
        marks.dots("mutant", "trial", label="y", origin="c"),
        marks.text("mutant", labels="digits"),
    ),
    keep=(marks.arrow("c", "mutant", "trial", legend="mutation"),),
    panel=replace(FAMILY_PANEL, marks=(*FAMILY_PANEL.marks, marks.polygon("flip_frames", "trial"))),
    derive=_mutation,
    event="Mutation",
    ask=Ask("Chance flips {which}. Where does y land?", point="mutant"),
)
MUTATE = Either(
    "mutates",
    replace(
        _MUTATING,
        title="No mutation",
        sentence="Each gene had a chance of {mutation_rate} to mutate, and none did. So y is c.",
        keep=(),
        event=None,
        ask=None,
    ),
    Either(
        "floats",
        _MUTATING,
        replace(_MUTATING, sentence="In the child, chance flips {which}. {effect} y = {mutant}."),
    ),
)


EVALUATE = StepKind(
    "evaluate",
    "Evaluate child {i:nth} of {rows}",
    "f(y) = {f_trial:value}, where the parents have {values[a]:value} and {values[b]:value}. "
    "Good or bad, y joins the next generation.",
    marks=(marks.dots("trial", "trial", label="f(y) = {f_trial:value}"),),
    derive=lambda v: {"brood": with_row(v.brood, v.i, v.trial)},
    ends_trial=True,
)
