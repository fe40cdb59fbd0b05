"""The dialog that loads a table: it shows how the file was read, and lets the user change that."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple

import streamlit as st

from stochopt.engine.options import as_text
from stochopt.problems.tables.choices import Choices, Question
from stochopt.problems.tables.numbers import cell_text
from stochopt.problems.tables.sheet import Row, Sheet, read_sheet
from stochopt.problems.tables.table import SHOWN, Reading
from stochopt.ui.shell import literal, visit
from stochopt.ui.widgets import Form

_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "iso-8859-2", "mac-roman")
FILE_NAME = "file_name"
"""Among the values that `read` gets, without its suffix."""
_MOST_COLUMNS = 12
_GRID: dict[str, Any] = {"height": 178, "row_height": 28, "width": "content"}


class Loaded(NamedTuple):
    settings: dict[str, str]
    """The changes that make the lesson use it."""
    reading: Reading | None
    notes: tuple[str, ...] = ()
    keep: Callable[[], None] = lambda: None
    """Stores it in the visitor's session, if it is too large for a link."""


@dataclass(frozen=True)
class Upload:
    noun: str
    format: str
    example: str
    read: Callable[[bytes | str, Choices, dict[str, str]], Loaded]
    """It also gets the values of the `own` widgets."""
    roles: tuple[str, ...] = ()
    """That a column can have. With none, it has a name of the user's choice."""
    own: Callable[[Form], None] = lambda form: None


@dataclass
class _Draft:
    """What is in the dialog, which outlives closing it."""

    is_open: bool = False
    source: bytes | str = ""
    values: dict[str, str] = field(default_factory=dict)
    columns: list[tuple[str, str]] = field(default_factory=list)
    """Each one's heading and role, as they were last known."""

    @property
    def choices(self) -> Choices:
        return Choices.of(Choices.among(self.values))

    def take(self, key: str) -> None:
        if given := st.session_state[key]:
            source = given if isinstance(given, str) else given.getvalue()
            if source != self.source:
                named = {} if isinstance(given, str) else {FILE_NAME: PurePath(given.name).stem}
                self.source, self.values, self.columns = source, named, []
        elif key == "table_file" and isinstance(self.source, bytes):
            self.source = ""


def loader(upload: Upload, use: Callable[[Loaded], None], **look: Any) -> None:
    """The button that opens the dialog. `look` has arguments for it."""
    draft: _Draft = visit().setdefault(f"draft of {upload.noun}", _Draft())
    title = f"Load your own {upload.noun}"
    if st.button(**look or {"label": title, "width": "stretch"}, key=f"{upload.noun}_loader"):
        draft.is_open = True
    if draft.is_open:
        dialog = st.dialog(
            title, width="large", on_dismiss=lambda: setattr(draft, "is_open", False)
        )
        dialog(_dialog)(upload, use, draft)


def _dialog(upload: Upload, use: Callable[[Loaded], None], draft: _Draft) -> None:
    left, right = st.container(key="table_dialog").columns([1, 2.3], gap="medium")
    form, sheet = Form(draft.values, draft.values.update, "table"), None
    with suppress(ValueError):
        given = {key: draft.values.get(key) for key in ("encoding", "sheet", "separator")}
        sheet = read_sheet(draft.source, Choices.of(given), SHOWN)
    with left:
        st.file_uploader("File", key="table_file", on_change=draft.take, args=("table_file",))
        pasted: dict[str, Any] = {"args": ("table_text",)}
        st.text_area(
            "Or paste a table",
            height=150,
            placeholder=upload.example,
            key="table_text",
            on_change=draft.take,
            **pasted,
        )
        st.button("Read the pasted table", on_click=draft.take, **pasted)
        st.caption(upload.format)
    with right:
        if not draft.source:
            st.caption("The table will be shown here as it was understood, before it is used.")
            return
        top, middle = st.container(key="table_verdict"), st.container()
        _choices(form, upload, sheet, isinstance(draft.source, bytes))
        try:
            loaded = upload.read(draft.source, draft.choices, draft.values)
        except ValueError as error:
            with top:
                _refusal(error, draft)
            with middle:
                _columns(form, upload, draft)
                _lines("The file's first lines", sheet.rows if sheet else [])
            return
        with top.container(horizontal=True, vertical_alignment="center", wrap=False):
            summary = loaded.reading.summary if loaded.reading else ("The file was read.",)
            st.success("  \n".join(map(literal, [*summary, *loaded.notes])))
            if st.button("Use this table", type="primary"):
                use(loaded)
                draft.is_open = False
                st.rerun()
        with middle:
            if loaded.reading:
                _reading(loaded.reading, form, upload, draft)


