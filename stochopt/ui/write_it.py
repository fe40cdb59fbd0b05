"""The page Write it. The server only hands out files: the code stays in the visitor's browser."""

from pathlib import Path

import streamlit as st

from stochopt.browser import page, runtime
from stochopt.courses.served import served
from stochopt.lessons.chapters.write_it import PAGE
from stochopt.replay.export.bundle import as_module
from stochopt.ui import assets
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import literal, open_page

_HOST = Path(__file__).with_name("write_it.js")


def write_it_page() -> None:
    open_page(PAGE, tabs_below=True)
    if not runtime.is_fetched():
        with st.spinner("Fetching Python for the browser, which is needed only once…"):
            failure = runtime.fetch_once()
        if not runtime.is_fetched():
            st.error(literal((failure or "").partition(" To try again")[0]))
            st.markdown("To try again, run this on the computer that serves the app, and reload.")
            st.code(runtime.COMMAND, "sh")
            return
    python, own = _addresses()
    data = {
        "config": page.config(served().assignments.values()),
        "workbench": f"{own}index.js",
        "python": python,
        "packs": python_packs(),
        "plotly": assets.addresses()["plotly"],
    }
    st.html(f"<style>{page.styles()}</style>")
    assets.component(_HOST)(key="workbench", data=data)
    with st.sidebar:
        assets.component(_HOST)(key="workbench_settings", data=None)
    tabs(page_tabs(PAGE))


def python_packs() -> list[tuple[str, int]]:
    """The address and the size of each file that a sandbox starts from."""
    python, own = _addresses()
    sizes = {name: (runtime.folder() / name).stat().st_size for name in runtime.PACKS}
    fetched = [(f"{python}{name}", size) for name, size in sizes.items()]
    return [*fetched, (f"{own}{runtime.OWN_PACK}", len(runtime.own_pack()))]


def _addresses() -> tuple[str, str]:
    python = assets.serve_folder(runtime.folder().name.replace("-", "_"), runtime.folder())
    return python, assets.serve_files("workbench", _own_files)


def _own_files() -> dict[str, bytes]:
    return {"index.js": as_module(page.ENTRY).encode(), runtime.OWN_PACK: runtime.own_pack()}
