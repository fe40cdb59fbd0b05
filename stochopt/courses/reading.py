"""Reads a course file. All its mistakes are reported, each with its line."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from stochopt.assignments.assignment import Assignment, BadKey, read_assignment
from stochopt.courses.course import Course, Step, Week
from stochopt.courses.lines import Lines, Where
from stochopt.engine.checks import quoted, unknown
from stochopt.lab.run import visitors
from stochopt.lessons.course import all_pages as all_pages
from stochopt.problems.toml_text import read_toml
from stochopt.tours.library import read_file, read_text
from stochopt.tours.tour import Mistakes

FORMAT = 1
MAX_BYTES, MAX_WEEKS, MAX_ASSIGNMENTS = 200_000, 60, 200
KEYS = ("format", "title", "text", "weeks")
WEEK_KEYS = ("title", "pages", "tours", "assignments")

_HINTS = {
    r"= *\[? *[„“”‘]": 'Use straight quotation marks: "…".',
    r"^[^\"']*\xa0": "The line has a no-break space; type an ordinary one.",
    r"= *\d+,\d": "A number has a decimal point, not a comma.",
    r'"[^"]*\\': "In a path, write / for \\.",
}
"""What a word processor, or the habits of another language, do to a line."""

Table = dict[str, Any]


def read_course(file: Path) -> Course:
    text, mistakes = read_text(file, "course", MAX_BYTES), Mistakes(file.name)
    try:
        document, lines = read_toml(text), Lines(text)
    except ValueError as error:
        mistakes.add(*_not_toml(text, str(error)))
    mistakes.raise_any()
    course = _Reader(file, lines, mistakes).course(document)
    mistakes.raise_any()
    return course


def _not_toml(text: str, message: str) -> tuple[int, str]:
    cause, _, place = message.rpartition(" (at ")
    lines = text.rstrip().split("\n")
    number = min(int(found[0]), len(lines)) if (found := re.search(r"\d+", place)) else len(lines)
    line = lines[number - 1]
    hints = "".join(f" {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, line))
    return number, f"This is not valid TOML. {cause or message}: {quoted(line, 60)}.{hints}"


class _Reader:
    def __init__(self, file: Path, lines: Lines, mistakes: Mistakes) -> None:
        self.file, self.lines, self.mistakes = file, lines, mistakes
        self.tours: dict[Path, Step | None] = {}
        """Each file is read once, however many weeks name it."""
        self.ids: dict[str, int] = {}
        """The line on which each assignment's id first stands."""

    def course(self, document: Table) -> Course:
        if (version := str(document.get("format", FORMAT))) != str(FORMAT):
            self._add(("format",), f"This version reads format {FORMAT}, not {quoted(version)}.")
            self.mistakes.raise_any()
        self._check_keys((), document, "key of a course", KEYS)
        weeks = [*self._items((), document, "weeks", dict, "[[weeks]], with two brackets")]
        if not document.get("weeks"):
            self._add(("weeks",), "A course needs a week, which starts with [[weeks]].")
        example = "[[weeks.assignments]], with two brackets"
        tasks = [[*self._items(where, week, "assignments", dict, example)] for where, week in weeks]
        limits = (weeks, MAX_WEEKS, "weeks"), ([*chain(*tasks)], MAX_ASSIGNMENTS, "assignments")
        for tables, most, what in limits:
            if tables[most:]:
                self._add(tables[most][0], f"A course has at most {most} {what}.")
                self.mistakes.raise_any()
        return Course(
            self._text((), document, "title") or self.file.stem,
            self._text((), document, "text"),
            tuple(
                self._week(where, week, own, number)
                for number, ((where, week), own) in enumerate(zip(weeks, tasks, strict=True), 1)
            ),
        )

    def _week(self, where: Where, week: Table, tasks: list[tuple[Where, Table]], n: int) -> Week:
        self._check_keys(where, week, "key of a week", WEEK_KEYS)
        pages = self._items(where, week, "pages", str, 'pages = ["soma", "lab"]')
        tours = self._items(where, week, "tours", str, 'tours = ["valley.md"]')
        steps = [*(self._page(*each) for each in pages), *(self._tour(*each) for each in tours)]
        return Week(
            self._text(where, week, "title") or f"Week {n}",
            tuple(dict.fromkeys(filter(None, steps))),
            tuple(filter(None, (self._assignment(*each) for each in tasks))),
        )

    def _page(self, where: Where, name: str) -> Step | None:
        if page := all_pages().get(name.strip().lower().replace(" ", "_")):
            return Step(page)
        self._add(where, unknown("page", name, all_pages()))
        return None

    def _tour(self, where: Where, name: str) -> Step | None:
        # A course that was written on Windows is to work on the server.
        file = (self.file.parent / name.replace("\\", "/")).resolve()
        if file not in self.tours:
            if any(other.stem == file.stem for other in self.tours):
                self._add(where, f"Two tours are called {file.stem}. Rename one of the files.")
            self.tours[file] = None
            try:
                self.tours[file] = Step.of(read_file(file))
            except (ValueError, OSError) as error:
                for line in str(error).splitlines():
                    self._add(where, line)
        return self.tours[file]

    def _assignment(self, where: Where, table: Table) -> Assignment | None:
        line = self.lines.of(*where, "id")
        if isinstance(name := table.get("id"), str):
            table["id"] = name = unicodedata.normalize("NFC", name)  # as a Mac may spell accents
            if name in self.ids:
                self.mistakes.add(line, f"Line {self.ids[name]} has the id {quoted(name)} too.")
            self.ids.setdefault(name, line)
        try:
            assignment = read_assignment(table)
        except ValueError as error:
            self._add((*where, error.key) if isinstance(error, BadKey) else where, error)
            return None
        if assignment.kind == "experiment":
            with self.mistakes.at(self.lines.of(*where, "experiment")):
                visitors.check_listed(assignment.experiment)
                if refusal := visitors.refusal(assignment.experiment):
                    raise ValueError(f"{refusal} Lower runs or evals.")
        return assignment

    def _items(
        self, where: Where, table: Table, key: str, kind: type, example: str
    ) -> Iterator[tuple[Where, Any]]:
        fault = f"{key} is a list, and is written like {example}."
        if not isinstance(items := table.get(key, []), list):
            self._add((*where, key), fault)
            return
        for place, item in enumerate(items):
            if isinstance(item, kind):
                yield (*where, key, place), item
            else:
                self._add((*where, key, place), fault)

    def _text(self, where: Where, table: Table, key: str) -> str:
        if not isinstance(text := table.get(key, ""), str):
            self._add((*where, key), f"{key} must be text in quotation marks, not {quoted(text)}.")
        return " ".join(str(text).split())

    def _check_keys(self, where: Where, table: Table, what: str, known: tuple[str, ...]) -> None:
        for key in table.keys() - known:
            self._add((*where, key), unknown(what, key, known))

    def _add(self, where: Where, cause: object) -> None:
        self.mistakes.add(self.lines.of(*where), cause)
