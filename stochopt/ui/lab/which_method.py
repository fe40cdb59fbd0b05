"""Which method? Advice, and the stored runs on BBOB that it rests on."""

from functools import partial
from importlib.util import find_spec

import streamlit as st

from stochopt.lab.published import bbob
from stochopt.lessons.course import all_pages
from stochopt.screen.elements import Markdown
from stochopt.ui import address_bar
from stochopt.ui.elements import show
from stochopt.ui.lab import tables
from stochopt.ui.lab.suites import by_group, overall
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import open_page

USUAL_DIM = "10"
WITHOUT_BBOB = ("sphere", "ellipsoid", "rosenbrock", "rastrigin", "schwefel")


def which_method_page() -> None:
    page = all_pages()["which_method"]
    open_page(page)
    st.html(tables.STYLE)
    dims = [str(dim) for dim in sorted({row.dim for row in bbob.stored()})]
    given = address_bar.get("dim", USUAL_DIM)
    with st.container(key="messages"):
        if given not in dims:
            st.warning(f"Ignored the link's dim. The stored runs have {', '.join(dims)}.")
    with st.sidebar:
        dim = st.radio(
            "Dimensions",
            dims,
            dims.index(given if given in dims else USUAL_DIM),
            horizontal=True,
            key="dim",
            on_change=lambda: address_bar.write({"dim": st.session_state["dim"]}),
        )
        st.caption(
            "Stored runs on the 24 functions of BBOB, with 2,000 evaluations per dimension. "
            f"Each function has {bbob.RUNS} instances, or as many as a row gives in brackets."
        )
        _lab_link()
    advice, _, reasons = page.idea.partition("\n\n")
    rows = [row for row in bbob.stored() if row.dim == int(dim)]
    st.markdown(advice)
    overall(rows)
    tabs(
        page_tabs(page)
        | {"Idea": partial(show, [Markdown(reasons)]), "By group": partial(by_group, rows)}
    )


def _lab_link() -> None:
    functions, label = ["bbob"], "Run your own in the lab ›"
    if not find_spec("cocoex"):
        functions, label = list(WITHOUT_BBOB), "Try classic functions in the lab ›"
        st.caption("To run BBOB yourself, install it: `pip install coco-experiment`.")
    query = {"functions": functions, "runs": "3", "contender": ["hybrid", "cma-es restarts=ipop"]}
    st.page_link(all_pages()["lab"].file, label=label, query_params=query)
