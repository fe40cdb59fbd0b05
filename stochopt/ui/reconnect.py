"""Keeps a page working when the browser reconnects, after a restart of the server or a sleep.

The server may then have a new session, in which no widget has been drawn. Streamlit knows no
callbacks for what the browser reports, and would drop it. So the page is first run unseen, which
declares the widgets, and then again with the browser's report. `reconnect.js` is the other half.
"""

import runpy
from pathlib import Path

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.scriptrunner import RerunData, RerunException, get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


def resume_session(page_file: str) -> None:
    """Call before anything is drawn. `page_file` is relative to the app's folder."""
    context, state = get_script_run_ctx(), st.session_state
    if context is None or state.get("widgets declared") or context._enqueue is _discard:
        return
    # The report is kept, since a further action may interrupt the unseen run.
    report: dict[str, WidgetState] = state.setdefault("report", {})
    report |= {widget.id: widget for widget in context.session_state.get_widget_states()}
    if not report:  # a browser that has just loaded the page
        state["widgets declared"] = True
        return

    # A click counts in the second run only.
    values = WidgetStates(widgets=[each for each in report.values() if not _is_click(each)])
    context.session_state.on_script_will_rerun(values)
    send, context._enqueue = context._enqueue, _discard
    try:
        runpy.run_path(str(Path(context.main_script_path).parent / page_file))
    finally:
        context._enqueue = send
    state["widgets declared"] = True
    again = RerunData(
        query_string=context.query_string,
        widget_states=WidgetStates(widgets=state.pop("report").values()),
        page_script_hash=context.page_script_hash,
        cached_message_hashes=context.cached_message_hashes,
        context_info=context.context_info,
    )
    raise RerunException(again)


def keys_in_browser() -> list[str]:
    """While a session is being resumed, the keys of the widgets that the old one had drawn."""
    return [*filter(None, map(user_key_from_element_id, st.session_state.get("report", ())))]


def watch_connection() -> None:
    """Mounts `reconnect.js`, and answers it with the time of the reconnection that it reported."""
    watcher = st.components.v2.component("stochopt_reconnect", js=_SCRIPT, isolate_styles=False)
    answered = st.session_state.get("connection", {}).get("time")
    watcher(key="connection", data={"answered": answered}, on_time_change=lambda: None)


def _is_click(widget: WidgetState) -> bool:
    return "trigger" in (widget.WhichOneof("value") or "")


def _discard(_message: object) -> None:
    pass
