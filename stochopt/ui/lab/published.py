"""The published tables beside ours: the stored runs, or new ones."""

import secrets
from dataclasses import replace
from functools import partial
from html import escape
from urllib.parse import urlencode

import streamlit as st

from stochopt.engine.checks import whole_number
from stochopt.engine.options import as_text
from stochopt.lab.analysis.summary import number
from stochopt.lab.analysis.terms import spelt_out
from stochopt.lab.plan.cell import CellKey
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import SINGLE, to_link
from stochopt.lab.published import store
from stochopt.lab.published.chart import against_published
from stochopt.lab.published.comparison import Comparison, compare, tally
from stochopt.lab.published.tables import TABLES, Table, find_table
from stochopt.lab.report import markup
from stochopt.lab.run import visitors
from stochopt.lab.run.limits import TooCostly
from stochopt.lab.run.results import to_csv
from stochopt.lab.run.study import Study
from stochopt.lessons.course import all_pages
from stochopt.ui import address_bar
from stochopt.ui.download import download_button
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
    page = all_pages()["published_results"]
    open_page(page)
    st.html(tables.STYLE)
    # The menu, Previous and Next link to the bare page.
    if not ("repeat" in visit() or address_bar.read()) and st.session_state.get("published"):
        address_bar.write(st.session_state["published"])
    st.session_state["published"] = address_bar.read()
    table = next(iter(TABLES.values()))
    with st.container(key="messages"):
        try:
            table = find_table(address_bar.get("table", table.id))
        except ValueError as error:
            st.warning(literal(f"Ignored the table in the link. {error}"))
        try:
            live = _repeat_in_address(table)
        except ValueError as error:
            live = None
            st.warning(literal(f"Ignored the live runs in the link. {error}"))
    if live != visit().setdefault("repeat", None):
        visit()["repeat"] = live
        if earlier := visit().pop("live", None):
            earlier.cancel()
        if live:
            _begin(*live)
    with st.sidebar:
        _sidebar(table, bool(live))

    with st.container(key="figures"):
        if live:
            follow(lambda: visit()["live"], partial(_begin, *live), partial(_live, table))
        else:
            _stored(table)
    tabs({"This table": partial(_about, table), **page_tabs(page)})


def _sidebar(table: Table, live: bool) -> None:
    Form({}, address_bar.write, "published").draw(
        st.radio, "table", table.id, "Table", TABLES, format_func=lambda name: TABLES[name].title
    )
    st.space(4)
    experiment = table.experiment
    methods = list(dict.fromkeys(each.method for each in experiment.contenders))
    method = None
    if len(methods) > 1:
        linked = address_bar.get("method", "")
        index = methods.index(linked) if linked in methods else None
        method = st.selectbox("Run again", methods, index, placeholder="All methods")
    experiment, most = _within_limits(table, store.costs(table, table.select(method)))
    runs = visit()["live"].experiment.runs if live else experiment.runs
    st.number_input(
        "Runs per cell",
        1,
        most,
        min(most, runs),
        key=(key := f"runs_{table.id}_{method}"),
        help=f"At most {most:,} fit the browser's limit. The command line has none.",
    )
    start = partial(_start, table, key, method)
    st.button("Run it live", type="primary", width="stretch", on_click=start)
    if experiment is not table.experiment:
        st.caption(
            f"To fit the browser's limit, a run is cut to {experiment.max_evals:,} evaluations."
        )
    if live:
        back = partial(address_bar.write, {"table": table.id})
        st.button("Back to the stored results", width="stretch", on_click=back)


def _within_limits(table: Table, costs: list[float]) -> tuple[Experiment, int]:
    """The experiment and the most runs that a browser may ask for: shorter ones, if none fits."""
    if most := visitors.most_runs(costs):
        return table.experiment, most
    budget = int(max(costs)) // SHORTER
    return table.sized(evals=budget), visitors.most_runs([budget] * len(costs))


def _start(table: Table, runs_key: str, method: str | None) -> None:
    # A number typed just before the click arrives with it, so it is read only now.
    runs = st.session_state[runs_key]
    seed = 2 + secrets.randbelow(10_000)  # the stored runs' own seed would only repeat them
    query = {"table": table.id, "runs": str(runs), "seed": str(seed)}
    address_bar.write(query | ({"method": method} if method else {}))


def _repeat_in_address(table: Table) -> tuple[Experiment, list[CellKey]] | None:
    """The live runs that the address asks for, if it names a seed."""
    if not (seed := address_bar.get("seed", "")):
        return None
    cells = table.select(address_bar.get("method", "") or None)
    experiment, most = _within_limits(table, store.costs(table, cells))
    runs = whole_number(address_bar.get("runs", str(min(most, experiment.runs))), "runs", 1, most)
    return replace(experiment, runs=runs, seed=SINGLE["seed"](seed)), cells


def _begin(experiment: Experiment, cells: list[CellKey]) -> None:
    known = visitors.known_rows(experiment, visit().get("live"))
    visit()["live"] = visitors.begin(experiment, (row for row in known if row.cell in cells), cells)


def _stored(table: Table) -> None:
    comparisons = store.stored(table)
    runs = [each.runs for each in comparisons if each.figure.cell[0] not in table.quoted_only]
    span = " to ".join(dict.fromkeys(f"{count:,}" for count in (min(runs), max(runs))))
    size = f"{span} runs per cell"
    if not table.published_runs:
        size += f", of {table.experiment.max_evals:,} evaluations"
    st.markdown(f"##### {table.title}\n**Stored results**, {size}. {tally(comparisons)}")
    _figures(table, comparisons)
    st.caption("  \n".join(f"Stored by `{command}`" for command in store.commands(table)))


def _live(table: Table) -> None:
    study: Study = visit()["live"]
    comparisons = compare(table, study.rows[:], judged=not study.running)
    left_out = table.experiment.cells.keys() - visit()["repeat"][1]
    comparisons = [each for each in comparisons if each.figure.cell not in left_out]
    size = f"{study.experiment.runs:,} runs per cell, seed {study.experiment.seed}"
    if (budget := study.experiment.max_evals) != table.experiment.max_evals:
        size += f", cut to {budget:,} evaluations, so that the start weighs more than in the source"
    if isinstance(study.failure, TooCostly):
        st.warning(f"{literal(study.error)} Ask for fewer runs, or use `stochopt reproduce`.")
    with st.container(horizontal=True, vertical_alignment="center"):
        summary = "" if study.running else tally(comparisons)
        st.markdown(f"##### {table.title}\n**Live results**, {size}. {summary}", width="stretch")
        link = escape(f"published_results?{urlencode(address_bar.read(), doseq=True)}")
        st.html(f'<a href="{link}" target="_blank">Link to these runs</a>', width="content")
        results = partial(to_csv, study.experiment, study.rows[:])
        download_button("Results (CSV)", f"{table.id}.csv", results, disabled=not study.rows)
    _figures(table, comparisons)


def _figures(table: Table, comparisons: list[Comparison]) -> None:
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
    return markup.table([corner, *columns], rows, "so-published")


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
    tol = f"The runs have `tol={as_text(table.experiment.tol)}`, unless a method names its own."
    st.markdown(f"{table.notes}\n\n{tol} Source: {table.source}.")
    experiment, most = _within_limits(
        table, [cell.budget for cell in table.experiment.cells.values()]
    )
    link = escape(to_link(replace(experiment, runs=min(most, experiment.runs))))
    st.html(f'<a href="{link}" target="_blank">Open this experiment in the lab</a>')
