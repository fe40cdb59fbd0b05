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
from stochopt.tours.tour import Mistakes, Stop, Tour


class Visit(NamedTuple):
    """The frames at which a stop opens, and at which it ends once all is done."""

    first: Frame
    last: Frame


def check(tour: Tour, mistakes: Mistakes | None = None) -> list[Visit]:
    """Raises all its mistakes at once, with any `mistakes` that reading has found."""
    mistakes = mistakes or Mistakes()
    recorded: dict[str, Recording] = {}

    def record(lesson: Lesson) -> Recording:
        if lesson.link not in recorded:
            recorded[lesson.link] = lesson.record()
        return recorded[lesson.link]

    misread, visits = {line for line, _ in mistakes.found}, []
    for stop in tour.stops:
        # Without these the frames are unknown, and further complaints could be false.
        if misread.isdisjoint(map(stop.lines.get, ("at", "play to", "try"))):
            with mistakes.at(stop.lines.get("settings", min(stop.lines.values(), default=1))):
                runs = record(stop.lesson), record(stop.tried or stop.lesson)
                visits.append(_visit(stop, *runs, mistakes))
    mistakes.raise_any()
    return [*filter(None, visits)]


def _visit(stop: Stop, opening: Recording, tried: Recording, mistakes: Mistakes) -> Visit | None:
    moves = {"at", "play to", "view", *["ask"] * stop.predicts} & stop.lines.keys()
    if stop.lesson.chapter.settings_only and moves:
        for key in moves:
            mistakes.add(stop.lines[key], "This page has no run to move through.")
        return None
    first = last = None
    with mistakes.at(stop.lines.get("at", 0)):
        first, last = (_frame(each, stop.at) for each in (opening, tried))
    if first is None or last is None:
        return None
    _check_words(stop, first, {"text": stop.text, "ask": stop.question}, mistakes)
    if stop.predicts:
        last = Frame(tried, min(last.index + 1, len(tried) - 1))
        if not last.kind.ask:
            mistakes.add(stop.lines["ask"], f"The next step, {quoted(last.title)}, asks nothing.")
    if stop.to:
        after, last = last.index, None
        with mistakes.at(stop.lines["play to"]):
            last = _frame(tried, stop.to, after)
    if last is None:
        return None
    reasons = {f"choice {k}": each.reason for k, each in enumerate(stop.choices, 1)}
    _check_words(stop, last, {"then": stop.then, **reasons}, mistakes)
    known = {name for frame in (first, last) for mark in frame.marks for name in _names(mark)}
    for what, name in stop.light:
        if what == "mark" and name not in known:
            mistakes.add(stop.lines["light"], unknown("mark", name, sorted(known)))
    return Visit(first, last)


def _frame(trace: Recording, place: Place, after: int = -1) -> Frame:
    if (index := find(trace, place, after)) is None:
        titles = dict.fromkeys(
            shot.kind.title for shot in trace.shots if "{" not in shot.kind.title
        )
        later = " after the stop's own place" * (after >= 0)
        raise ValueError(
            f"This run has no {quoted(place.text)}{later}. Its steps are: {', '.join(titles)}."
        )
    return Frame(trace, index)


def _check_words(stop: Stop, frame: Frame, texts: dict[str, Spans], mistakes: Mistakes) -> None:
    for key, spans in texts.items():
        for reference, form in FIELD.findall(plain(spans)):
            try:
                known = frame[reference] is not None
            except (ValueError, IndexError):
                known = False
            if not known:
                cause = f"The run has no variable {quoted(reference)} at this place."
                mistakes.add(stop.lines[key], cause)
            if form not in (forms := ("", "value", "nth", "percent")):
                mistakes.add(stop.lines[key], unknown("form of a number", form, forms[1:]))


def _names(mark: Mark) -> Iterator[str]:
    """As the player's `stage.js` knows a mark."""
    yield from filter(None, (mark.style.get("legend"), mark.style.get("label"), mark.role))
