"""The lab: an experiment, its figures and its verdicts."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from stochopt.lab.analysis import report
from stochopt.lab.analysis.summary import Sample, cautions, number, samples
from stochopt.lab.analysis.targets import reached
from stochopt.lab.analysis.verdicts import Verdict, headlines, judge
from stochopt.lab.plan.document import to_toml
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.idle import idle_settings
from stochopt.lab.run import visitors
from stochopt.lab.run.limits import TooCostly
from stochopt.lab.run.results import to_csv
from stochopt.lessons.course import course
from stochopt.ui.download import download_button
from stochopt.ui.lab import suites, tables
from stochopt.ui.lab.progress import follow
from stochopt.ui.lab.results import views
from stochopt.ui.lab.settings import sidebar
from stochopt.ui.lab.state import LabState
from stochopt.ui.reading import page_tabs
from stochopt.ui.shell import literal, open_page, visit

Task = tuple[str, int]


def lab_page() -> None:
    open_page(course()["lab"])
    st.html(tables.STYLE)
    state = LabState()
    with st.sidebar:
        sidebar(state)
    with st.container(key="messages"):
        if state.fault:
            st.error(literal(state.fault))
        for notes in (state.ignored, idle_settings(state.experiment)):
            if notes:
                st.warning("  \n".join(map(literal, notes[:5])))
        stopped = isinstance(state.study.failure, TooCostly) and literal(state.study.error)
        if refusal := stopped or visitors.refusal(state.experiment):
            st.warning(
                f"{refusal} Make it smaller, or download the experiment and run "
                "`stochopt experiment experiment.toml --out results.csv`. "
                "Its results can be opened here, under Files."
            )
            _experiment_button(state, "offered")
    follow(lambda: state.study, state.carry_on, partial(_results, state))


def _results(state: LabState) -> None:
    if visit().pop("uploaded", False):
        st.rerun()  # the settings lie outside this fragment
    experiment = state.experiment
    groups, verdicts = _analysed(state)
    with st.container(key="overview"):
        task = _choose_task(state)
        if task not in experiment.problems:
            _suite(state, task, [sample for group in groups.values() for sample in group])
            return
        _caption(experiment, task)
        group, own = groups.get(task, []), None if verdicts is None else verdicts.get(task, [])
        if group and not experiment.sweeps:
            st.html(tables.summary(group))
        for caution in cautions({task: group}) if group else ():
            st.warning(literal(caution))
        if own:
            st.html(tables.findings(headlines(own)))
        if (score := experiment.problems[task].score).optimum is None:
            hint = "There is no R without a known optimum: state one like `x^2 optimum=0`."
            hint *= score.entry == "fun"
            st.caption(f"{score.name.capitalize()}. {score.meaning}. {hint}")
    reading = page_tabs(course()["lab"])
    files = {"Files": partial(_files, state, [s for group in groups.values() for s in group])}
    # The tabs do not depend on the runs so far, so that the open one stays open.
    tabs = views(experiment, experiment.problems[task], group, own) | files | reading
    if not (group or state.study.running):
        tabs = reading | files
    opened = st.tabs(list(tabs), key=f"tabs_{next(iter(tabs))}", on_change="rerun")
    for tab, (name, draw) in zip(opened, tabs.items(), strict=True):
        if tab.open:
            with tab, st.container(key="reading" if name in reading else None):
                draw()


def _suite(state: LabState, task: Task, everything: list[Sample]) -> None:
    if rows := [row for row in reached(everything) if row.dim == task[1]]:
        suites.overall(rows)
        suites.by_group(rows)
    if state.study.running:
        st.caption("Until all runs are in, the contenders may not have met the same functions.")
    _files(state, everything)


def _analysed(state: LabState) -> tuple[dict[Task, list[Sample]], dict[Task, list[Verdict]] | None]:
    """The samples, and once the runs have stopped the verdicts, which are then kept."""
    study = state.study
    if study.running:
        return samples(study.experiment, study.rows), None
    if visit().get("analysed") != (study, len(study.rows)):
        groups = samples(study.experiment, study.rows)
        visit().update(analysed=(study, len(study.rows)), analysis=(groups, judge(groups)))
    return visit()["analysis"]


def _choose_task(state: LabState) -> Task:
    experiment = state.experiment
    names = {f"{name}, d = {dim}": (name, dim) for name, dim in experiment.tasks}
    within = ((cell.task.kind.suite, cell.key[2]) for cell in experiment.cells.values())
    if len(names) > 1:
        names = {f"{s.name} as a whole, d = {d}": (s.name, d) for s, d in within if s} | names
    if len(names) == 1:
        return next(iter(names.values()))
    if len("".join(names)) > 110:
        return names[st.selectbox("Function", names, label_visibility="collapsed")]
    first = next(iter(names))
    chosen = st.segmented_control(
        "Function",
        names,
        default=first,
        required=True,
        format_func=literal,
        label_visibility="collapsed",
    )
    return names[chosen]


def _caption(experiment: Experiment, task: Task) -> None:
    cell = experiment.cells[next(iter(experiment.entrants)), *task]
    problem = experiment.problems[task]
    parts = [
        f"{literal(task[0])}, d = {task[1]}" * (len(experiment.tasks) == 1),
        "shifted for each run" * bool(cell.shift(1)),
        f"at most {cell.budget:,} evaluations a run",
        f"near means within {number(problem.near)}" * (problem.score.optimum is not None),
    ]
    st.caption(" · ".join(filter(None, parts)))


def _experiment_button(state: LabState, key: str) -> None:
    download_button("Experiment (TOML)", "experiment.toml", partial(to_toml, state.experiment), key)


def _files(state: LabState, everything: list[Sample]) -> None:
    study = state.study
    downloads: dict[str, tuple[str, Callable[[], str]]] = {
        "Results (CSV)": ("results.csv", lambda: to_csv(study.experiment, study.rows[:])),
        "Summary (CSV)": ("summary.csv", lambda: report.summary_csv(everything)),
        "Summary (Markdown)": (
            "summary.md",
            lambda: report.as_markdown(report.readable(everything)),
        ),
        "Summary (LaTeX)": ("summary.tex", lambda: report.as_latex(report.readable(everything))),
    }
    with st.container(horizontal=True):
        _experiment_button(state, "experiment")
        for label, (name, text) in downloads.items():
            download_button(label, name, text, disabled=not everything)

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
