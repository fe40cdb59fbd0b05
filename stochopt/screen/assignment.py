"""What a student sees of a tune: in the sidebar if a course has set it, or as the Challenge tab."""

import json
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

from stochopt.assignments.assignment import Assignment, challenge_of
from stochopt.assignments.hand_in import HandIn
from stochopt.assignments.student import BAD_ID, read_student
from stochopt.assignments.tuning import ChapterTuning, Tally
from stochopt.screen.address import Address, Visitor
from stochopt.screen.elements import (
    Button,
    Download,
    Element,
    Elements,
    Field,
    Group,
    Markdown,
    Slot,
    Text,
)

HAND_IN = "Hand in"
_UNWATCHED = "The picture shows these options in the plane. The marked runs are the assignment's."


def student_of(visitor: Visitor) -> str:
    """Empty unless there is a good id."""
    try:
        return read_student(_typed_id(visitor))
    except ValueError:
        return ""


def _typed_id(visitor: Visitor) -> str:
    """That in the address, or else the last one that was typed in this tab."""
    return visitor.read().get("student", [visitor.lasting.get("student", "")])[-1]


def student_field(
    visitor: Visitor, label: str, then: Callable[[], None] = lambda: None
) -> Elements:
    def change(text: str) -> None:
        visitor.lasting["student"] = text
        visitor.write({**visitor.read(), "student": [text] * bool(text)})
        then()

    hint = "The one that your lecturer asks for. It sets the seeds, so your runs are your own."
    yield Field("text", "student", label, typed := _typed_id(visitor), change, help=hint)
    if typed.strip() and not student_of(visitor):
        yield Text(BAD_ID, "error")


def hand_in_button(visitor: Visitor, hand_in: HandIn | None, lacking: str) -> Elements:
    """`lacking` says why there is nothing to hand in yet."""
    if not hand_in:
        yield Button("hand_in", HAND_IN, lambda: None, help=lacking, disabled=True)
        return

    def make() -> str:
        visitor.visit["handed"] = hand_in.text
        return hand_in.text

    yield Download(HAND_IN, hand_in.name, make)


def receipt(visitor: Visitor, hand_in: HandIn | None) -> Elements:
    if hand_in and visitor.visit.get("handed") == hand_in.text:
        where = "Upload it where your lecturer collects the work."
        yield Text(f"Saved as {hand_in.name}. {where}", "caption")
        yield Slot("assignments", hand_in.assignment)


def assignment_sidebar(
    address: Address, assignment: Assignment, usual: Iterable[Element]
) -> Elements:
    """Of the `usual` sidebar, only the settings that count are kept."""
    panel = _Panel(address, assignment)
    free = panel.tuning.free(address.lesson)
    free += ["family"] * ("method" in free)
    kept = [*_only(usual, {f"setting_{key}" for key in free})]
    folded = [each for each in kept if isinstance(each, Group) and each.layout == "fold"]
    yield Text(assignment.text, "info")
    yield from student_field(address.visitor, "Your student id", lambda: panel.watch(0))
    yield from (each for each in kept if each not in folded)
    yield Group("stack", [*panel.buttons()], key="assignment")
    yield Group("stack", [*panel.afterwards()])
    yield from folded
    yield from panel.folds()
    if not panel.tuning.watchable:
        yield Text(_UNWATCHED, "caption")


def challenge_tab(address: Address) -> Elements:
    assignment = challenge_of(address.chapter.slug)
    if address.assignment:
        yield Text("An assignment is open in the sidebar, in place of this chapter's challenge.")
        return
    panel = _Panel(address, assignment)
    yield Markdown(f"**{assignment.text}**")
    total = panel.tuning.total
    seeds = f"your own {total}" if panel.student else f"{total} fixed"
    yield Text(f"The settings in the sidebar are marked on {seeds} seeds.", "caption")
    yield Group("columns", [*student_field(address.visitor, "Your student id, to hand it in")])
    show = Button("pose", "Show the challenge above", lambda: panel.watch(0))
    yield from panel.buttons(show)
    yield from panel.afterwards()
    yield from panel.folds()


