"""The lab: an experiment, its figures and its verdicts."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from stochopt.lab.analysis.standings import Standings
from stochopt.lab.analysis.summary import TaskKey, cautions, number
from stochopt.lab.analysis.targets import reached
from stochopt.lab.analysis.verdicts import VARIANTS, Verdict, headlines, judge
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.idle import idle_settings
from stochopt.lab.report import markup
from stochopt.lab.report.wording import task_name
from stochopt.lab.run import visitors
from stochopt.lab.run.limits import TooCostly
from stochopt.lessons.course import all_pages
from stochopt.ui.lab import overview, suites, tables, tour
from stochopt.ui.lab.assignment import assignment_panel
from stochopt.ui.lab.files import experiment_button, files_tab, report_button
from stochopt.ui.lab.progress import follow
from stochopt.ui.lab.results import views
from stochopt.ui.lab.settings import sidebar
from stochopt.ui.lab.state import LabState
from stochopt.ui.reading import page_tabs
from stochopt.ui.shell import literal, open_page, visit

EVERYTHING = VARIANTS
"""The view of all functions, which has the verdicts that span several."""


class Analysis(NamedTuple):
    standings: Standings
    verdicts: dict[TaskKey, list[Verdict]] | None
    """None until the runs have stopped."""


def lab_page() -> None:
    open_page(all_pages()["lab"])
    st.html(tables.STYLE)
    bare = tour.open_stop()
    state = LabState()
    assignment_panel(state)
    with st.sidebar:
        sidebar(state)
    tour.card(state, bare)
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
            experiment_button(state, "offered")
    follow(lambda: state.study, state.carry_on, partial(_results, state))


def _results(state: LabState) -> None:
    if visit().pop("uploaded", False):
        st.rerun()  # the settings lie outside this fragment
    experiment = state.experiment
    standings, verdicts = _analysed(state)
    with st.container(key="overview"):
        task, whole = _tools(standings)
        own = None if verdicts is None else verdicts.get(task, [])
        if task == EVERYTHING:
            if not experiment.sweeps:
                overview.table(own, whole, standings)
            tabs = overview.views(standings, own, whole)
        elif task in experiment.problems:
            _one_function(standings, task, own, whole)
            tabs = views(experiment, task, standings.groups.get(task, []), own, whole)
        else:
            _suite(state, task, standings)
            return
    reading, files = page_tabs(all_pages()["lab"]), {"Files": partial(files_tab, state, standings)}
    # The tabs do not depend on the runs so far, so that the open one stays open.
    tabs = tabs | files | reading if standings.groups or state.study.running else reading | files
    opened = st.tabs(list(tabs), key=f"tabs_{next(iter(tabs))}", on_change="rerun")
    for tab, (name, draw) in zip(opened, tabs.items(), strict=True):
        if tab.open:
            with tab, st.container(key="reading" if name in reading else None):
                draw()


def _one_function(
    standings: Standings, task: TaskKey, verdicts: list[Verdict] | None, whole: bool
) -> None:
    experiment, group = standings.experiment, standings.groups.get(task, [])
    if len(experiment.tasks) > 1:
        st.caption(_caption(experiment, task))
    if group and not experiment.sweeps:
        st.html(markup.summary(group, whole=whole))
    for caution in cautions({task: group}) if group else ():
        st.warning(literal(caution))
    if verdicts:
        st.html(markup.findings(headlines(verdicts)))
    if (score := experiment.problems[task].score).optimum is None:
        hint = "There is no success rate without a known optimum: state one like `x^2 optimum=0`."
        hint *= score.entry == "fun"
        st.caption(f"{score.name.capitalize()}. {score.meaning}. {hint}")


def _suite(state: LabState, task: TaskKey, standings: Standings) -> None:
    if rows := [row for row in reached(standings.samples) if row.dim == task[1]]:
        suites.overall(rows)
        suites.by_group(rows)
    if state.study.running:
        st.caption("Until all runs are in, the contenders may not have met the same functions.")
    files_tab(state, standings)


def _analysed(state: LabState) -> Analysis:
    """Once the runs have stopped, it is kept."""
    study = state.study
    against = st.session_state.get("against")
    against = against if against in study.experiment.entrants else None
    if study.running:
        return Analysis(Standings.of(study.experiment, study.rows, against), None)
    if visit().get("analysed") != (study, len(study.rows)):
        standings = Standings.of(study.experiment, study.rows)
        analysis = Analysis(standings, judge(standings.groups))
        visit().update(analysed=(study, len(study.rows)), analysis=analysis)
    kept: Analysis = visit()["analysis"]
    if against not in (None, kept.standings.against):
        visit()["analysis"] = kept._replace(standings=replace(kept.standings, against=against))
    return visit()["analysis"]


def _choose_task(experiment: Experiment) -> TaskKey:
    within = ((cell.task.kind.suite, cell.key[2]) for cell in experiment.cells.values())
    names = {f"{s.name} as a whole, d = {d}": (s.name, d) for s, d in within if s}
    names |= {"All functions": EVERYTHING} | {task_name(task): task for task in experiment.tasks}
    if len("".join(names)) + 5 * len(names) > 90:
        return names[st.selectbox("Function", names, label_visibility="collapsed", width="stretch")]
    chosen = st.segmented_control(
        "Function",
        names,
        default=next(iter(names)),
        required=True,
        format_func=literal,
        label_visibility="collapsed",
    )
    st.space("stretch")
    return names[chosen]


def _tools(standings: Standings) -> tuple[TaskKey, bool]:
    """The line above the table. Returns what to show, and whether with all measures."""
    experiment, names = standings.experiment, standings.names
    with st.container(horizontal=True, vertical_alignment="center", key="tools"):
        if len(experiment.tasks) > 1:
            task = _choose_task(experiment)
        else:
            (task,) = experiment.tasks
            st.caption(_caption(experiment, task), width="stretch")
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            if task == EVERYTHING and len(names) > 1:
                st.selectbox(
                    "Signs against",
                    names,
                    names.index(standings.against),
                    format_func="against {}".format,
                    key="against",
                    label_visibility="collapsed",
                    width=160,
                )
            has_table = task == EVERYTHING or task in experiment.tasks
            whole = has_table and st.toggle("All measures", key="whole")
            report_button(standings, "Report")
    return task, whole


def _caption(experiment: Experiment, task: TaskKey) -> str:
    cell = experiment.cells[next(iter(experiment.entrants)), *task]
    problem = experiment.problems[task]
    parts = [
        literal(task_name(task)) * (len(experiment.tasks) == 1),
        "shifted for each run" * bool(cell.shift(1)),
        f"at most {cell.budget:,} evaluations a run",
        f"near means within {number(problem.near)}" * (problem.score.optimum is not None),
    ]
    return " · ".join(filter(None, parts))
