"""A recording as the library hands it out."""

from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, cast

from stochopt.engine.checks import quoted, whole_number
from stochopt.engine.driver import Outcome
from stochopt.engine.job import Job
from stochopt.engine.showing.views import SAMPLED
from stochopt.replay.export.evaluations import evaluations_csv
from stochopt.replay.export.grid import sample_grid
from stochopt.replay.export.page import notebook_frame, page
from stochopt.replay.export.payload import as_json
from stochopt.replay.frame import Frame
from stochopt.replay.recording import Recording

if TYPE_CHECKING:
    from plotly.graph_objects import Figure
    from scipy.optimize import OptimizeResult

MAX_SIZE = 501


class Trace(Recording):
    """A run, frame by frame. `len(trace)` counts the frames, one for each operator step."""

    @cached_property
    def result(self) -> "OptimizeResult":
        """What `minimize` returns for the same arguments."""
        return as_result(summary(self.job, self.outcome))

    def figure(self, frame: int = -1) -> "Figure":
        """A Plotly figure of one frame; a negative one counts from the end."""
        from stochopt.replay.export.figure import draw

        return draw(self.frame(frame))

    def sample(self, size: int) -> Self:
        """Draw the landscape from a grid of size × size calls, however long they take; 0 for none.

        Without this, a Python function is sampled only if that takes a second or two.
        """
        if (size := whole_number(size, "size", 0, MAX_SIZE)) == 1:
            raise ValueError("size must be at least 2, or 0 for no landscape.")
        before, self.sampler.asked = self.sampler.asked, size
        try:
            if self.plane and self.plane.backdrop is SAMPLED:
                sample_grid(self.frame(-1), self.plane)
        except BaseException:  # after an interrupt, showing the run must not go on calling
            self.sampler.asked = before
            raise
        return self

    def to_html(self, path: str | PathLike[str] | None = None) -> str | None:
        """Write the run and the player as one file that works offline; with no path, return it."""
        return deliver(page(as_json(self), title_of(self.job)), path)

    def to_csv(self, path: str | PathLike[str] | None = None) -> str | None:
        """Write every evaluation as a row of a table; with no path, return the text."""
        return deliver(evaluations_csv(self), path)

    def _repr_html_(self) -> str:
        return notebook_frame(as_json(self), title_of(self.job))

    def frame(self, index: int) -> Frame:
        if not isinstance(index, int) and hasattr(index, "__index__"):
            index = int(index)
        if not isinstance(index, int) or not -len(self) <= index < len(self):
            raise ValueError(
                f"frame must be a whole number from 0 to {len(self) - 1}, not {index}."
            )
        return Frame(self, index % len(self))

    def __repr__(self) -> str:
        return f"<Trace of {self.job.method.id} on {self.problem.name}: {len(self):,} frames>"


def title_of(job: Job) -> str:
    return f"{job.method.name} on {job.problem.name}, seed {job.seed}"


def deliver(text: str, path: str | PathLike[str] | None) -> str | None:
    if path is None:
        return text
    if not isinstance(path, str | PathLike):
        raise ValueError(f"path must be the name of a file, not {quoted(path)}.")
    Path(path).expanduser().write_text(text, encoding="utf-8", newline="")
    return None


def as_result(fields: dict[str, Any]) -> "OptimizeResult":
    # SciPy takes half a second to import, and neither the pages nor the commands need this.
    from scipy.optimize import OptimizeResult

    return cast(Any, OptimizeResult)(fields)


def summary(job: Job, outcome: Outcome) -> dict[str, Any]:
    names = ("x", "fun", "nfev", "nit", "success", "message")
    fields = {name: getattr(outcome, name) for name in names}
    if outcome.unchecked:  # a lesson has no `success` to explain
        fields["message"] += " That was too few to check the answer, so no success is claimed."
    return fields | {"seed": job.seed} | outcome.extras
