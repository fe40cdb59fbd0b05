"""A lesson is a chapter with its settings. This is the one codec between settings and a URL."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, get_args
from urllib.parse import urlencode

from stochopt.engine import Options, Overlay
from stochopt.engine.checks import quoted, unknown, whole_number
from stochopt.engine.job import Job, prepare
from stochopt.engine.options import Spec, as_text
from stochopt.engine.repeats import Averaging
from stochopt.engine.stopping import read_tol
from stochopt.lessons.chapter import Chapter, Stepping
from stochopt.methods import find_method, namesakes, spaces_of
from stochopt.problems.catalogue import kind_of
from stochopt.problems.kind import Kind, Limit, Posed
from stochopt.replay.export.trace import Trace

MAX_EVALS = 100_000
MAX_MEMBERS = 500
MAX_SEED = 2**53 - 1
"""A browser holds no larger whole number exactly."""

PACES = get_args(Stepping)

Query = dict[str, str]
VIEW_KEYS = ("frame", "stepping")
"""Where the player starts; they do not change the run."""
_LABELS = {"evals": "the budget", "tol": "Tolerance", "x0": "Start"}


@dataclass(frozen=True, eq=False)
class Lesson:
    chapter: Chapter
    query: Query
    """Every setting, as text. It depends on no default, so a link outlives them."""
    job: Job
    kind: Kind
    posed: Posed
    extras: Options

    @cached_property
    def link(self) -> str:
        """Relative to the app's address."""
        return f"{self.chapter.slug}?{urlencode(self.query)}"

    @property
    def changed_settings(self) -> Query:
        """The fewest settings that give this lesson, with the chapter's defaults for the rest."""
        own: Query = {}
        # A default may follow from another setting, so they are taken in turn.
        with suppress(ValueError):
            usual = _defaults(self.chapter)
            for key, text in self.query.items():
                if usual.get(key) != text:
                    own[key] = text
                    usual = resolve(self.chapter, own).query
            if usual == self.query:
                return own
        return self.query

    @cached_property
    def specs(self) -> dict[str, Spec]:
        """The declaration of each setting that is an option, by name."""
        declared = (self.job.options, self.posed.parameters, self.extras)
        own = {name: spec for options in declared for name, spec in options.specs().items()}
        return own | {
            name: spec for name, spec in self.kind.modifier_specs.items() if name not in own
        }

    @property
    def function_keys(self) -> list[str]:
        """The settings that belong to this function, and mean nothing on another."""
        local = [key for each in self.kind.modifiers if each.local for key in each.options.specs()]
        return [*self.kind.place_keys, *self.posed.parameters.specs(), *local]

    def setting(self, key: str) -> str:
        """A setting's text, or its default's if the link leaves it out."""
        return self.query.get(key, self.specs[key].default_text if key in self.specs else "")

    def label(self, key: str) -> str:
        """A setting's name in the sidebar."""
        return self.specs[key].label if key in self.specs else _LABELS.get(key, key.capitalize())

    def record(self) -> Trace:
        overlay = self.chapter.overlay
        return Trace(self.job, overlay(self.job, self.extras) if overlay else Overlay())

    def changed(self, changes: Mapping[str, str]) -> Query:
        """The query after some changes, without the settings that they make meaningless."""
        stale: list[str] = []
        function = changes.get("function", self.query["function"])
        if (method := changes.get("method", self.query["method"])) != self.query["method"]:
            own = self.chapter.method_defaults
            stale += self.job.options.specs()
            usual = kind_of(self.chapter.defaults_for(method)["function"]).space
            # A method that can also search the present space stays on the present problem.
            if usual == self.kind.space or self.kind.space not in spaces_of(method):
                stale += [*own.get(self.query["method"], ()), *own.get(method, ())]
            # The seed stays, and so does a landscape that the student has chosen.
            chosen = function != self.chapter.defaults_for(self.query["method"])["function"]
            chosen = chosen and usual == kind_of(function).space
            kept = ["seed", *(("function", *self.function_keys) if chosen else ())]
            stale = [key for key in stale if key not in kept]
            if "function" in stale:
                function = self.chapter.defaults_for(method)["function"]
        if function != self.query["function"]:
            kind, before = kind_of(function), self.kind
            # A formula has no box of its own, so it takes over the bounds that have been set.
            carried: tuple[str, ...] = ()
            if not kind.named(function):
                carried = ("bounds",) if before.named(self.query["function"]) else kind.place_keys
            stale += [key for key in self.function_keys if key not in carried]
            stale += [key for key in before.keys if key not in kind.keys]
        return {key: text for key, text in self.query.items() if key not in stale} | dict(changes)


