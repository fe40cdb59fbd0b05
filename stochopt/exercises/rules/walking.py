"""What the methods with one walker share: tests of the step that need no rule."""

from collections.abc import Iterator, Sequence

import numpy as np

from stochopt.exercises.frequencies import start_flaws
from stochopt.exercises.reading import Flaw, Hint
from stochopt.exercises.trials import Run


def step_flaws(runs: Sequence[Run], name: str, least: float) -> Iterator[Flaw]:
    """The option `name` is the size of a step. The first ones may be `least` times as long."""
    runs = [run for run in runs if len(run) > 3]
    for run in runs:
        yield from start_flaws(run, 1)
    if not runs:
        return
    run, size = runs[0], runs[0].options[name]
    hint = Hint(run.points[0], circle=(run.points[0], 2 * size))
    steps = np.array([(each.points[1] - each.points[0]) / each.options[name] for each in runs])
    ratio = float(np.median(np.sqrt((steps**2).mean(axis=1))))
    if np.median(np.ptp(steps, axis=1)) < 1e-6 * ratio:
        message = (
            "Evaluation 2 fits only if one random number serves all coordinates: every step runs "
            "along the diagonal. Draw one for each, as rng.standard_normal(d) does."
        )
        yield Flaw(message, run, 1, hint)
    elif np.count_nonzero(steps) >= 24 and steps.min() >= 0:
        message = (
            "Evaluation 2 and the like move every coordinate upwards. The steps should have mean "
            "0, as rng.standard_normal(d) has and rng.random(d) has not."
        )
        yield Flaw(message, run, 1, hint)
    elif not least < ratio < 4:
        message = (
            f"Evaluation 2 is a step of about {ratio * size:.2g} in each coordinate, where {name} "
            f"is {size:g}. Add {name} times a standard normal number to each coordinate of x."
        )
        yield Flaw(message, run, 1, hint)
