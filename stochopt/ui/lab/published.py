"""The published tables beside ours: the stored runs, or new ones."""

import secrets
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from stochopt.lab.analysis.summary import number
from stochopt.lab.analysis.terms import spelt_out
from stochopt.lab.plan.cell import CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link
from stochopt.lab.published import store
from stochopt.lab.published.chart import against_published
from stochopt.lab.published.comparison import Comparison, compare, tally
from stochopt.lab.published.tables import TABLES, Table, find_table
from stochopt.lab.run import visitors
from stochopt.lab.run.study import Study
from stochopt.lessons.course import course
from stochopt.ui import address_bar
from stochopt.ui.lab import tables
from stochopt.ui.lab.progress import follow
from stochopt.ui.lab.results import mode, show
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import literal, open_page, visit
from stochopt.ui.widgets import Form

SHORTER = 10
MEASURES = {
    "R": "success rate (R, %)",
    "nfe": spelt_out("nfe"),
    "nfe_near": spelt_out("nfe_near"),
    "f_mean": "mean final value",
    "f_best": "best value of all runs",
    "offline_error": "offline error",
    "swarms": "swarms at the end",
}


def published_page() -> None:
    page = course()["published_results"]
    open_page(page)
    st.html(tables.STYLE)
    table = next(iter(TABLES.values()))
    with st.container(key="messages"):
        try:
            table = find_table(address_bar.get("table", table.id))
        except ValueError as error:
            st.warning(literal(f"Ignored the table in the link. {error}"))
    if visit().get("table") != table.id:
        _drop_live()
        visit()["table"] = table.id
    with st.sidebar:
        _sidebar(table)

    with st.container(key="figures"):
        if "live" in visit():
            follow(lambda: visit()["live"], _carry_on, partial(_live, table))
        else:
            _stored(table)
    tabs({"This table": partial(_about, table), **page_tabs(page)})


def _sidebar(table: Table) -> None:
    Form({}, address_bar.write, "published").draw(
        st.radio, "table", table.id, "Table", TABLES, format_func=lambda name: TABLES[name].title
    )
    st.space(4)
    experiment = table.experiment
    methods = list(dict.fromkeys(each.method for each in experiment.contenders))
    method = None
    if len(methods) > 1:
        method = st.selectbox("Run again", methods, index=None, placeholder="All methods")
    cells = table.select(method)
    experiment, most = _fitted(table, store.costs(table, cells))
    st.number_input(
        "Runs per cell",
        1,
        most,
        min(most, experiment.runs),
        key=(key := f"runs_{table.id}_{method}"),
        help=f"At most {most:,} fit the browser's limit. The command line has none.",
    )
    start = partial(_start, experiment, key, cells)
    st.button("Run it live", type="primary", width="stretch", on_click=start)
    if experiment is not table.experiment:
        st.caption(
            f"To fit the browser's limit, a run is cut to {experiment.max_evals:,} evaluations."
        )
    if "live" in visit():
        st.button("Back to the stored results", width="stretch", on_click=_drop_live)


def _fitted(table: Table, costs: list[float]) -> tuple[Experiment, int]:
    """The experiment and the most runs that a browser may ask for: shorter ones, if none fits."""
    if most := visitors.most_runs(costs):
        return table.experiment, most
    budget = int(max(costs)) // SHORTER
    return table.sized(evals=budget), visitors.most_runs([budget] * len(costs))


def _start(planned: Experiment, runs_key: str, cells: list[CellKey]) -> None:
    # A number typed just before the click arrives with it, so it is read only now.
    runs = st.session_state[runs_key]
    _drop_live()
    # The stored runs' own seed would only repeat them.
    experiment = replace(planned, runs=runs, seed=2 + secrets.randbelow(10_000))
    visit().update(live=visitors.begin(experiment, only=cells), cells=cells)


def _carry_on() -> None:
    study: Study = visit()["live"]
    visit()["live"] = visitors.begin(study.experiment, study.rows, visit()["cells"])


def _drop_live() -> None:
    if study := visit().pop("live", None):
        study.cancel()


