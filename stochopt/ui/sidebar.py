"""The settings beside a lesson."""

import secrets
from functools import cache
from typing import Any

import streamlit as st

from stochopt.lab.plan.contender import Contender
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import course
from stochopt.lessons.lesson import MAX_SEED, Lesson, lesson_limit, resolve
from stochopt.methods import find_method, spaces_of
from stochopt.ui.address import Address
from stochopt.ui.kinds import controls, problem_controls
from stochopt.ui.shell import visit
from stochopt.ui.widgets import Form


def sidebar(address: Address) -> None:
    lesson, form = address.lesson, address.form
    declared = (lesson.job.options, lesson.posed.parameters, lesson.extras)
    _presets(address)
    if len(lesson.chapter.spaces) > 1:
        _spaces(address)
    if len(lesson.chapter.methods) > 1:
        form.draw(
            st.selectbox,
            "method",
            lesson.query["method"],
            "Method",
            _family(address),
            format_func=lambda method: find_method(method).name,
        )
    with st.container():
        problem_controls(address, False)
    for options in declared:
        form.options(options, more=False)
    seed_controls(address)
    baseline = lesson.chapter.baseline or lesson.job.method.id
    if baseline != lesson.job.method.id and lesson.kind.space in spaces_of(baseline):
        _race_link(lesson)
    with st.expander("More", key="more"):
        for options in declared:
            form.options(options, more=True)
        problem_controls(address, True)
        units = lesson.job.method.units[0]
        most = lesson_limit(lesson.job, lesson.kind).evaluations
        form.text("evals", f"Budget of {units}", help=f"At most {most:,}.")
        if converged := lesson.job.method.convergence(lesson.job.options):
            form.text(
                "tol", "Tolerance", help=f"Stop when {converged} to within this. Or auto, or none."
            )


def seed_controls(address: Address) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        address.form.draw(st.number_input, "seed", address.lesson.job.seed, "Seed", 0, MAX_SEED)
        st.button(
            "Reroll",
            help="Another random seed",
            on_click=lambda: address.change({"seed": str(secrets.randbelow(10_000))}),
        )


def _race_link(lesson: Lesson) -> None:
    """Both run with the options that they share set as they are here."""
    baseline = find_method(lesson.chapter.baseline or "")
    own = lesson.job.options.specs()
    changed = {
        k: lesson.query[k] for k, spec in own.items() if lesson.query[k] != spec.default_text
    }
    shared = {k: v for k, v in changed.items() if baseline.options.specs().get(k) == own[k]}
    line_up = [Contender.of(baseline.id, shared), Contender.of(lesson.job.method.id, changed)]
    skipped = (*own, *lesson.extras.specs(), "method", "tol")
    query: dict[str, Any] = {k: text for k, text in lesson.query.items() if k not in skipped}
    query["contender"] = [each.text for each in line_up]
    plain = "plain " * (baseline.id in lesson.chapter.methods)
    label = f"Race against {plain}{baseline.id.upper()} ›"
    st.page_link(course()["race"].file, label=label, query_params=query)


def _spaces(address: Address) -> None:
    """Another space has other problems and other methods, so each keeps a lesson of its own."""
    chapter = address.chapter

    def switch(chosen: dict[str, str]) -> None:
        left = visit().setdefault("spaces", {})
        left[address.lesson.kind.space], space = address.lesson, chosen["space"]
        address.go(left.get(space) or resolve(chapter, {"method": chapter.spaces[space]}))

    Form({}, switch).draw(
        st.segmented_control,
        "space",
        address.lesson.kind.space,
        "Kind of problem",
        chapter.spaces,
        format_func=lambda space: controls()[space].title,
        required=True,
        width="stretch",
        label_visibility="collapsed",
    )


def _family(address: Address) -> tuple[str, ...]:
    """The methods to offer: all, or those of the family that a menu of its own picks."""
    if not address.chapter.families:
        space = address.lesson.kind.space
        return tuple(method for method in address.chapter.methods if space in spaces_of(method))
    label, families = address.chapter.families
    family = address.chapter.family_of(address.lesson.query["method"]) or ""
    address.form.draw(
        st.selectbox,
        "family",
        family,
        label,
        families,
        convert=lambda name: {"method": families[name][0]},
    )
    return families[family]


def _presets(address: Address) -> None:
    """Where the methods come in families, only the presets of the chosen one are offered."""
    lessons, family_of = _preset_lessons(address.chapter), address.chapter.family_of
    presets = {
        preset.title: preset
        for preset in address.chapter.presets
        if family_of(lessons[preset.title].query["method"])
        == family_of(address.lesson.query["method"])
    }
    matching = [title for title, each in lessons.items() if each.link == address.lesson.link]
    loaded = address.preset
    exact = loaded.title if loaded and loaded.title in matching else None
    if not exact and address.given and matching:
        exact = matching[0]
    if loaded:
        own = lessons[loaded.title].query
        if any(own[key] != address.lesson.query[key] for key in ("method", "function")):
            loaded = None  # its note would be about something else

    def load(chosen: dict[str, str]) -> None:
        if (title := chosen["preset"]) in presets:
            address.load(presets[title])

    Form({}, load).draw(
        st.selectbox,
        "preset",
        exact,
        "Try this",
        presets,
        convert=lambda title: {"preset": title},
        placeholder="Try this…",
        label_visibility="collapsed",
    )
    with st.container(key="preset_note"):
        if shown := presets[exact] if exact else loaded:
            st.info(shown.watch)


@cache
def _preset_lessons(chapter: Chapter) -> dict[str, Lesson]:
    return {preset.title: resolve(chapter, preset.settings) for preset in chapter.presets}
