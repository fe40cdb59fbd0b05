"""On a noisy problem every method has one more option. The evaluator serves it."""

from functools import cache

from pydantic import create_model

from stochopt.engine.options import Options, option


class Averaging(Options):
    repeats: int = option(
        1,
        "Repeats",
        "Evaluate each point this often, and tell the method the mean. "
        "Every repeat counts against the budget.",
        low=1,
        high=10_000,
        slider=(1, 30, 1),
    )


@cache
def with_repeats(own: type[Options]) -> type[Options]:
    """A method's options, and `repeats`. A plug-in that has one of its own keeps that."""
    if "repeats" in own.specs():
        return own
    return Averaging if own is Options else create_model(own.__name__, __base__=(own, Averaging))


def repeats_of(options: Options) -> int:
    return options.repeats if isinstance(options, Averaging) else 1
