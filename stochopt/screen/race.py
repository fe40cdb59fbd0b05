"""The settings beside a race."""

from collections.abc import Callable
from functools import partial
from typing import Any

from stochopt.engine.job import DEFAULT_TOL
from stochopt.engine.options import as_text
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.task import Task
from stochopt.lab.race import FEWEST, MOST, entries_of, entry_of, race_board
from stochopt.lessons.chapters.race import PAGE
from stochopt.lessons.run_cache import Board
from stochopt.problems.catalogue import kind_of, kinds
from stochopt.screen.address import Address
from stochopt.screen.elements import Button, Elements, Field, Group, Link, Text
from stochopt.screen.faults import with_labels
from stochopt.screen.form import Form
from stochopt.screen.kinds import controls, controls_of, problem_controls
from stochopt.screen.picker import method_picker, methods_on
from stochopt.screen.sidebar import seed_controls

OWN_KEYS = ("contender",)


class Race:
    def __init__(self, address: Address) -> None:
        self.address, self.lesson, self.visitor = address, address.lesson, address.visitor
        self.fault: str | None = None
        try:
            texts = self.visitor.read().get("contender", [])
            self.entries = entries_of(self.lesson, texts, address.ignored)
        except ValueError as error:  # the budget is more than any run on this problem can record
            self.entries, self.fault = [], str(error)
        self.line_up = [contender for contender, _ in self.entries]

    def boards(self) -> list[Board]:
        try:
            return [race_board(self.lesson, self.entries)] if self.entries else []
        except ValueError as error:  # its cost, or a mistake in a plug-in, shows only once it runs
            self.fault = str(error)
            return []

    def sidebar(self) -> Elements:
        return self.address.with_faults(self._settings(), **self._refusal.get("faults", {}))

    def _settings(self) -> Elements:
        yield self._space()
        yield from problem_controls(self.address, False)
        yield from map(self._contender, range(len(self.entries)))
        if 0 < len(self.entries) < MOST:
            entered, methods = [e.method for e in self.line_up], methods_on(self.lesson.kind.space)
            unused = min(methods, key=lambda method: (method in entered, method != "pso"))
            add = partial(self._swap, len(self.entries), lambda: Contender.of(unused))
            yield Button("add", "Add a contender", add, wide=True)
        yield seed_controls(self.address)
        yield self.address.form.text("evals", "Budget of evaluations")
        yield Group("fold", [*problem_controls(self.address, True)], "More")
        yield self._lab_link()

    @property
    def _refusal(self) -> dict[str, Any]:
        """Of a contender's options. They stay in their fields, to be mended."""
        refusal = self.address.visit.get("refusal", {})
        return refusal if refusal.get("address") == self.visitor.read() else {}

    def _space(self) -> Field:
        """Another space has other functions and other methods, so each keeps a race of its own."""
        present = controls_of(self.lesson.kind).name

        def switch(changes: dict[str, str]) -> None:
            name = changes["space"]
            alike = (each for each in kinds().values() if controls_of(each).name == name)
            kind = kinds().get(name) or next(alike)
            usual = kind is kind_of(PAGE.defaults["function"])
            opening = {} if usual else {"function": next(iter(kind.built_ins()))}
            left = self.address.visit.setdefault("spaces", {})
            left[present] = self.visitor.read()
            self.visitor.write(left.get(name, opening))

        titles = {name: f"Race on: {each.title}" for name, each in controls().items()}
        return Form({}, switch).menu("space", present, "Kind of problem", titles, shows_label=False)

    def _swap(
        self, place: int, make: Callable[[], Contender] | None, typed: dict[str, str] | None = None
    ) -> None:
        """Put a contender in a place of the line-up, or with None take that one out."""
        visit, query = self.address.visit, self.visitor.read()
        try:
            new = [entry_of(self.lesson, make())[0]] if make else []
        except ValueError as error:
            specs = self.entries[place][1].options.specs() if typed else {}
            reason = with_labels(str(error), {name: spec.label for name, spec in specs.items()})
            faults = {self.address.edited.key if self.address.edited else "add": reason}
            visit["refusal"] = {"address": query, "faults": faults, f"lane{place}": typed or {}}
            return
        visit.pop("refusal", None)
        texts = [each.text for each in (*self.line_up[:place], *new, *self.line_up[place + 1 :])]
        self.visitor.write(query | {"contender": texts})

    def _contender(self, place: int) -> Group:
        (contender, job), swap = self.entries[place], partial(self._swap, place)
        letter, lane = "ABCD"[place], f"lane{place}"

        def change(changes: dict[str, str]) -> None:
            swap(lambda: Contender.of(contender.method, contender.settings | changes), changes)

        values = {name: as_text(value) for name, value in job.options}
        method = method_picker(
            lane,
            letter,
            job.problem.space.name,
            contender.method,
            lambda chosen: swap(lambda: Contender.of(chosen)),
        )
        own = Form(values | self._refusal.get(lane, {}), change, f"{lane}_{contender.method}")
        too_few = len(self.entries) <= FEWEST
        remove = Button(f"remove_{place}", "Remove", partial(swap, None), disabled=too_few)
        options = (*own.options(job.options, False), *own.options(job.options, True))
        hint = f"The options of contender {letter}"
        popover = Group("popover", [*options, remove], "Set", f"options_{place}", hint)
        return Group("row", [method, popover])

    def _lab_link(self) -> Link | Text:
        lesson, given = self.lesson, self.lesson.query
        if given["function"].startswith(lesson.kind.kept_as):
            return Text("The lab cannot take a file that is too large for a link.", "caption")
        stated = {name: value for name, value in lesson.posed.parameters if value not in (None, "")}
        stated |= {key: given[key] for key in lesson.kind.modifier_specs if key in given}
        query: dict[str, Any] = {k: given[k] for k in ("bounds", "seed", "evals") if k in given}
        query |= {
            "functions": Task.of(given["function"], stated).text,
            "shift": as_text("shift" in given),
            "dim": "2",
            "tol": DEFAULT_TOL,
            "contender": [each.text for each in self.line_up],
        }
        return Link("**Send to the lab**", "lab", query, leads=True)