def _only(elements: Iterable[Element], keys: Collection[str]) -> Elements:
    for each in elements:
        if isinstance(each, Group) and (children := [*_only(each.children, keys)]):
            yield replace(each, children=children)
        elif isinstance(each, Field) and each.key in keys:
            yield each


class _Panel:
    """A tally holds only for the very settings and id that were marked, and so does Hand in."""

    def __init__(self, address: Address, assignment: Assignment) -> None:
        self.address, self.assignment, self.tuning = address, assignment, assignment.tuning
        self.visitor, self.student = address.visitor, student_of(address.visitor)
        self.fault: str | None = None
        try:
            self.choices = self.tuning.choices_in(address.lesson)
        except ValueError as error:
            self.choices, self.fault = {}, str(error)
        self.subject = [assignment.id, self.student, self.choices]
        marked = address.visit.get("marked", {})
        self.marked = marked if marked.get("subject") == self.subject else {}
        self.answer_key = f"answer {assignment.id}"

    @property
    def hand_in(self) -> HandIn | None:
        if not (self.student and "runs" in self.marked):
            return None
        options = {key: _typed(text) for key, text in self.choices.items()}
        answer = self.visitor.lasting.get(self.answer_key, "").strip()
        return HandIn(self.assignment.id, self.student, "options", options, answer)

    def mark(self) -> None:
        outcome: dict[str, Any]
        try:
            outcome = {"runs": [*self.tuning.mark(self.choices, self.student).runs]}
        except ValueError as error:
            outcome = {"fault": str(error)}
        self.address.visit["marked"] = {"subject": self.subject, **outcome}

    def watch(self, place: int) -> None:
        try:
            self.address.go(self.tuning.lesson(self.choices, student_of(self.visitor), place))
        except ValueError as error:
            self.address.visit["fault"] = str(error)

    def buttons(self, *others: Button) -> Elements:
        if self.fault:
            yield Text(self.fault, "error")
            yield Button("start", "Go back to the start", lambda: self.watch(0))
            return
        waiting = f"Making {self.tuning.total} runs…"
        mark = Button("mark", "Mark my settings", self.mark, rank="primary", waiting=waiting)
        lacking = "Mark your settings first." if self.student else "Enter your id first."
        yield Group("row", [mark, *hand_in_button(self.visitor, self.hand_in, lacking), *others])
        if "fault" in self.marked:
            yield Text(self.marked["fault"], "error")
        elif self.marked:
            yield from self._report(Tally(tuple(self.marked["runs"]), self.tuning.needed))

    def _report(self, tally: Tally) -> Elements:
        if tally.passed:
            yield Markdown(f"**Solved.** {tally.sentence}", "success")
            if isinstance(self.tuning, ChapterTuning):
                yield Slot("challenges", self.tuning.chapter.slug)
        else:
            yield Markdown(f"**Not yet.** {tally.sentence}", "warning")

    def afterwards(self) -> Elements:
        yield from receipt(self.visitor, self.hand_in)
        runs = self.marked.get("runs", ())
        if runs and not self.student:
            yield Text("To hand in, enter your id and mark again.", "caption")
        if self.tuning.watchable and not all(runs):
            yield Button("failed", "Watch a run that failed", lambda: self.watch(runs.index(False)))
        if self.tuning.task != self.assignment.text:
            yield Text(self.tuning.task, "caption")

    def folds(self) -> Elements:
        def keep(text: str) -> None:
            self.visitor.lasting[self.answer_key] = text

        if isinstance(self.tuning, ChapterTuning):
            yield Group("fold", [Markdown(self.tuning.challenge.hint)], "A hint")
        answer = self.visitor.lasting.get(self.answer_key, "")
        field = Field("paragraph", "answer", "Your answer", answer, keep, shows_label=False)
        yield Group("fold", [field], "An answer in words")


def _typed(text: str) -> Any:
    """A number or a flag is written as one."""
    try:
        value = json.loads(text)
    except ValueError:
        return text
    return value if isinstance(value, int | float) else text
