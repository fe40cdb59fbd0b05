"""The settings beside a lesson."""

from functools import cache
from typing import Any

from stochopt.lab.plan.contender import Contender
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.lesson import MAX_SEED, Lesson, lesson_limit, resolve
from stochopt.methods import find_method, spaces_of
from stochopt.screen.address import Address
from stochopt.screen.assignment import assignment_sidebar
from stochopt.screen.elements import Button, Elements, Field, Group, Link, Markdown
from stochopt.screen.form import Form
from stochopt.screen.kinds import controls, problem_controls


def sidebar(address: Address) -> Elements:
    usual = _settings(address)
    shown = assignment_sidebar(address, address.assignment, usual) if address.assignment else usual
    return address.with_faults(shown)


def _settings(address: Address) -> Elements:
    lesson, form = address.lesson, address.form
    yield from _presets(address)
    if len(lesson.chapter.spaces) > 1:
        yield _spaces(address)
    if len(lesson.chapter.methods) > 1:
        yield from _methods(address)
    yield Group("stack", [*problem_controls(address, False)])
    for options in _declared(lesson):
        yield from form.options(options, more=False)
    yield seed_controls(address)
    baseline = lesson.chapter.baseline or lesson.job.method.id
    if baseline != lesson.job.method.id and lesson.kind.space in spaces_of(baseline):
        yield _race_link(lesson)
    yield Group("fold", [*_more(address)], "More", "more")


def _declared(lesson: Lesson) -> tuple[Any, ...]:
    return lesson.job.options, lesson.posed.parameters, lesson.extras


def _more(address: Address) -> Elements:
    lesson, form = address.lesson, address.form
    for options in _declared(lesson):
        yield from form.options(options, more=True)
    yield from problem_controls(address, True)
    units = lesson.job.method.units[0]
    most = lesson_limit(lesson.job, lesson.kind).evaluations
    yield form.text("evals", f"Budget of {units}", help=f"At most {most:,}.")
    if converged := lesson.job.method.convergence(lesson.job.options):
        hint = f"Stop when {converged} to within this. Or auto, or none."
        yield form.text("tol", "Tolerance", help=hint)


def seed_controls(address: Address) -> Group:
    seed = address.form.field(
        "number", "seed", address.lesson.job.seed, "Seed", span=(0, MAX_SEED, 1)
    )
    reroll = Button("reroll", "Reroll", address.reroll, help="Another random seed")
    return Group("row", [seed, reroll])


def _race_link(lesson: Lesson) -> Link:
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
    return Link(f"Race against {plain}{baseline.id.upper()} ›", "race", query)


def _spaces(address: Address) -> Field:
    """Another space has other problems and other methods, so each keeps a lesson of its own."""
    chapter, lesson = address.chapter, address.lesson

    def switch(chosen: dict[str, str]) -> None:
        left = address.visit.setdefault("spaces", {})
        left[lesson.kind.space], space = lesson.query, chosen["space"]
        address.go(resolve(chapter, left.get(space) or {"method": chapter.spaces[space]}))

    titles = {space: controls()[space].title for space in chapter.spaces}
    return Form({}, switch).field(
        "segments", "space", lesson.kind.space, "Kind of problem", choices=titles, shows_label=False
    )


def _methods(address: Address) -> Elements:
    """All of them, or those of the family that a menu of its own picks."""
    chapter, form, method = address.chapter, address.form, address.lesson.query["method"]
    if chapter.families:
        (label, families), family = chapter.families, chapter.family_of(method) or ""
        yield form.menu(
            "family", family, label, [*families], lambda name: {"method": families[name][0]}
        )
        offered = [*families[family]]
    else:
        offered = [each for each in chapter.methods if address.lesson.kind.space in spaces_of(each)]
    yield form.menu("method", method, "Method", {each: find_method(each).name for each in offered})


def _presets(address: Address) -> Elements:
    """Where the methods come in families, only the presets of the chosen one are offered."""
    lessons, family_of = _preset_lessons(address.chapter), address.chapter.family_of
    family = family_of(address.lesson.query["method"])
    offered = {
        preset.title: preset
        for preset in address.chapter.presets
        if family_of(lessons[preset.title].query["method"]) == family
    }
    matching = [title for title, each in lessons.items() if each.link == address.lesson.link]
    loaded = address.preset
    exact = loaded if loaded in matching else None
    if not exact and address.given and matching:
        exact = matching[0]
    if loaded:
        own = lessons[loaded].query
        if any(own[key] != address.lesson.query[key] for key in ("method", "function")):
            loaded = None  # its note would be about something else

    def load(chosen: dict[str, str]) -> None:
        if (title := chosen["preset"]) in offered:
            address.load(offered[title])

    yield Form({}, load).menu(
        "preset", exact, "Try this", [*offered], placeholder="Try this…", shows_label=False
    )
    noted = exact or loaded
    note = [Markdown(offered[noted].watch, "info")] if noted else []
    yield Group("stack", note, key="preset_note")


@cache
def _preset_lessons(chapter: Chapter) -> dict[str, Lesson]:
    return {preset.title: resolve(chapter, preset.settings) for preset in chapter.presets}
