"""Blind search: every point is uniform on the box, and independent of all others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from stochopt.engine import Array
from stochopt.exercises.frequencies import SIGMAS, is_uniform, shares, start_flaws
from stochopt.exercises.reading import Check, Flaw, Hint, Reading
from stochopt.exercises.trials import Run, Trial


@dataclass(frozen=True)
class Blind:
    def read(self, run: Run) -> Reading:
        return Reading(np.zeros(len(run)))


def flaws(runs: Sequence[Run]) -> Iterator[Flaw]:
    for run in runs:
        yield from start_flaws(run, min(len(run.calls), 60))
        if run.has_stalled:
            message = f"The same {len(run)} points come again and again. Draw each afresh from rng."
            yield Flaw(message, run)
        if len(run) < 20:
            continue
        where, last = shares(run, run.points), len(run) - 1
        whole = Hint(rectangle=(run.box.lower, run.box.upper))
        if (run.points == run.points.round()).all():
            yield Flaw("Every coordinate is a whole number. Draw real ones.", run, last, whole)
        if _related(where[1:], where[:-1]).diagonal().any():
            message = "Each point depends on the one before it. Draw it afresh from the whole box."
            yield Flaw(message, run, last, whole)
        if np.triu(_related(where, where), 1).any():
            message = "A point's coordinates depend on each other. Draw a number for each."
            yield Flaw(message, run, last, whole)
        if not all(map(is_uniform, (where, *where.T))) or (np.abs(where - 0.5) >= 0.5).any():
            message = (
                "The points are not spread evenly over the box. Each coordinate should be uniform "
                "between its own lower[j] and upper[j]."
            )
            yield Flaw(message, run, last, whole)


def _related(one: Array, other: Array) -> Array:
    """For each pair of columns, whether they are correlated."""
    one, other = ((each - each.mean(axis=0)) / each.std(axis=0) for each in (one, other))
    return np.abs(one.T @ other) > SIGMAS * len(one) ** 0.5


CHECK = Check(
    (Trial(6, 900, least=0.1), Trial(2, 300, least=0, for_show=True)),
    {Blind(): "blind search, uniform over the box"},
    before=flaws,
)
