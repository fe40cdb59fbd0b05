"""Moving peaks (Branke 1999), with the parameters of table 6.1 in Němeček's thesis."""

from typing import Any, Literal

from stochopt.engine import Array, Box, Options, option
from stochopt.problems.continuous.landscape import Landscape
from stochopt.problems.dynamic.peaks import MovingPeaks

_LARGEST = 1e6


def _size(default: float, label: str, help: str, most: float) -> Any:
    slider = (0, most, most / 100)
    return option(default, label, help, low=0, high=_LARGEST, slider=slider, more=True)


class PeakParameters(Options):
    peaks: int = option(10, "Peaks", "The number of peaks.", low=1, high=500, slider=(1, 50, 1))
    change_every: int = option(
        5000,
        "Change every",
        "The number of evaluations between two changes of the landscape.",
        low=1,
        slider=(100, 5000, 100),
    )
    shift_length: float = _size(1.0, "Shift length", "How far a peak moves at a change.", 20)
    height_severity: float = _size(
        7.0, "Height severity", "The standard deviation of a change in height.", 20
    )
    width_severity: float = _size(
        1.0, "Slope severity", "The standard deviation of a change in the slope s.", 5
    )
    peak_shape: Literal["cone", "standard", "sphere"] = option(
        "cone",
        "Peak shape",
        "At a distance r from its top, a cone has the value h − s r, a standard peak "
        "h / (1 + s r²) and a sphere h − s r².",
        more=True,
    )
    min_height: float = _size(30.0, "Least height", "No peak gets lower than this.", 100)
    max_height: float = _size(70.0, "Greatest height", "No peak gets higher than this.", 100)
    start_height: float = _size(
        50.0, "First height", "The height at which all peaks start; 0 draws one for each.", 100
    )
    min_width: float = _size(1.0, "Least slope", "No peak gets flatter than this.", 20)
    max_width: float = _size(12.0, "Greatest slope", "No peak gets steeper than this.", 20)
    start_width: float = _size(
        0.0, "First slope", "The slope at which all peaks start; 0 draws one for each.", 20
    )
    landscape_seed: int | None = option(
        None,
        "Seed of the landscape",
        "Gives every run the same peaks and changes. With none, they follow the run's seed.",
        low=0,
        more=True,
    )

    def check(self, problem: Any) -> None:
        for size in ("height", "width"):
            low, high, start = (getattr(self, f"{end}_{size}") for end in ("min", "max", "start"))
            if low > high:
                raise ValueError(f"min_{size}, {low:g}, must not be above max_{size}, {high:g}.")
            if start and not low <= start <= high:
                raise ValueError(
                    f"start_{size} must be 0 or lie between min_{size} and max_{size}, "
                    f"[{low:g}, {high:g}], not {start:g}."
                )


class Changing(Landscape):
    def build(self, box: Box, shift: Array | None, parameters: Any) -> MovingPeaks:
        return MovingPeaks(box, parameters)


MOVING_PEAKS = Changing(
    "moving-peaks",
    "Moving peaks",
    box=((0, 100),),
    latex=r"\max_k \, (h_k - s_k \lVert \mathbf x - \mathbf z_k \rVert)",
    note="The peaks move, grow and shrink during the run, so the highest has to be found again.",
    parameters=PeakParameters,
)
