"""Mounts a board: several landscapes that the browser draws together."""

import hashlib
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from stochopt.lessons.run_cache import Board
from stochopt.ui import assets

_STYLE = f"<style>{(assets.PLAYER / 'boards' / 'board.css').read_text(encoding='utf-8')}</style>"


def board(shown: Board, on_choose: Callable[[str], None] | None = None) -> None:
    kind, runs, details, chosen = shown

    def choose() -> None:
        if on_choose and (name := st.session_state.get(kind, {}).get("choose")):
            on_choose(str(name))

    identity = repr((kind, [run.id for run in runs], details))
    data = {
        "id": hashlib.sha256(identity.encode()).hexdigest()[:16],
        "kind": kind,
        "runs": [run.json for run in runs],
        "chosen": chosen,
        "details": details,
        "assets": assets.addresses(),
    }
    st.html(_STYLE)
    assets.component(Path(__file__).with_name("board.js"))(
        key=kind, data=data, on_choose_change=choose
    )
