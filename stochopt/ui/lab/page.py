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
from stochopt.ui.lab.bench import Bench
from stochopt.ui.lab.progress import follow
from stochopt.ui.lab.results import views
from stochopt.ui.lab.settings import sidebar
from stochopt.ui.reading import page_tabs
from stochopt.ui.shell import literal, open_page, visit

Task = tuple[str, int]


def lab_page() -> None:
    open_page(course()["lab"])
    st.html(tables.STYLE)
    bench = Bench()
    with st.sidebar:
        sidebar(bench)
    with st.container(key="messages"):
        if bench.fault:
            st.error(literal(bench.fault))
        for notes in (bench.ignored, idle_settings(bench.experiment)):
            if notes:
                st.warning("  \n".join(map(literal, notes[:5])))
        stopped = isinstance(bench.study.failure, TooCostly) and literal(bench.study.error)
        if refusal := stopped or visitors.refusal(bench.experiment):
            st.warning(
                f"{refusal} Make it smaller, or download the experiment and run "
                "`stochopt experiment experiment.toml --out results.csv`. "
                "Its results can be opened here, under Files."
            )
            _experiment_button(bench, "offered")
    follow(lambda: bench.study, bench.carry_on, partial(_results, bench))


def _results(bench: Bench) -> None:
    if visit().pop("uploaded", False):
        st.rerun()  # the settings lie outside this fragment
    experiment = bench.experiment
    groups, verdicts = _analysed(bench)
    with st.container(key="overview"):
        task = _choose_task(bench)
        if task not in experiment.problems:
            _suite(bench, task, [sample for group in groups.values() for sample in group])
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
    files = {"Files": partial(_files, bench, [s for group in groups.values() for s in group])}
    # The tabs do not depend on the runs so far, so that the open one stays open.
    tabs = views(experiment, experiment.problems[task], group, own) | files | reading
    if not (group or bench.study.running):
        tabs = reading | files
    opened = st.tabs(list(tabs), key=f"tabs_{next(iter(tabs))}", on_change="rerun")
    for tab, (name, draw) in zip(opened, tabs.items(), strict=True):
        if tab.open:
            with tab, st.container(key="reading" if name in reading else None):
                draw()


def _suite(bench: Bench, task: Task, everything: list[Sample]) -> None:
    if rows := [row for row in reached(everything) if row.dim == task[1]]:
        suites.overall(rows)
        suites.by_group(rows)
    if bench.study.running:
        st.caption("Until all runs are in, the contenders may not have met the same functions.")
    _files(bench, everything)


def _analysed(bench: Bench) -> tuple[dict[Task, list[Sample]], dict[Task, list[Verdict]] | None]:
    """The samples, and once the runs have stopped the verdicts, which are then kept."""
    study = bench.study
    if study.running:
        return samples(study.experiment, study.rows), None
    if visit().get("analysed") != (study, len(study.rows)):
        groups = samples(study.experiment, study.rows)
        visit().update(analysed=(study, len(study.rows)), analysis=(groups, judge(groups)))
    return visit()["analysis"]


def _choose_task(bench: Bench) -> Task:
    experiment = bench.experiment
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


def _experiment_button(bench: Bench, key: str) -> None:
    download_button("Experiment (TOML)", "experiment.toml", partial(to_toml, bench.experiment), key)


def _files(bench: Bench, everything: list[Sample]) -> None:
    study = bench.study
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
        _experiment_button(bench, "experiment")
        for label, (name, text) in downloads.items():
            download_button(label, name, text, disabled=not everything)

    def upload() -> None:
        if file := st.session_state["upload"]:
            bench.upload(file.name, file.getvalue())
            visit()["uploaded"] = True

    st.file_uploader(
        "Open results or an experiment, and carry on",
        ["csv", "tsv", "txt", "xlsx", "toml"],
        key="upload",
        on_change=upload,
    )
