"""The Race page."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st

from stochopt.engine.job import DEFAULT_TOL
from stochopt.engine.options import as_text
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.task import Task
from stochopt.lab.race import FEWEST, MOST, Entry, entries_of, entry_of, methods_on, race_board
from stochopt.lessons.chapters.race import PAGE
from stochopt.lessons.course import course
from stochopt.lessons.lesson import Lesson
from stochopt.methods import find_method
from stochopt.problems.catalogue import kind_of, kinds
from stochopt.ui import address_bar
from stochopt.ui.address import Address
from stochopt.ui.board import board
from stochopt.ui.busy import wait_for_room
from stochopt.ui.kinds import controls, controls_of, problem_controls
from stochopt.ui.reading import page_tabs, tabs
from stochopt.ui.shell import open_page, visit
from stochopt.ui.sidebar import seed_controls
from stochopt.ui.widgets import Form


class Refusal(NamedTuple):
    """Of a contender's options. They stay in their widgets, to be mended."""

    address: address_bar.Query
    message: str
    place: int
    typed: dict[str, str]


def race_page() -> None:
    open_page(PAGE)
    address = Address(PAGE, own_keys=("contender",))
    lesson = address.lesson
    try:
        entries = entries_of(lesson, address_bar.read().get("contender", []), address.ignored)
    except ValueError as error:  # the budget is more than any run on this problem can record
        address.form.text("evals", "Budget of evaluations")
        address.show_faults(str(error))
        return
    line_up = [contender for contender, _ in entries]
    methods = methods_on(lesson.kind.space)
    with st.sidebar:
        _space(address)
        problem_controls(address, False)
        for place, entry in enumerate(entries):
            _contender(place, entry, partial(_swap, lesson, line_up, place), len(entries) > FEWEST)
        if len(entries) < MOST:
            entered = [each.method for each in line_up]
            unused = min(methods, key=lambda method: (method in entered, method != "pso"))
            add = partial(_swap, lesson, line_up, len(entries), lambda: Contender.of(unused))
            st.button("Add a contender", width="stretch", on_click=add)
        seed_controls(address)
        address.form.text("evals", "Budget of evaluations")
        with st.expander("More"):
            problem_controls(address, True)
        _lab_link(lesson, line_up)

    wait_for_room()
    try:
        shown = race_board(lesson, entries)
    except ValueError as error:  # its cost, or a mistake in a plug-in, shows only once it runs
        address.show_faults(str(error))
        return
    address.show_faults(refusal.message if (refusal := _refusal()) else None)
    board(shown)
    tabs(page_tabs(PAGE))


def _space(address: Address) -> None:
    """Another space has other functions and other methods, so each keeps a race of its own."""

    def switch(changes: dict[str, str]) -> None:
        name = changes["space"]
        kind = kinds().get(name) or next(k for k in kinds().values() if controls_of(k).name == name)
        usual = kind is kind_of(PAGE.defaults["function"])
        opening = {} if usual else {"function": next(iter(kind.built_ins()))}
        left = visit().setdefault("spaces", {})
        left[controls_of(address.lesson.kind).name] = address_bar.read()
        address_bar.write(left.get(name, opening))

    Form({}, switch).draw(
        st.selectbox,
        "space",
        controls_of(address.lesson.kind).name,
        "Kind of problem",
        controls(),
        format_func=lambda name: f"Race on: {controls()[name].title}",
        label_visibility="collapsed",
    )


def _swap(
    lesson: Lesson,
    line_up: list[Contender],
    place: int,
    make: Callable[[], Contender] | None,
    typed: dict[str, str] | None = None,
) -> None:
    """Put a contender in a place of the line-up, or with None take that one out."""
    try:
        new = [entry_of(lesson, make())[0]] if make else []
    except ValueError as error:
        visit()["refusal"] = Refusal(address_bar.read(), str(error), place, typed or {})
        return
    visit().pop("refusal", None)
    texts = [each.text for each in (*line_up[:place], *new, *line_up[place + 1 :])]
    address_bar.update({"contender": texts})


def _refusal() -> Refusal | None:
    refusal: Refusal | None = visit().get("refusal")
    return refusal if refusal and refusal.address == address_bar.read() else None


def _contender(place: int, entry: Entry, swap: Callable[..., None], removable: bool) -> None:
    contender, job = entry
    typed = refusal.typed if (refusal := _refusal()) and refusal.place == place else {}

    def change(changes: dict[str, str]) -> None:
        if "method" in changes:
            swap(lambda: Contender.of(changes["method"]))
        else:
            swap(lambda: Contender.of(contender.method, contender.settings | changes), changes)

    form = Form(
        {name: as_text(value) for name, value in job.options} | typed, change, f"lane{place}"
    )
    letter = "ABCD"[place]
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False, gap="xsmall"):
        form.draw(
            st.selectbox,
            "method",
            contender.method,
            f"Contender {letter}",
            methods_on(job.problem.space.name),
            format_func=lambda method: find_method(method).name,
        )
        with st.popover("Set", help=f"The options of contender {letter}", key=f"options_{place}"):
            for more in (False, True):
                replace(form, prefix=f"lane{place}_{contender.method}").options(job.options, more)
            st.button(
                "Remove", disabled=not removable, key=f"remove_{place}", on_click=swap, args=(None,)
            )


def _lab_link(lesson: Lesson, line_up: list[Contender]) -> None:
    if lesson.query["function"].startswith(lesson.kind.kept_as):
        st.caption("The lab cannot take a file that is too large for a link.")
        return
    carried = {key: lesson.query[key] for key in ("bounds", "seed", "evals") if key in lesson.query}
    stated = {name: value for name, value in lesson.posed.parameters if value not in (None, "")}
    stated |= {key: lesson.query[key] for key in lesson.kind.modifier_specs if key in lesson.query}
    query = carried | {
        "functions": Task.of(lesson.query["function"], stated).text,
        "shift": as_text("shift" in lesson.query),
        "dim": "2",
        "tol": DEFAULT_TOL,
        "contender": [each.text for each in line_up],
    }
    with st.container(key="start"):
        st.page_link(course()["lab"].file, label="**Send to the lab**", query_params=query)
