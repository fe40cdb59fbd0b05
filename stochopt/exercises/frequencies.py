"""Tests on many points at once. Together they wrong a right program once in a million checks."""

from collections.abc import Iterator, Sequence
from math import comb, lgamma, log

import numpy as np

from stochopt.engine import Array
from stochopt.exercises.reading import DECISIVE, Flaw, Hint
from stochopt.exercises.trials import Run

SIGMAS = 6.0
"""Standard deviations, for a sum of many small terms."""


def shares(run: Run, points: Array) -> Array:
    """Where the points lie in the box, from 0 to 1 along each axis."""
    return (points - run.box.lower) / run.box.width


def is_uniform(numbers: Array) -> bool:
    """On [0, 1], by the inequality of Dvoretzky, Kiefer and Wolfowitz."""
    ordered, n = np.sort(numbers, axis=None), numbers.size
    gap = np.abs(ordered - (np.arange(n) + 0.5) / n).max(initial=0) + 0.5 / max(n, 1)
    return bool(2 * n * gap**2 < DECISIVE)


def start_flaws(run: Run, count: int) -> Iterator[Flaw]:
    """Of the first points, which should be spread over the box."""
    where, whole = shares(run, run.calls[:count]), Hint(rectangle=(run.box.lower, run.box.upper))
    if (np.abs(where - 0.5) > 0.5 + 1e-9).any():
        first = run.order[int((np.abs(where - 0.5) > 0.5 + 1e-9).any(axis=1).argmax())]
        yield Flaw(
            f"Evaluation {run.evaluation(first)} lies outside the box. Coordinate j of a random "
            "point lies between lower[j] and upper[j], and those differ from axis to axis.",
            run,
            first,
            whole,
        )
    elif count > 2 and not np.ptp(where, axis=0).any():
        yield Flaw(
            "Evaluation 2 is the same point as evaluation 1, and so are the next. Draw each point "
            "afresh; [x] * N holds one point N times.",
            run,
        )
    elif count > 2 and run.dim > 1 and np.ptp(where, axis=1).max() < 1e-9:
        yield Flaw(
            f"The first {count} points all lie on the box's diagonal. That happens if one random "
            "number serves all coordinates. Draw one for each, as rng.random(d) does.",
            run,
            count - 1,
            whole,
        )
    elif count > 3 and (np.ptp(where, axis=0).max() < 0.15 or not _is_centred(where)):
        yield Flaw(
            f"The first {count} points fill only a part of the box. Stretch each random number by "
            "upper - lower, and add lower.",
            run,
            count - 1,
            whole,
        )


def _is_centred(where: Array) -> bool:
    return bool(2 * where.size * (where.mean() - 0.5) ** 2 < DECISIVE)  # Hoeffding


def mask_flaws(run: Run, masks: Sequence[Array], name: str, taken: str) -> Iterator[Flaw]:
    """Each coordinate is `taken` with the chance that the option `name` gives, and one at least."""
    if len(masks) < 10:
        return
    table, chance, d = np.array(masks), run.options[name], run.dim
    counts, rate = table.sum(axis=1), table.mean()
    repeats = (table[1:] == table[:-1]).all(axis=1) & (counts[1:] < d)
    if _too_often(repeats, max(chance, 1 - chance) ** (d - 1)):  # no choice is likelier than that
        advice = "Draw them afresh for each member, inside the inner loop."
        yield Flaw(f"The same coordinates {taken} for one member after another. {advice}", run)
    elif not _fits_binomial(counts, d, chance):
        seen = f"With {name} = {chance:g}, {rate:.0%} of the coordinates {taken}"
        if np.isin(counts, (1, d)).mean() > 0.95 and (counts == d).any():
            cause = (
                "Either all coordinates are taken together, or just one. That happens if one "
                "random number serves them all. Draw one for each, as rng.random(d) does."
            )
        elif _fits_binomial(counts, d, 1 - chance) and abs(rate - (1 - chance)) < 0.1:
            cause = f"{seen}. The comparison is reversed: take one if its number is below {name}."
        else:
            cause = f"{seen}, which is not its chance. Draw for each coordinate, and use {name}."
        yield Flaw(cause, run)
    elif (np.abs(table.mean(axis=0) - rate) > SIGMAS * 0.5 / len(table) ** 0.5).any():
        axis = int(np.abs(table.mean(axis=0) - rate).argmax())
        yield Flaw(
            f"Coordinate {axis} is treated unlike the others. Each has the same chance, and the "
            "one that is always taken is picked at random.",
            run,
        )


def _too_often(events: Array, chance: float) -> bool:
    """For events that each have at most this chance, by Chernoff's bound."""
    n, k = len(events), int(events.sum())
    if k <= chance * n:
        return False
    rest = (n - k) * log((n - k) / (n - n * chance)) if k < n else 0
    return k * log(k / (n * chance)) + rest > DECISIVE


def _fits_binomial(counts: Array, d: int, chance: float) -> bool:
    """Textbooks force one coordinate always, or only if none was drawn, or let none be taken."""

    def binomial(n: int, k: int) -> float:
        return comb(n, k) * chance**k * (1 - chance) ** (n - k)

    ks, none = range(1, d + 1), binomial(d, 0)
    laws = (
        [binomial(d - 1, k - 1) for k in ks],
        [binomial(d, k) + none * (k == 1) for k in ks],
        [binomial(d, k) / (1 - none) for k in ks],
    )
    seen = np.bincount(counts.astype(int), minlength=d + 1)[1:]
    # The likelihood under any law at all (Krichevsky and Trofimov), which needs no table of χ².
    anything = sum(lgamma(n + 0.5) - lgamma(0.5) for n in seen.tolist())
    anything += lgamma(d / 2) - lgamma(len(counts) + d / 2)
    return any(anything - seen @ [*map(log, law)] < DECISIVE for law in laws)
