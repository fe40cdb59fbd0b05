"""What a page of the site shows for an address. `types.js` describes the result.

The same code records the opening views when the site is built, and answers in the browser.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from typing import Any
from urllib.parse import urlencode

from stochopt.assignments.assignment import Assignment, find_assignment, read_assignment
from stochopt.lessons.chapter import Chapter
from stochopt.lessons.chapters import landscapes as landscapes_page
from stochopt.lessons.chapters import race as race_page
from stochopt.lessons.lesson import Lesson, Query, read_view
from stochopt.lessons.run_cache import Board, Packed, packed
from stochopt.screen import landscapes
from stochopt.screen.address import Address, Visitor, as_lists
from stochopt.screen.elements import Button, Download, Element, Field, flattened
from stochopt.screen.kinds import controls_of
from stochopt.screen.race import OWN_KEYS, Race
from stochopt.screen.sidebar import sidebar
from stochopt.screen.sliders import sliders
from stochopt.screen.tabs import lesson_tabs
from stochopt.site.elements import described

TOUR_KEYS = ("tour", "of")
_ANY_LENGTH = 2**31


@cache
def _read(*items: tuple[str, Any]) -> Assignment:
    return read_assignment(dict(items))


@dataclass
class View:
    chapter: Chapter
    bar: dict[str, list[str]]
    """The query in the address bar."""
    visit: dict[str, Any] = field(default_factory=dict)
    lasting: dict[str, Any] = field(default_factory=dict)
    implied: Query | None = None
    """The settings of the tour's stop that the address names."""
    tab: str | None = None
    """The open one, if it depends on the settings."""
    recorded: Collection[str] = ()
    """The names of the stages that the page has as files."""
    assignments: Sequence[dict[str, Any]] = ()
    """The tables of the course's tunes that open on this page."""
    runs: dict[str, Packed] = field(default_factory=dict)
    """By id, those that the stage names."""
    _made: dict[str, Packed] = field(default_factory=dict)

    def address(self, records: bool = True) -> Address:
        def write(query: Mapping[str, str | Sequence[str]]) -> None:
            self.bar = as_lists(query)

        def record(lesson: Lesson) -> None:
            if records and lesson.link not in self.recorded:
                self._run(lesson)

        visitor = Visitor(
            lambda: self.bar, write, self.visit, self.lasting, record, self._assignment
        )
        own = OWN_KEYS if self.chapter is race_page.PAGE else TOUR_KEYS
        return Address(visitor, self.chapter, own, self.implied)

    def _assignment(self, name: str) -> Assignment:
        tables = (table for table in self.assignments if table["id"] == name)
        return find_assignment(name, {table["id"]: _read(*table.items()) for table in tables})

    def edit(self, key: str, value: Any, records: bool = True) -> dict[str, str] | None:
        """Does what a field or a button does, if it is still there. A download gives its file."""
        address = self.address(records)
        if key == "pick" and (pick := controls_of(address.lesson.kind).pick(address.lesson)):
            pick(address, *value)
        present = flattened(chain(self._sidebar(address), self._tab(address)))
        match next((each for each in present if getattr(each, "key", None) == key), None):
            case Field(change=change):
                change(value)
            case Button(press=press):
                press()
            case Download(file=name, make=make):
                return {"name": name, "text": make()}
        return None

    def shown(self) -> dict[str, Any]:
        address = self.address()
        lesson = address.lesson
        race = Race(address) if self.chapter is race_page.PAGE else None
        name = lesson.link
        if race:
            name += f"&{urlencode([('contender', each.text) for each in race.line_up])}"
        stage, refusal, frames = None, None, _ANY_LENGTH
        if name not in self.recorded:
            try:
                stage = self._stage(address, race)
            except ValueError as error:  # its cost shows only once it runs
                refusal = str(error)
        if stage and "run" in stage:
            frames = self.runs[stage["run"]].frames
        frame, pace, ignored = read_view(address.given, frames)
        address.ignored += ignored
        return {
            "name": name,
            "stage": stage,
            "bar": self.bar,
            "visit": self.visit,
            "query": lesson.query,
            "frame": frame,
            "pace": pace,
            "picks": bool(controls_of(lesson.kind).pick(lesson)),
            "sidebar": described(race.sidebar() if race else self._sidebar(address)),
            "sliders": None if self.chapter.settings_only else sliders(address),
            "messages": described(address.messages(refusal or (race.fault if race else None))),
            "tab": self.tab and {"title": self.tab, "elements": described(self._tab(address))},
        }

    def _sidebar(self, address: Address) -> Iterable[Element]:
        if self.chapter is race_page.PAGE:
            return Race(address).sidebar()
        return (landscapes.sidebar if self.chapter is landscapes_page.PAGE else sidebar)(address)

    def _tab(self, address: Address) -> Iterable[Element]:
        return lesson_tabs(address)[self.tab]() if self.tab else ()

    def _stage(self, address: Address, race: Race | None) -> dict[str, Any] | None:
        if race:
            boards = race.boards()
            return {"boards": [*map(self._board, boards)], "words": []} if boards else None
        if self.chapter is landscapes_page.PAGE:
            boards, words = landscapes.stage(address)
            return {"boards": [*map(self._board, boards)], "words": described(words)}
        return {"run": self._named(self._run(address.lesson))}

    def _run(self, lesson: Lesson) -> Packed:
        """A large one is too large for the cache, and must still be made only once."""
        if lesson.link not in self._made:
            self._made[lesson.link] = packed(lesson)
        return self._made[lesson.link]

    def _board(self, board: Board) -> dict[str, Any]:
        return board._asdict() | {"runs": [*map(self._named, board.runs)]}

    def _named(self, run: Packed) -> str:
        self.runs[run.id] = run
        return run.id
