"""What the lab shows of the runs so far."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from operator import attrgetter

import streamlit as st

from stochopt.lab.analysis import charts
from stochopt.lab.analysis.summary import Sample, TaskKey
from stochopt.lab.analysis.sweeps import sweep_figures
from stochopt.lab.analysis.terms import spelt_out
from stochopt.lab.analysis.verdicts import MOST_FOR_ALL_PAIRS, Verdict
from stochopt.lab.plan.cell import Cell
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.report import markup
from stochopt.lab.run.watching import lesson_of
from stochopt.ui.lab import tables
from stochopt.ui.shell import literal

TILES = 100
MOST_TESTS = 200
WAITING = "The tests wait for the last run: looking early and often finds false differences."
_CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtons": [["toImage"]],
    "toImageButtonOptions": {"format": "svg", "filename": "chart"},
}


def mode() -> charts.Mode:
    return "dark" if st.context.theme.type == "dark" else "light"


def show(figures: Sequence[charts.Figure], name: str, per_row: int = 2) -> None:
    for start in range(0, len(figures), per_row):
        row = figures[start : start + per_row]
        for place, (column, figure) in enumerate(zip(st.columns(len(row)), row, strict=True)):
            column.plotly_chart(figure, config=_CONFIG, key=f"{name}_{start + place}")


def views(
    experiment: Experiment,
    task: TaskKey,
    group: list[Sample],
    verdicts: list[Verdict] | None,
    whole: bool,
) -> dict[str, Callable[[], None]]:
    tabs: dict[str, Callable[[list[Sample]], None]] = {}
    if experiment.sweeps:
        tabs |= {"Sweep": partial(_sweep, experiment), "Summary": partial(_summary, whole)}
    if experiment.problems[task].score.followed:
        tabs["Convergence"] = _convergence
    tabs |= {"Spread": _spread, "Every run": _runs, "Tests": partial(_tests, verdicts)}
    return {name: partial(draw, group) if group else _waiting for name, draw in tabs.items()}


def _waiting() -> None:
    st.info("The first runs are on their way. The Idea tab says what will be measured.")


def _sweep(experiment: Experiment, group: list[Sample]) -> None:
    show(sweep_figures(experiment, group, mode()), "sweep")


def _summary(whole: bool, group: list[Sample]) -> None:
    st.html(markup.summary(group, coloured=False, whole=whole))


def chosen_contenders(names: list[str]) -> list[str]:
    """As many as one chart can tell apart."""
    if len(names) <= MOST_FOR_ALL_PAIRS:
        return names
    chosen = st.multiselect(
        "Contenders in the charts",
        names,
        [names[0], names[len(names) // 2], names[-1]],
        max_selections=MOST_FOR_ALL_PAIRS,
        label_visibility="collapsed",
    )
    return chosen or names[:1]


def _chosen(group: list[Sample]) -> list[Sample]:
    named = {sample.name: sample for sample in group}
    return [named[name] for name in chosen_contenders(list(named))]


def _convergence(group: list[Sample]) -> None:
    group = _chosen(group)
    beside = charts.solved if any(sample.nfe_near for sample in group) else charts.final_boxes
    show([draw(group, mode()) for draw in (charts.convergence, beside)], "convergence")


def _spread(group: list[Sample]) -> None:
    group = _chosen(group)
    figures = [charts.final_boxes(group, mode()), charts.histogram(group, mode())]
    for name in ("nfe_near", "nfe") if group[0].rated else ():
        if any(map(counts := attrgetter(name), group)):
            title = spelt_out(name).capitalize()
            figures.append(charts.boxes(group, mode(), title, "evaluations", counts))
    show(figures, "spread")


def _runs(group: list[Sample]) -> None:
    group = _chosen(group)
    if group[0].rated:
        mix, listing = st.columns([2, 3])
        with mix:
            show([charts.outcome_mix(group, mode())], "mix")
    else:
        listing = st.container()
    with listing:
        most = max(sample.rows[-1].run for sample in group)
        start = 0
        if most > TILES:
            start = st.selectbox(
                "Which runs",
                range(0, most, TILES),
                format_func=lambda start: f"Runs {start + 1:,} to {start + TILES:,}",
                label_visibility="collapsed",
            )
        parts, notes = [], {}
        for sample in group:
            rows = [row for row in sample.rows if start < row.run <= start + TILES]
            try:
                links = [_link(sample.cell, row.run) for row in rows]
                limit = lesson_of(sample.cell, 1).job.budget
            except ValueError as error:
                links, notes[str(error)] = None, True
            else:
                notes["Click a run to watch it in its lesson."] = True
                if any(row.nfev > limit for row in rows):
                    notes[f"A lesson replays only the first {limit:,} evaluations."] = True
            parts.append(tables.tiles(sample, rows, links))
        st.caption(literal(" ".join(notes)))
        st.html("".join(parts))


@lru_cache(maxsize=4096)
def _link(cell: Cell, run: int) -> str:
    return lesson_of(cell, run).link


def _tests(verdicts: list[Verdict] | None, group: list[Sample]) -> None:
    if verdicts is None:
        st.info(WAITING)
    elif not verdicts:
        st.info("A test needs two contenders.")
    else:
        st.html(markup.tests(verdicts[:MOST_TESTS]))
        note = "Holm's correction covers every pair and every function of the experiment."
        if len(group) > MOST_FOR_ALL_PAIRS:
            note += " Among this many contenders, each is compared with the leader."
        st.caption(f"A difference counts if its corrected p is below 0.05. {note}")
