"""A row of the marks, what is worth pointing out about it, and the marks as a CSV."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stochopt.assignments.assignment import Assignment, find_assignment
from stochopt.assignments.hand_in import WORK, HandIn, Unreadable, read_hand_in
from stochopt.assignments.student import identity
from stochopt.assignments.unpacking import File
from stochopt.engine.checks import listed, quoted
from stochopt.exercises.catalogue import EXERCISES

# A spreadsheet needs the byte-order mark, and it lands on the column that no gradebook reads.
COLUMNS = ("file", "student", "assignment", "passed", "detail", "answer", "notes")
SHORTEST_COPY = 40
"""Shorter answers can be alike by chance."""


class Mark(NamedTuple):
    passed: bool | None
    """None where a person must judge."""
    detail: str
    link: str = ""
    """Where the work opens."""
    numbers: tuple[tuple[str, ...], ...] = ()
    """An experiment's table, with its headings first."""
    note: str = ""


@dataclass(eq=False)
class Entry:
    """One file. Its mark is None until it has been marked."""

    file: str
    student: str
    name: str
    """The id of its assignment."""
    mark: Mark | None = None
    hand_in: HandIn | None = None
    assignment: Assignment | None = None
    notes: tuple[str, ...] = ()

    @property
    def kind(self) -> str | None:
        return self.assignment.kind if self.assignment else None

    @property
    def answer(self) -> str:
        return self.hand_in.answer if self.hand_in else ""

    @property
    def remarks(self) -> list[str]:
        return [*self.notes, *([self.mark.note] if self.mark and self.mark.note else [])]


def entry_of(file: File, assignments: Mapping[str, Assignment]) -> Entry:
    """A file that cannot be marked has failed already."""
    if file.fault:
        return Entry(file.name, "", "", Mark(False, file.fault))
    try:
        hand_in = read_hand_in(file.data)
    except Unreadable as error:
        return Entry(file.name, error.student, error.assignment, Mark(False, str(error)))
    entry = Entry(file.name, hand_in.student, hand_in.assignment, None, hand_in)
    try:
        assignment = find_assignment(hand_in.assignment, assignments)
        if hand_in.key != (wanted := WORK[assignment.kind]):
            raise ValueError(f"{quoted(assignment.id)} asks for {wanted}, not {hand_in.key}.")
    except ValueError as error:
        entry.mark = Mark(False, str(error))
    else:
        entry.assignment = assignment
    return entry


def point_out(entries: Sequence[Entry]) -> None:
    """Sets the notes: a student's several files, and work that several students share."""
    notes: dict[Entry, list[str]] = defaultdict(list)
    for group in _alike(entries, lambda entry: entry.student and identity(entry.student)):
        for entry in group:
            notes[entry].append(f"One of {len(group)} files from this student.")
    for what, key in (("code", _code), ("answer", _answer)):
        for group in _alike(entries, key):
            students = {identity(entry.student): entry.student for entry in group}
            for entry in group if len(students) > 1 else ():
                own = identity(entry.student)
                others = [name for who, name in students.items() if who != own]
                notes[entry].append(f"The same {what} as {listed(others, 5)}.")
    for entry in entries:
        if entry.assignment and entry.kind == "exercise":
            model = _bare(EXERCISES[entry.assignment.subject].answer)
            notes[entry] += ["The code is the model answer."] * (_code(entry) == model)
            notes[entry] += ["The code uses stochopt itself."] * ("stochopt" in _code(entry))
        entry.notes = tuple(notes[entry])


def _alike(entries: Sequence[Entry], key: Callable[[Entry], str]) -> Iterator[list[Entry]]:
    groups: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        if shared := key(entry):
            groups[entry.name, shared].append(entry)
    return (group for group in groups.values() if len(group) > 1)


def _code(entry: Entry) -> str:
    return _bare(entry.hand_in.work) if entry.hand_in and entry.kind == "exercise" else ""


def _bare(code: str) -> str:
    return re.sub(r"#.*|\s+", "", code)


def _answer(entry: Entry) -> str:
    return identity(entry.answer) if len(entry.answer) >= SHORTEST_COPY else ""


def to_csv(entries: Sequence[Entry]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for entry in entries:
        assert entry.mark
        passed = {True: "true", False: "false", None: ""}[entry.mark.passed]
        cells = (entry.file, entry.student, entry.name, passed, entry.mark.detail, entry.answer)
        writer.writerow(map(_as_text, (*cells, " ".join(entry.remarks))))
    return f"\ufeff{text.getvalue()}"


def _as_text(cell: str) -> str:
    """A spreadsheet that divides at semicolons starts a cell after each, and after each line."""
    return re.sub(r"^(?=\s*[=+\-@])|(?<=[;\t\n])(?==)", "'", cell)
