"""Holds a tour against its runs: every place must occur, and every name must mean something."""

from collections.abc import Iterator
from typing import NamedTuple

from stochopt.engine.checks import quoted, unknown
from stochopt.engine.showing.marks import Mark
from stochopt.lessons.lesson import Lesson
from stochopt.replay.frame import Frame
from stochopt.replay.recording import Recording
from stochopt.replay.wording import FIELD
from stochopt.tours.place import Place, find
from stochopt.tours.spans import Spans, plain
from stochopt.tours.tour import Mistake, Stop, Tour


class Visit(NamedTuple):
    """The frames at which a stop opens, and at which it ends once all is done."""

    first: Frame
    last: Frame


def check(tour: Tour) -> list[Visit]:
    recorded: dict[str, Recording] = {}

    def record(lesson: Lesson) -> Recording:
        if lesson.link not in recorded:
            recorded[lesson.link] = lesson.record()
        return recorded[lesson.link]

    return [
        _visit(stop, record(stop.lesson), record(stop.tried or stop.lesson)) for stop in tour.stops
    ]


def _visit(stop: Stop, opening: Recording, tried: Recording) -> Visit:
    if stop.lesson.chapter.settings_only:
        for key in {"at", "play to", "view", *["ask"] * stop.predicts} & stop.lines.keys():
            raise Mistake(stop.lines[key], "This page has no run to move through.")
    first, last = (_frame(each, stop.at, stop.lines.get("at", 0)) for each in (opening, tried))
    if stop.predicts:
        last = Frame(tried, min(last.index + 1, len(tried) - 1))
        if not last.kind.ask:
            raise Mistake(stop.lines["ask"], f"The next step, {quoted(last.title)}, asks nothing.")
    if stop.to:
        last = _frame(tried, stop.to, stop.lines["play to"], last.index)
    _check_words(stop, first, {"text": stop.text, "ask": stop.question})
    reasons = {f"choice {k}": each.reason for k, each in enumerate(stop.choices, 1)}
    _check_words(stop, last, {"then": stop.then, **reasons})
    known = {name for frame in (first, last) for mark in frame.marks for name in _names(mark)}
    for what, name in stop.light:
        if what == "mark" and name not in known:
            raise Mistake(stop.lines["light"], unknown("mark", name, sorted(known)))
    return Visit(first, last)


def _frame(trace: Recording, place: Place, line: int, after: int = -1) -> Frame:
    if (index := find(trace, place, after)) is None:
        titles = dict.fromkeys(
            shot.kind.title for shot in trace.shots if "{" not in shot.kind.title
        )
        later = " after the stop's own place" * (after >= 0)
        cause = f"This run has no {quoted(place.text)}{later}. Its steps are: {', '.join(titles)}."
        raise Mistake(line, cause)
    return Frame(trace, index)


def _check_words(stop: Stop, frame: Frame, texts: dict[str, Spans]) -> None:
    for key, spans in texts.items():
        for reference, form in FIELD.findall(plain(spans)):
            try:
                known = frame[reference] is not None
            except (ValueError, IndexError):
                known = False
            if not known:
                cause = f"The run has no variable {quoted(reference)} at this place."
                raise Mistake(stop.lines[key], cause)
            if form not in (forms := ("", "value", "nth", "percent")):
                raise Mistake(stop.lines[key], unknown("form of a number", form, forms[1:]))


def _names(mark: Mark) -> Iterator[str]:
    """As the player's `stage.js` knows a mark."""
    yield from filter(None, (mark.style.get("legend"), mark.style.get("label"), mark.role))