def _stored(table: Table) -> None:
    comparisons = store.stored(table)
    runs = [each.runs for each in comparisons if each.figure.cell[0] not in table.quoted_only]
    span = " to ".join(dict.fromkeys(f"{count:,}" for count in (min(runs), max(runs))))
    size = f"{span} runs per cell"
    if not table.published_runs:
        size += f", of {table.experiment.max_evals:,} evaluations"
    _figures(table, comparisons, f"**Stored results**, {size}.")
    st.caption("  \n".join(f"Stored by `{command}`" for command in store.commands(table)))


def _live(table: Table) -> None:
    study: Study = visit()["live"]
    comparisons = compare(table, study.rows[:], judged=not study.running)
    size = f"{study.experiment.runs:,} runs per cell, seed {study.experiment.seed}"
    if (budget := study.experiment.max_evals) != table.experiment.max_evals:
        size += f", cut to {budget:,} evaluations, so that the start weighs more than in the source"
    _figures(table, comparisons, f"**Live results**, {size}.", not study.running)


def _figures(table: Table, comparisons: list[Comparison], label: str, final: bool = True) -> None:
    st.markdown(f"##### {table.title}\n{label} {tally(comparisons) if final else ''}")
    wide = not table.published_runs and len(table.experiment.contenders) > 3
    numbers, picture = st.columns([7, 2] if wide else [3, 2])
    numbers.html(_table(table, comparisons))
    with picture:
        show(against_published(comparisons, mode()), "published", per_row=1)


def _table(table: Table, comparisons: list[Comparison]) -> str:
    """A row per cell and a column per measure; where there is one measure, a column per method."""
    one_measure = len({each.figure.measure for each in comparisons}) == 1
    mixed_dims = len({each.figure.cell[2] for each in comparisons}) > 1
    sections: dict[str, dict[str, dict[str, str]]] = {}
    columns: dict[str, None] = {}
    for each in comparisons:
        (contender, function, dim), measure, _ = each.figure
        section, row = contender, f"{function}, d = {dim}" if mixed_dims else function
        column = MEASURES.get(measure, measure)
        if one_measure:
            section, column = column, contender
        if "peaks" in each.entry:
            section = f"{section}, with a change every {each.entry['change_every']:,} evaluations"
            row = f"{each.entry['peaks']} {'peak' if each.entry['peaks'] == 1 else 'peaks'}"
        columns[column] = None
        shown = _figure(each, contender in table.quoted_only)
        sections.setdefault(section, {}).setdefault(row, {})[column] = shown
    rows = []
    for section, own in sections.items():
        rows.append([f"<b>{escape(section)}</b>"])
        rows += [[escape(row), *(cells.get(c, "") for c in columns)] for row, cells in own.items()]
    corner = "published → ours" + " ± sd" * any(each.spread is not None for each in comparisons)
    return tables.table([corner, *columns], rows, "so-published")


def _figure(comparison: Comparison, quoted_only: bool) -> str:
    published = number(comparison.figure.published, 4)
    if quoted_only:
        return f"<small>{published}</small>"
    ours = number(comparison.ours)
    if comparison.agrees is None:
        judged = "" if comparison.ratio is None else f"<small>×{comparison.ratio:.2f}</small>"
        if comparison.spread is not None:
            judged = f"± {number(comparison.spread, 2)} {judged}"
    else:
        word, sign = ("agrees", "✓") if comparison.agrees else ("differs", "✗")
        judged = f'<i class="so-{word}" title="{word}, in {comparison.runs:,} runs">{sign}</i>'
    if comparison.figure.measure == "f_best" and comparison.runs:
        runs = f"<small>best of {comparison.runs:,}</small>"
        judged = runs if comparison.agrees is None else f"{runs} {judged}"
    return f"{published} → <b>{ours}</b> {judged}"


def _about(table: Table) -> None:
    st.markdown(f"{table.notes}\n\nSource: {table.source}.")
    experiment, most = _fitted(table, [cell.budget for cell in table.experiment.cells.values()])
    link = escape(to_link(replace(experiment, runs=min(most, experiment.runs))))
    st.html(f'<a href="{link}" target="_blank">Open this experiment in the lab</a>')