def resolve(chapter: Chapter, settings: Mapping[str, Any]) -> Lesson:
    """The lesson with these settings, and the chapter's defaults for the rest."""
    given = {key: as_text(value) for key, value in settings.items()}
    method_id = given.get("method", chapter.methods[0]).strip().lower()
    if method_id not in chapter.methods:
        raise unknown("method for this chapter", method_id, chapter.methods)
    defaults = {key: as_text(value) for key, value in chapter.defaults_for(method_id).items()}
    function = given.get("function", defaults["function"]).strip()
    if function != defaults["function"]:
        local = kind_of(defaults["function"]).place_keys
        defaults = {key: text for key, text in defaults.items() if key not in local}
    values, kind = defaults | given, kind_of(function)

    if kind.space in chapter.settings_only:  # its method is never run, so it may claim any space
        method = replace(find_method(method_id), searches=(kind.space,))
    elif kind.space not in spaces_of(method_id) or (
        kind.space not in chapter.spaces and len(namesakes(method_id)) > 1
    ):
        wanted = kind_of(defaults["function"]).wanted
        remedy = f"It takes {wanted}." if wanted else "Choose a problem from the menu."
        raise ValueError(f"This chapter does not show {method_id} on {quoted(function)}. {remedy}")
    else:
        method = find_method(method_id, kind.space)
    extras = chapter.extras.resolve(chapter.extras.among(values), None)
    problem, parameters, query = posed = kind.pose(function, values)
    job = prepare(
        method,
        problem,
        problem.method_options(method.options).among(values),
        whole_number(values["seed"], "seed", 0, MAX_SEED),
        whole_number(values["evals"], "The budget of a lesson", 1, MAX_EVALS),
        values["tol"],
    )
    check_size(job, None if chapter.settings_only else kind)

    query = {"method": method_id, **query, "seed": str(job.seed), "evals": str(job.budget)}
    # A default that was cleared must not come back when the link is opened.
    cleared = (key for key in kind.keys if defaults.get(key) and key not in query)
    query |= {key: "" if key in kind.place_keys else values[key] for key in cleared}
    if job.method.converged or not job.auto:
        query["tol"] = as_text(read_tol(values["tol"]))
    for options in (job.options, parameters, extras):
        query |= {name: as_text(value) for name, value in options}
    for key in given:
        if key not in (*query, *kind.keys, "tol", *Averaging.specs()):
            raise unknown("setting", key, query)
    return Lesson(chapter, query, job, kind, posed, extras)


@cache
def _defaults(chapter: Chapter) -> Query:
    return resolve(chapter, {}).query


def check_size(job: Job, kind: Kind | None) -> None:
    """Refuse a run that is too large to send to a browser."""
    for name, spec in job.options.specs().items():
        if spec.members:
            whole_number(getattr(job.options, name), f"In a lesson, {name}", 0, MAX_MEMBERS)
    if kind and job.budget > (limit := lesson_limit(job, kind)).evaluations:
        raise ValueError(limit.reason)


def lesson_limit(job: Job, kind: Kind) -> Limit:
    """The lowest limit on the budget: the kind's, the method's or that of every lesson."""
    most = job.method.budget.in_lesson * job.repeats if job.method.budget else MAX_EVALS
    own = Limit(most, f"In a lesson or a race, {job.method.id} has at most {most:,} evaluations.")
    return min(own, kind.lesson_limit(job) or own)


def resolve_link(chapter: Chapter, query: Mapping[str, str]) -> tuple[Lesson, list[str]]:
    """Like `resolve`, but a bad setting is left out, and reported."""
    wanted = {key: text for key, text in query.items() if key not in VIEW_KEYS}
    try:
        return resolve(chapter, wanted), []
    except ValueError:
        pass
    lesson = resolve(chapter, {})
    taken: Query = {}
    faults: dict[str, str] = {}
    keys = sorted(wanted, key=lambda key: (key != "method", key != "function"))[:60]
    # A setting may only become valid once another has been taken, hence the second round.
    for key in keys * 2:
        if key not in taken:
            try:
                lesson = resolve(chapter, taken | {key: wanted[key]})
            except ValueError as error:
                faults[key] = f"Ignored {quoted(f'{key}={wanted[key]}')} in the link. {error}"
            else:
                taken[key] = wanted[key]
    return lesson, [fault for key, fault in faults.items() if key not in taken]


def read_view(query: Mapping[str, str], frames: int) -> tuple[int, int | None, list[str]]:
    """The frame and the pace that a link asks for, and what had to be ignored."""
    frame, faults = 0, []
    try:
        frame = whole_number(query.get("frame", 0), "frame", 0, frames - 1)
    except ValueError as error:
        faults.append(f"Ignored the frame in the link: {error}")
    stepping = query.get("stepping")
    if stepping not in (None, *PACES):
        faults.append(f"Ignored the pace in the link. {unknown('stepping', stepping, PACES)}")
    return frame, PACES.index(stepping) if stepping in PACES else None, faults
