"""The lab's files: the report and the results to download, and an upload to carry on from."""

from collections.abc import Callable
from functools import partial
from urllib.parse import urljoin

import streamlit as st

from stochopt.lab.analysis.standings import Standings
from stochopt.lab.plan.document import to_toml
from stochopt.lab.report import records
from stochopt.lab.report.document import LOCAL_APP, as_html
from stochopt.lab.report.latex import as_latex
from stochopt.lab.run.results import to_csv
from stochopt.ui.download import download_button
from stochopt.ui.lab.state import LabState
from stochopt.ui.shell import public_page, visit


def experiment_button(state: LabState, key: str) -> None:
    download_button("Experiment (TOML)", "experiment.toml", partial(to_toml, state.experiment), key)


def report_button(standings: Standings, label: str) -> None:
    app = public_page("") or urljoin(st.context.url or LOCAL_APP, ".")
    download_button(
        label, "report.html", partial(as_html, standings, app), disabled=not standings.groups
    )


def files_tab(state: LabState, standings: Standings) -> None:
    study, everything = state.study, standings.samples
    readable = partial(records.readable, everything)
    downloads: dict[str, tuple[str, Callable[[], str]]] = {
        "Report's table (LaTeX)": ("table.tex", partial(as_latex, standings)),
        "Results (CSV)": ("results.csv", lambda: to_csv(study.experiment, study.rows[:])),
        "Summary (CSV)": ("summary.csv", lambda: records.summary_csv(everything)),
        "Summary (Markdown)": ("summary.md", lambda: records.as_markdown(readable())),
        "Summary (LaTeX)": ("summary.tex", lambda: records.as_latex(readable())),
    }
    with st.container(horizontal=True):
        report_button(standings, "Report (HTML)")
        for label, (name, text) in downloads.items():
            download_button(label, name, text, disabled=not everything)
        experiment_button(state, "experiment")

    def upload() -> None:
        if file := st.session_state["upload"]:
            state.upload(file.name, file.getvalue())
            visit()["uploaded"] = True

    st.file_uploader(
        "Open results or an experiment, and carry on",
        ["csv", "tsv", "txt", "xlsx", "xls", "ods", "toml"],
        key="upload",
        on_change=upload,
    )