def _refusal(error: ValueError, draft: _Draft) -> None:
    if not isinstance(error, Question):
        st.error(literal(f"Not loaded. {error}"))
        return
    if error.row and len(error.row) != len(draft.columns):
        draft.columns = [(cell, "") for cell in error.row]
    offered = {value: meaning for value, meaning in error.answers.items() if value != "…"}
    st.warning(literal(f"Not loaded yet. {error.text}" + " Answer below." * (not offered)))
    with st.container(horizontal=True):
        for value, meaning in offered.items():
            answer = {error.argument: value}
            label = literal(
                f"{value}: {meaning}" if meaning and meaning != "all" else meaning or value
            )
            st.button(label, on_click=draft.values.update, args=(answer,))


def _reading(reading: Reading, form: Form, upload: Upload, draft: _Draft) -> None:
    roles = {column: role for column, (role, _) in reading.used.items()}
    known = draft.columns if draft.values.get("columns") else []
    headings = [heading for heading, _ in known] + reading.headings[len(known) :]
    draft.columns = [(heading, roles.get(k, "")) for k, heading in enumerate(headings)]
    _columns(form, upload, draft)
    rows, out = st.columns([3, 2]) if reading.left_out else (st.container(), None)
    understood = {f"{role} ": [*map(_shown, values)] for role, values in reading.used.values()}
    rows.dataframe({"line": reading.lines} | understood, **_GRID)
    if out:
        with out:
            _lines("Left out", reading.left_out)


def _shown(value: object) -> str:
    return f"{value:.12g}".replace("nan", "") if isinstance(value, float) else cell_text(value)


def _lines(title: str, rows: list[Row]) -> None:
    if rows:
        texts = {"line": [row.line for row in rows], title: [" │ ".join(r.cells) for r in rows]}
        st.dataframe(texts, **_GRID)


def _columns(form: Form, upload: Upload, draft: _Draft) -> None:
    """A widget for each, which together set the choice `columns`."""

    widget: Any = st.selectbox if upload.roles else st.text_input

    def changed(column: int, role: str) -> dict[str, str]:
        draft.columns[column] = draft.columns[column][0], role
        # A fit's other columns keep their headings, with any units.
        given = (draft.values.get("columns", "") + "," * len(draft.columns)).split(",")
        names = [role or "-" for _, role in draft.columns] if upload.roles else given
        names[column] = role.replace(",", " ")
        return {"columns": ",".join(names).rstrip(",")}

    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        for k, (heading, role) in enumerate(draft.columns[:_MOST_COLUMNS]):
            form.draw(
                widget,
                f"column{k}",
                role or "-" * bool(upload.roles),
                literal(f"{heading[:14]} is" if heading else f"Column {k + 1} is"),
                *[("-", *upload.roles)] * bool(upload.roles),
                convert=lambda role, k=k: changed(k, role),  # type: ignore[misc]
                width=120,
            )


def _choices(form: Form, upload: Upload, sheet: Sheet | None, is_file: bool) -> None:
    specs, sheets = Choices.specs(), sheet.names[1:] if sheet else ()
    lists = {"sheet": sheets} if sheets else {"separator": specs["separator"].choices}
    lists |= {"encoding": _ENCODINGS} if is_file and not sheets else {}
    lists |= {name: specs[name].choices for name in ("decimal", *["times"] * (not upload.roles))}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        for name, values in lists.items():
            form.draw(
                st.selectbox,
                name,
                form.values.get(name, ""),
                specs[name].label,
                ("", *values),
                format_func=lambda value: as_text(value) or "automatic",
                width=126,
            )
        form.text("header", specs["header"].label, placeholder="0 for none", width=112)
        form.text("lines", specs["lines"].label, placeholder="as 2-9,12-", width=112)
        upload.own(form)
