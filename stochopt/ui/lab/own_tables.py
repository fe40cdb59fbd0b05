"""A visitor's own graph or knapsack, as a function of the experiment."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from stochopt.lab.plan.task import MAX_LABEL, Task
from stochopt.problems.tables.choices import Choices
from stochopt.ui.table_dialog import FILE_NAME, Loaded, Upload, loader
from stochopt.ui.uploads import GRAPH, ITEMS
from stochopt.ui.widgets import Form

_OFFERED = {"graph": (GRAPH, "task=path start=A goal=D"), "knapsack": (ITEMS, "")}
"""Each with an example of its further settings, if it has any."""


def loaders(add: Callable[[str], None]) -> None:
    """`add` gets the function's text."""
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="own_tables"):
        for noun, (upload, example) in _OFFERED.items():
            fields, read = partial(_fields, upload, noun, example), partial(_read, upload, noun)
            loader(
                replace(upload, read=read, own=fields),
                lambda loaded: add(loaded.settings["function"]),
                label=f"Load a {noun}",
                type="tertiary",
            )


def _usual_name(noun: str, values: Mapping[str, str]) -> str:
    return values.get(FILE_NAME, "")[:MAX_LABEL] or f"my {noun}"


def _fields(upload: Upload, noun: str, example: str, form: Form) -> None:
    upload.own(form)
    form.text("label", "Name in the tables", placeholder=_usual_name(noun, form.values), width=160)
    if example:
        form.text("settings", "Task, if not a round trip", placeholder=example, width=230)


def _read(
    upload: Upload, noun: str, source: bytes | str, choices: Choices, own: dict[str, str]
) -> Loaded:
    loaded = upload.read(source, choices, own)
    bare = Task.read(f"{loaded.settings['function']} {own.get('settings', '')}")
    if bare.function.startswith(bare.kind.kept_as):
        raise ValueError(
            f"This {noun} is too large for the lab's link. "
            "In an experiment's file, name it as file=PATH and run stochopt experiment."
        )
    if bare.function != loaded.settings["function"]:
        raise ValueError("Settings are written NAME=VALUE, as in task=path start=A.")
    label = own.get("label", "").strip() or _usual_name(noun, own)
    task = Task.of(bare.function, dict(bare.settings) | {"label": label})
    if impossible := getattr(task.pose(), "impossible", None):
        raise ValueError(f"{impossible} Name another task in the last field, such as task=path.")
    return loaded._replace(settings={"function": task.text})
