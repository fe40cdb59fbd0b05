"""An experiment's results as the library hands them out."""

from functools import cached_property
from html import escape
from os import PathLike
from typing import TYPE_CHECKING

from stochopt.lab.analysis.standings import Standings
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.report import markup, wording
from stochopt.lab.report.document import as_html
from stochopt.lab.report.latex import as_latex
from stochopt.lab.report.text import as_text
from stochopt.lab.run.results import columns, in_order, to_csv
from stochopt.lab.run.runs import Row
from stochopt.replay.export.trace import deliver

if TYPE_CHECKING:
    from pandas import DataFrame

File = str | PathLike[str] | None


class Comparison:
    """Prints as a table of functions by methods. With no path, a `to_…` returns its text."""

    def __init__(self, experiment: Experiment, rows: list[Row]) -> None:
        self._experiment = experiment
        self._asked = in_order(experiment, (row for row in rows if row.run <= experiment.runs))
        self._standings: dict[str | None, Standings] = {}

    def standings(self, against: str | None = None) -> Standings:
        if against not in self._standings:
            self._standings[against] = Standings.of(self._experiment, self._asked, against)
        return self._standings[against]

    @cached_property
    def rows(self) -> "DataFrame":
        """A row for each run, with the columns of the lab's CSV."""
        from pandas import DataFrame

        table = {n: [row.entry(n) for row in self._asked] for n in columns(self._experiment)}
        return DataFrame(table).astype({"nfev_near": float})

    @property
    def mean_ranks(self) -> dict[str, float]:
        """By method, over the functions and dimensions; 1 is the best."""
        return dict(self.standings().mean_ranks)

    @property
    def friedman_p(self) -> float | None:
        """None with fewer than three methods or functions."""
        return self.standings().friedman_p

    def to_html(self, path: File = None, against: str | None = None) -> str | None:
        """The whole report, as one file that works offline.

        The signs are against the first method, unless `against` names another.
        """
        return deliver(as_html(self.standings(against)), path)

    def to_latex(self, path: File = None, against: str | None = None) -> str | None:
        """The report's table, which compiles by itself and can be input into a document."""
        return deliver(as_latex(self.standings(against)), path)

    def to_csv(self, path: File = None) -> str | None:
        """The results, which `stochopt report` and the lab's page open."""
        return deliver(to_csv(self._experiment, self._asked), path)

    def __repr__(self) -> str:
        return as_text(self.standings())

    def _repr_html_(self) -> str:
        """Without styles, since a notebook has its own for tables."""
        standings = self.standings()
        notes = [
            wording.medians(standings),
            wording.signs(standings),
            *wording.omissions(standings),
        ]
        text = escape(" ".join([*notes, *wording.ranking(standings)]))
        return f"{markup.matrix(standings, markup.success)}<p>{text}</p>"
