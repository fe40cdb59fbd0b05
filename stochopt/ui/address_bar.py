"""Reads and writes the query in the browser's address bar.

Every message from the browser carries its address, and Streamlit takes that as the truth. One
that was already on its way when we wrote a new address would undo the change, so it is overruled.
"""

import time
from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from stochopt.screen.address import as_lists
from stochopt.ui.shell import visit

STALE_SECONDS = 10
"""A replaced address that comes back within this time is a stale message, unless Back sent it."""

Query = dict[str, list[str]]


def read() -> Query:
    sent, context = _shown(), get_script_run_ctx()
    if context and context.is_history_navigation:
        visit().pop("replaced", None)
    elif sent in (query for query, _ in _replaced()) and sent != visit()["written"]:
        st.query_params.from_dict(visit()["written"])
    return _shown()


def get(key: str, default: str) -> str:
    return read().get(key, [default])[-1]


def write(query: Mapping[str, str | Sequence[str]]) -> None:
    written, before = as_lists(query), read()
    visit().update(written=written, replaced=[*_replaced(), (before, time.monotonic())])
    st.query_params.from_dict(written)


def update(changes: Mapping[str, str | Sequence[str]]) -> None:
    write({**read(), **changes})


def _shown() -> Query:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def _replaced() -> list[tuple[Query, float]]:
    since = time.monotonic() - STALE_SECONDS
    return [(query, when) for query, when in visit().get("replaced", ()) if when > since]
