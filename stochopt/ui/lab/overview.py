"""All the functions and dimensions of an experiment in one view."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import streamlit as st

from stochopt.lab.analysis import charts
from stochopt.lab.analysis.standings import Standings
from stochopt.lab.analysis.statistics import ALPHA
from stochopt.lab.analysis.summary import Sample
from stochopt.lab.analysis.sweeps import sweep_figures
from stochopt.lab.analysis.verdicts import Verdict, headlines
from stochopt.lab.report import markup, wording
from stochopt.ui.lab.results import MOST_TESTS, WAITING, chosen_contenders, mode, show
from stochopt.ui.shell import literal

MOST_CHARTS = 6


def table(variants: list[Verdict] | None, whole: bool, standings: Standings) -> None:
    """`variants` is None while the runs go on, and then nothing is tested."""
    over = variants is not None
    st.html(
        markup.matrix(standings, markup.every_measure if whole else markup.success, marked=over)
    )
    legend = [
        wording.medians(standings),
        "Under it is the mean ± SD." * whole,
        wording.signs(standings) if over else "",
    ]
    st.caption(literal(" ".join(filter(None, legend))))
    if variants is None:
        return
    for note in wording.omissions(standings):
        st.caption(literal(note))
    if variants:
        st.html(markup.findings(headlines(variants, 2)))
    elif (p := standings.friedman_p) is not None:
        st.html(markup.finding(wording.ranking(standings)[0], p < ALPHA))


def views(
    standings: Standings, variants: list[Verdict] | None, whole: bool
) -> dict[str, Callable[[], None]]:
    tabs: dict[str, Callable[[Standings], None]] = {}
    if standings.experiment.sweeps:
        tabs |= {"Sweep": _sweeps, "Summary": partial(table, variants, whole)}
    tabs |= {"Spread": _spread, "Convergence": _convergence, "Tests": partial(_tests, variants)}
    return {name: partial(draw, standings) for name, draw in tabs.items()}


def _some_functions(standings: Standings, narrow: bool = True) -> dict[str, list[Sample]]:
    """As many as fit side by side, each with as many contenders as a chart can tell apart."""
    named = {
        wording.task_name(task): standings.groups.get(task) for task in standings.experiment.tasks
    }
    if len(names := list(named)) > MOST_CHARTS:
        start = st.selectbox(
            "Which functions",
            range(0, len(names), MOST_CHARTS),
            format_func=lambda k: f"{names[k]} to {names[k : k + MOST_CHARTS][-1]}",
            label_visibility="collapsed",
        )
        names = names[start : start + MOST_CHARTS]
    chosen = chosen_contenders(standings.names) if narrow else standings.names
    kept = {name: [s for s in named[name] or () if s.name in chosen] for name in names}
    return {name: group for name, group in kept.items() if group}


def _per_row(count: int) -> int:
    return 2 if count in (2, 4) else 3


def _sweeps(standings: Standings) -> None:
    figures = [
        charts.headed(drawn, name)
        for name, group in _some_functions(standings, narrow=False).items()
        for drawn in sweep_figures(standings.experiment, group, mode(), first_only=True)
    ]
    show(figures, "sweeps", _per_row(len(figures)))


def _spread(standings: Standings) -> None:
    by_measure: dict[str, dict[str, list[Sample]]] = defaultdict(dict)
    for name, group in _some_functions(standings).items():
        by_measure[group[0].final_name][name] = group
    show([charts.side_by_side(groups, mode()) for groups in by_measure.values()], "all_spread")


def _convergence(standings: Standings) -> None:
    figures = [
        charts.headed(charts.convergence(group, mode()), name)
        for name, group in _some_functions(standings).items()
        if group[0].score.followed
    ]
    show(figures, "all_convergence", _per_row(len(figures)))


def _tests(variants: list[Verdict] | None, standings: Standings) -> None:
    if variants is None:
        st.info(WAITING)
        return
    if variants:
        st.html(markup.tests(variants[:MOST_TESTS]))
    if ranking := wording.ranking(standings):
        st.markdown(literal(" ".join(ranking)))
        if standings.pairs:
            st.html(markup.pairs(standings.pairs))
    elif not variants:
        st.info("A test needs two contenders, or one function listed with different settings.")
