"""A suite of functions as a whole: the share of its targets that each contender reaches."""

from html import escape

import streamlit as st

from stochopt.lab.analysis.targets import ALL, Reached, target_figure
from stochopt.ui.lab import tables
from stochopt.ui.lab.results import mode, show


def overall(rows: list[Reached]) -> None:
    """The rows are all of one dimension."""
    chart, table = st.columns([1, 2], vertical_alignment="center")
    with chart:
        show([target_figure(rows, ALL, mode())], "targets")
    table.html(_table(rows))


def by_group(rows: list[Reached]) -> None:
    groups = dict.fromkeys(row.group for row in rows if row.group != ALL)
    show([target_figure(rows, group, mode()) for group in groups], "groups", per_row=3)


def _table(rows: list[Reached]) -> str:
    names = dict.fromkeys(row.contender for row in rows)
    groups = {row.group: dict.fromkeys(names, "") for row in rows}
    for row in rows:
        best = max(other.shares[-1] for other in rows if other.group == row.group)
        text = f"{row.shares[-1]:.0%}"
        groups[row.group][row.contender] = f"<b>{text}</b>" if text == f"{best:.0%}" else text
    body = (
        [tables.swatch(place) + escape(name), *(texts[name] for texts in groups.values())]
        for place, name in enumerate(names)
    )
    return tables.table(["At the end of the budget", *groups], body, "so-shares")
