"""The chart of a fit, with its parameters and warnings in words."""

import math
from dataclasses import dataclass

from stochopt.engine import Chart
from stochopt.problems.fitting.estimate import Estimate


@dataclass(frozen=True)
class FitChart(Chart):
    """The player writes these above the curve."""

    findings: tuple[str, ...] = ()
    """A heading, and then a short line for each parameter."""
    warnings: tuple[str, ...] = ()


def findings_of(fit: Estimate) -> tuple[str, ...]:
    lines = (f"{n} = {plus_minus(value, fit.errors[n])}" for n, value in fit.parameters.items())
    return f"Least-squares fit to {fit.rows:,} rows, ± standard errors", *lines


def plus_minus(value: float, error: float) -> str:
    """Both to the error's second digit, as in 9.9 ± 1.2 or (4.05 ± 0.17)e-9."""
    if not 1e-11 * abs(value) < error < math.inf:
        text = f"{value:.6g}" + " ± ∞" * (error == math.inf)
    else:
        power = math.floor(math.log10(max(abs(value), error)))
        shift = 0 if -4 < power < 6 else power
        places = max(0, shift + 1 - math.floor(math.log10(error)))
        if abs(value) > error / 100:  # a loose value still keeps two digits of its own
            places = max(places, shift + 1 - math.floor(math.log10(abs(value))))
        text = " ± ".join(f"{number / 10.0**shift:z.{places}f}" for number in (value, error))
        text = f"({text})e{shift}" if shift else text
    return text.replace("-", "−")
