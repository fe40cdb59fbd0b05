"""Reads a tour from Markdown. All its mistakes are reported, each with its line."""

import re
import shlex
from collections.abc import Callable
from typing import Any

from stochopt.engine.checks import quoted, unknown
from stochopt.lab.plan.link import PAGE, from_link, to_link
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.course import all_pages
from stochopt.lessons.lesson import resolve
from stochopt.tours.place import read_place
from stochopt.tours.sections import Entry, Section, split_sections
from stochopt.tours.spans import read_spans
from stochopt.tours.tour import Choice, Condition, Light, Mistakes, Stop, Tour

MAX_BYTES, MAX_STOPS = 200_000, 50
MOST_ROWS, MOST_RUNS, MOST_EVALUATIONS = 4, 100, 2_000_000
"""Of a stop's evidence."""
PARTS = ("picture", "sentence", "code", "convergence", "chart")
VIEWS = ("whole box", "hidden landscape", "3-D")
OWN_QUESTION = "next step"

_NEED_LESSON = ("light", "view", "try")
_CONDITION = re.compile(r"(\w+) *(<=|>=|!=|=) *(.+)")


def read_tour(text: str, name: str = "", chapter: str | None = None) -> Tour:
    """A stop that names no chapter is in that of the stop before it, and the first in `chapter`."""
    tour = read_valid_parts(
        text, name, _chapter(chapter) if chapter else None, mistakes := Mistakes()
    )
    mistakes.raise_any()
    return tour


def read_valid_parts(text: str, name: str, chapter: Chapter | None, mistakes: Mistakes) -> Tour:
    """The tour without its faulty parts, so that the others can still be checked against runs."""
    head, *sections = split_sections(text, _PART_NAMES, mistakes)
    if not sections:
        mistakes.add(head.line, "A tour needs a stop, which starts with '## ' and its heading.")
    if sections[MAX_STOPS:]:
        mistakes.add(sections[MAX_STOPS].line, f"A tour has at most {MAX_STOPS} stops.")
    offer = []
    for entry in head.entries if sections else ():
        with mistakes.at(entry.line):
            if entry.key == "text":
                offer += [*read_spans(entry.value), ("", " ")]
            elif entry.key != "chapter":
                raise ValueError("Only the chapter can be named before the first stop.")
    stops, current = [], chapter
    named = bool(chapter)
    for section in [head, *sections[:MAX_STOPS]]:
        for entry in (each for each in section.entries if each.key == "chapter"):
            current, named = None, True
            with mistakes.at(entry.line):
                current = _chapter(entry.value)
        if section is head:
            continue
        if not named:
            mistakes.add(section.line, "Name the chapter, as in - chapter: particle_swarm")
            named = True
        stops.append(_stop(section, current, mistakes))
    return Tour(name, head.heading or name, tuple(offer[:-1]), tuple(filter(None, stops)))


def _chapter(slug: str) -> Chapter:
    known = {name: page for name, page in all_pages().items() if isinstance(page, Chapter)}
    del known["race"]  # its line-up is no setting of a lesson
    if (name := slug.strip().lower().replace(" ", "_")) not in known:
        raise unknown("chapter", slug, known)
    return known[name]


def _stop(section: Section, chapter: Chapter | None, mistakes: Mistakes) -> Stop | None:
    """None if its chapter or its settings are faulty. Parts that need neither are still read."""
    parts: dict[str, Entry] = {}
    choices = [entry for entry in section.entries if entry.is_choice]
    for entry in section.entries:
        if not entry.is_choice and parts.setdefault(entry.key, entry) is not entry:
            mistakes.add(entry.line, f"This stop already has '{entry.key}'.")
    lines = {key: entry.line for key, entry in parts.items()}
    lesson: Any = None
    with mistakes.at(lines.get("settings", section.line)):
        settings = _settings(parts["settings"].value) if "settings" in parts else {}
        lesson = chapter and resolve(chapter, settings)
    stop = Stop(section.heading, lesson, lines)
    for key, entry in parts.items():
        if key in ("chapter", "settings") or (key in _NEED_LESSON and not lesson):
            continue
        with mistakes.at(entry.line):
            if key not in (*_READERS, "text"):
                raise unknown("part of a stop", key, _PART_NAMES)
            if not entry.value:
                raise ValueError(f"Nothing follows '{key}:'.")
            _READERS.get(key, _text)(stop, entry.value)
    for entry in choices:
        with mistakes.at(entry.line):
            if "ask" not in parts or stop.predicts:
                raise ValueError("A choice needs a question: - ask: …")
            stop.choices.append(_choice(entry))
            lines[f"choice {len(stop.choices)}"] = entry.line
    if stop.question and (len(choices) < 2 or not any(each.key == "x" for each in choices)):
        mistakes.add(lines["ask"], "A question needs two choices, and [x] at a right one.")
    if stop.predicts and stop.tried:
        mistakes.add(lines["try"], f"'ask: {OWN_QUESTION}' and 'try' need a stop each.")
    return stop if lesson else None


