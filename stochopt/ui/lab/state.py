"""A visitor's experiment. The address bar holds its settings, and the session its runs."""

from collections.abc import Iterable

import streamlit as st

from stochopt.assignments.links import OWN_KEYS
from stochopt.courses.course import STOP
from stochopt.lab.plan.document import from_toml
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import Query, from_query, to_query
from stochopt.lab.run import visitors
from stochopt.lab.run.recheck import OutdatedRows
from stochopt.lab.run.results import from_csv
from stochopt.lab.run.runs import Row
from stochopt.lab.run.study import Study
from stochopt.problems.tables.files import decode
from stochopt.ui import address_bar
from stochopt.ui.shell import visit


def _address(own: bool) -> Query:
    """The keys that belong to an assignment or the tour, or the others."""
    keys = (*OWN_KEYS, STOP)
    return {key: texts for key, texts in address_bar.read().items() if (key in keys) == own}


class LabState:
    """Opens the experiment in the address, and starts the runs that it lacks."""

    def __init__(self) -> None:
        self._visit = visit()
        address, arriving = _address(own=False), "address" not in self._visit
        if arriving and not address and "study" in st.session_state:
            # The menu, Previous and Next link to the bare page.
            self.load(self.experiment)
        elif address != self._visit.get("address"):
            experiment, ignored = visitors.open_link(address)
            self._take(experiment)
            self._visit.update(address=address, ignored=ignored)

    @property
    def study(self) -> Study:
        """It is kept in the session, so its runs are still there after a visit to another page."""
        return st.session_state["study"]

    @property
    def experiment(self) -> Experiment:
        return self.study.experiment

    @property
    def settings(self) -> Query:
        """As the widgets show them: a refused change stays, so that it can be mended."""
        return to_query(self.experiment) | self._visit["draft"]

    @property
    def fault(self) -> str | None:
        return self._visit["fault"]

    @property
    def ignored(self) -> list[str]:
        return self._visit["ignored"]

    def change(self, changes: Query) -> None:
        draft = self._visit["draft"] | changes
        try:
            self.load(self._checked(draft))
        except ValueError as error:
            try:  # an earlier refusal must not hold up a change that is good in itself
                self.load(self._checked(changes))
            except ValueError:
                pass
            else:
                draft = {key: texts for key, texts in draft.items() if key not in changes}
            self._visit.update(draft=draft, fault=str(error))

    def load(self, experiment: Experiment, rows: Iterable[Row] | None = None) -> None:
        self._take(experiment, rows)
        address_bar.write(({} if experiment.lacks_code else to_query(experiment)) | _address(True))
        self._visit.update(address=_address(own=False), ignored=[])

    def upload(self, name: str, data: bytes) -> None:
        notes: tuple[str, ...] = ()
        try:
            if name.lower().endswith(".toml"):
                # Decoded here, since the visitors' threads cannot each catch their own warnings.
                text, notes = decode(data)
                experiment, rows = from_toml(text), None
            else:
                experiment, rows = from_csv(data)
            visitors.check_listed(experiment)
        except ValueError as error:
            self._visit["fault"] = f"{name}: {error}"
        else:
            self.load(experiment, rows)
            self._visit["ignored"] = [f"{name}: {note}" for note in notes]

    def carry_on(self) -> None:
        outdated = isinstance(self.study.failure, OutdatedRows)
        rows = visitors.known_rows(self.experiment) if outdated else None
        self._take(self.experiment, rows, keep_draft=True)

    def _checked(self, changes: Query) -> Experiment:
        if self.experiment.lacks_code:
            raise ValueError(
                "These results come from Python code that is not here, so their settings are "
                "fixed. To start another experiment, choose one under Try this."
            )
        experiment = from_query(to_query(self.experiment) | changes)
        if experiment.lacks_code:
            raise ValueError("The page runs no Python of yours. For that, use stochopt.compare.")
        visitors.check_listed(experiment)
        return experiment

    def _take(
        self, experiment: Experiment, rows: Iterable[Row] | None = None, keep_draft: bool = False
    ) -> None:
        if earlier := st.session_state.get("study"):
            earlier.cancel()
        rows = visitors.known_rows(experiment, earlier) if rows is None else rows
        if visitors.refusal(experiment):
            st.session_state["study"] = Study(experiment, rows, only=())
        else:
            st.session_state["study"] = visitors.begin(experiment, rows)
        if not keep_draft:
            self._visit.update(draft={}, fault=None)
