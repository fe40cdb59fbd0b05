"""A suite of functions as a whole: the share of its targets that each contender reaches."""

import streamlit as st

from stochopt.lab.analysis.targets import ALL, Reached, target_figure
from stochopt.lab.report import markup
from stochopt.ui.lab.results import mode, show


def overall(rows: list[Reached]) -> None:
    """The rows are all of one dimension."""
    chart, table = st.columns([1, 2], vertical_alignment="center")
    with chart:
        show([target_figure(rows, ALL, mode())], "targets")
    table.html(markup.shares(rows))


def by_group(rows: list[Reached]) -> None:
    groups = dict.fromkeys(row.group for row in rows if row.group != ALL)
    show([target_figure(rows, group, mode()) for group in groups], "groups", per_row=3)
