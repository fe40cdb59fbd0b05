"""Draws the elements of `screen` with Streamlit."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import streamlit as st

from stochopt.lessons.course import all_pages
from stochopt.screen.address import Address
from stochopt.screen.elements import (
    Button,
    Code,
    Download,
    Element,
    Field,
    Formula,
    Group,
    Link,
    Markdown,
    Slot,
    Table,
    Text,
)
from stochopt.ui import assets
from stochopt.ui.download import download_button
from stochopt.ui.shell import literal
from stochopt.ui.uploads import lesson_loader
from stochopt.ui.widgets import draw_field

_HERE = Path(__file__).parent


def show(
    elements: Iterable[Element], address: Address | None = None, in_fragment: bool = False
) -> None:
    """An upload needs the `address`. In a fragment, a button runs the whole page again."""
    for element in elements:
        match element:
            case Text(text, look) | Markdown(text, look):
                if isinstance(element, Text):
                    text = "  \n".join(map(literal, text.split("\n")))
                getattr(st, "markdown" if look == "body" else look)(text)
            case Formula(latex):
                st.markdown(rf"$\displaystyle {latex}$")  # unlike st.latex, it wraps
            case Code(text, wraps):
                st.code(text, "python", wrap_lines=wraps)
            case Table(columns):
                st.dataframe(columns, hide_index=True, width="content")
            case Field():
                draw_field(element)
            case Button():
                _button(element, in_fragment)
            case Download(label, file, make):
                download_button(label, file, make)
            case Link(label, slug, query, leads):
                place = st.container(key="start") if leads else st
                place.page_link(all_pages()[slug].file, label=label, query_params=dict(query))
            case Slot("upload", noun) if address:
                lesson_loader(noun, address)
            case Slot(name, subject):
                data = {"list": name, "subject": subject, "assets": assets.addresses()}
                script = _HERE / ("save.js" if name == "save" else "note.js")
                assets.component(script)(key=name, data=data)
            case Group("columns", children):
                for column, child in zip(st.columns(2, gap="xsmall"), children, strict=False):
                    with column:
                        show([child], address, in_fragment)
            case Group():
                with _container(element):
                    show(element.children, address, in_fragment)


def _container(group: Group) -> Any:
    if group.layout == "fold":
        return st.expander(group.label, key=group.key)
    if group.layout == "popover":
        width: Any = "content" if group.key else "stretch"
        return st.popover(group.label, help=group.help, key=group.key, width=width)
    if group.layout == "stack":
        return st.container(key=group.key)
    if all(isinstance(each, Button | Download) for each in group.children):
        return st.container(horizontal=True)
    level: Any = "bottom" if isinstance(group.children[0], Field) else "center"
    return st.container(horizontal=True, vertical_alignment=level, wrap=False, gap="xsmall")


def _button(button: Button, in_fragment: bool) -> None:
    later = in_fragment or button.waiting is not None
    pressed = st.button(
        button.label,
        key=f"button_{button.key}",
        help=button.help,
        on_click=None if later else button.press,
        type=button.rank,
        disabled=button.disabled,
        width="stretch" if button.wide else "content",
    )
    if pressed and later:
        with st.spinner(button.waiting or ""):
            button.press()
        st.rerun()