def _settings(text: str) -> dict[str, str]:
    try:
        pairs = [word.partition("=") for word in shlex.split(text)]
    except ValueError:
        raise ValueError("A quotation mark is not closed.") from None
    for key, equals, _ in pairs:
        if not (key and equals):
            raise ValueError(f"Settings are written like F=0.5 seed=3, not {quoted(key or text)}.")
    return {key: value for key, _, value in pairs}


def _text(stop: Stop, text: str) -> None:
    stop.text = read_spans(text)


def _ask(stop: Stop, text: str) -> None:
    stop.predicts = text.lower() == OWN_QUESTION
    stop.question = () if stop.predicts else read_spans(text)


def _choice(entry: Entry) -> Choice:
    # A word processor turns -- into an en dash, which may also stand within an answer.
    dash = "—|--" if re.search(" (—|--) ", entry.value) else "–"
    answer, *reason = re.split(f" (?:{dash}) ", entry.value, maxsplit=1)
    if not reason:
        raise ValueError("A choice is its answer, then ' -- ', then the reason.")
    return Choice(read_spans(answer), entry.key == "x", read_spans(reason[0]))


def _light(stop: Stop, text: str) -> None:
    for name in map(str.strip, text.split(";")):
        if name.startswith("mark "):
            stop.light += (Light("mark", name.removeprefix("mark ").strip()),)
        elif name in PARTS:
            stop.light += (Light(name),)
        elif name in (settings := (*stop.lesson.query, *stop.lesson.kind.keys)):
            stop.light += (Light("setting", name),)
        else:
            raise unknown("thing to light", name, (*PARTS, "mark NAME", *settings))


def _view(stop: Stop, text: str) -> None:
    job = stop.lesson.job
    layers = (
        [each.name.lower() for each in job.method.layers(job.options)] if job.method.layers else []
    )
    if text not in (views := (*VIEWS, *layers, *["truth"] * bool(layers))):
        raise unknown("view", text, views)
    stop.view = text


def _try(stop: Stop, text: str) -> None:
    changes = {}
    for part in map(str.strip, text.split(";")):
        if not (found := _CONDITION.fullmatch(part)):
            raise ValueError(f"A change is written like CR >= 0.9, with =, <=, >= or !=: {part}")
        key, relation, value = found.groups()
        if relation != "=" and not re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", value):
            raise ValueError(f"{relation} needs a number, not {quoted(value)}.")
        changes[key] = f"{float(value) + 1:.15g}" if relation == "!=" else value
        stop.conditions += (Condition(key, relation, value),)
    stop.tried = tried = resolve(stop.lesson.chapter, stop.lesson.changed(changes))
    # The browser compares texts, so they are spelled as a link would.
    stop.conditions = tuple(
        each._replace(value=tried.query.get(each.key, "")) if each.relation == "=" else each
        for each in stop.conditions
    )
    if all(_holds(each, stop.lesson.query.get(each.key, "")) for each in stop.conditions):
        raise ValueError("The stop's own settings meet this already.")


def _holds(condition: Condition, text: str) -> bool:
    _, relation, value = condition
    if relation == "=" or not re.fullmatch(r"[-+\d.e]+", text):
        return text == value
    gap = float(text) - float(value)
    return {"<=": gap <= 0, ">=": gap >= 0, "!=": gap != 0}[relation]


def _evidence(stop: Stop, link: str) -> None:
    """The link is kept without the address of whichever server it was copied from."""
    if f"{PAGE}?" not in link:
        raise ValueError(
            "Evidence is a link to the lab, such as lab?functions=sphere&contender=de."
        )
    experiment = from_link(link)
    if len(experiment.cells) > MOST_ROWS or experiment.runs > MOST_RUNS:
        raise ValueError(f"Evidence has room for {MOST_ROWS} rows of {MOST_RUNS} runs.")
    if experiment.evaluations > MOST_EVALUATIONS:
        raise ValueError(
            f"A student waits for it, so it has at most {MOST_EVALUATIONS:,} evaluations."
        )
    stop.evidence = to_link(experiment)


_READERS: dict[str, Callable[[Stop, str], None]] = {
    "at": lambda stop, text: setattr(stop, "at", read_place(text)),
    "play to": lambda stop, text: setattr(stop, "to", read_place(text)),
    "light": _light,
    "view": _view,
    "ask": _ask,
    "try": _try,
    "then": lambda stop, text: setattr(stop, "then", read_spans(text)),
    "evidence": _evidence,
}
_PART_NAMES = ("chapter", "settings", *_READERS)
