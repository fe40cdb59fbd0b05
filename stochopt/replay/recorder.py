"""Watches a run, and turns its steps and evaluations into frames."""

from array import array
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import repeat
from math import inf
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine import Chart, Either, Overlay, Problem, Scope, StepKind
from stochopt.engine.evaluator import Evaluation
from stochopt.engine.job import Job
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.steps import EVALUATE, MIRROR, Shown, Step
from stochopt.replay.backlog import Backlog, snapshot
from stochopt.replay.tape import Tape

OPERATOR, TRIAL, GENERATION = range(3)


@cache
def _alone(evaluation: StepKind) -> StepKind:
    """For a method that declares no steps, every evaluation is a trial of its own."""
    return replace(evaluation, ends_trial=True)


class Shot(NamedTuple):
    """What a frame shows: a step, over what its trial has drawn so far."""

    kind: StepKind
    kept: tuple[Mark, ...]
    panel: Chart | None

    @property
    def marks(self) -> tuple[Mark, ...]:
        return self.kept + self.kind.marks


class Recorder:
    look: Callable[[Any], Any]

    def __init__(self, job: Job, problem: Problem, overlay: Overlay) -> None:
        self.problem = problem
        self.tape = Tape()
        self.shots: dict[Shot, int] = {}
        self.frame_shots = array("I")
        self.frame_stops = array("I")
        """The largest step size that stops at each frame."""
        self._backlog = Backlog(self.tape)
        self.scope = Scope(peek=self._peek, sign=problem.sign, before={})
        self._variables = vars(self.scope)
        self._has_steps = bool(job.method.code or job.method.source)
        self._evaluate = job.method.evaluate if self._has_steps else EVALUATE
        self._shown: int | None = None
        """The latest shot of the trial in progress."""
        self._moves: dict[tuple[int | None, StepKind, bool], int] = {}
        self._rows: list[Step | list[Evaluation]] = []
        self._new_best: dict[str, Any] | None = None
        self._best: dict[str, Any] | None = None
        self._budget: float = job.budget

        self.scenery = problem.scenery()
        self._sketch = overlay.sketch or self.scenery.sketch
        self._variables["nfe"] = 0
        self._set({"dim": problem.dim, "generation": 0, **dict(job.options)})
        self._set({**self.scenery.variables, **overlay.variables})
        self._set(problem.incumbent().opening())
        self._backlog.commit()

    def step(self, step: Step) -> None:
        fields = snapshot(step)
        if step.by_row:
            self._rows.append(type(step)(fields))
            return
        if self._rows:
            self._unroll()
        self._show(step.kind, fields)

    def evaluated(self, evaluations: list[Evaluation], batch: bool) -> None:
        if self._rows and (not batch or any(isinstance(item, list) for item in self._rows)):
            self._unroll()
        if batch:
            self._rows.append(evaluations)
        else:
            self._show_evaluation(evaluations[0])

    def end_of_generation(self) -> None:
        self._unroll()
        self._set({"generation": self.scope.generation + 1})
        if self.frame_stops:
            self.frame_stops[-1] = GENERATION
        ends = self._backlog.frame_ends
        if ends and ends[-1] == len(self._backlog.names) - 1:
            ends[-1] += 1  # the count belongs to the frame that completed it
        self._take_readings()
        self._backlog.commit()

    def end_of_search(self) -> None:
        """Drop the construction of a trial that was never evaluated. All that follows is kept."""
        if any(isinstance(item, list) for item in self._rows):
            self._unroll()
        frames = self._backlog.rollback()
        del self.frame_shots[frames:], self.frame_stops[frames:]
        self._new_best = self._best  # a dropped frame may have been the one that revealed it
        self._reveal_best()
        self._take_readings()
        self._rows, self._best, self._shown, self._budget = [], None, None, inf
        self._backlog.commit()

    def finish(self, ending: StepKind, fields: dict[str, Any]) -> None:
        self.end_of_search()
        self._show(ending, fields)
        self.frame_stops[0] = self.frame_stops[-1] = GENERATION
        self._backlog.flush()

    def _unroll(self) -> None:
        """Show the waiting whole-array steps, and the batch among them, member by member."""
        if not self._rows:
            return
        items, self._rows = self._rows, []
        batch = next((item for item in items if isinstance(item, list)), None)
        if len(items) == 1 and batch is not None and self._has_steps:
            for evaluation in batch:
                self._log(evaluation)
                self._reveal_best()
            self._backlog.commit()
            return
        steps = [item for item in items if isinstance(item, Step)]
        lengths = {len(v) for step in steps for v in step.values() if np.ndim(v)}
        if len(lengths) > 1:
            raise ValueError(f"Steps made by `each` disagree on the number of rows: {lengths}.")
        rows = lengths.pop() if lengths else len(batch or ())
        self._set({"rows": rows})
        tables: list[tuple[Callable[[Any], None], list[Any]]] = [
            (partial(self._show, item.kind), _by_row(item, rows))
            if isinstance(item, Step)
            else (self._show_evaluation, item)
            for item in items
        ]
        for row in range(rows if batch is None else len(batch)):
            self._set({"i": row})
            for show, table in tables:
                show(table[row])

    def _show_evaluation(self, evaluation: Evaluation) -> None:
        point, unrounded = evaluation.point, evaluation.unrounded
        if evaluation.outside is not None and self._evaluate:
            inside = point if unrounded is None else unrounded
            self._show(MIRROR, {"outside": evaluation.outside, "inside": inside})
        if unrounded is not None and self._evaluate:
            self._show(self.problem.repair_step, {"unrounded": unrounded, "rounded": point})
        self._log(evaluation)
        kind = evaluation.kind if self._evaluate is EVALUATE else self._evaluate
        if kind:
            kind = kind if self._has_steps else _alone(kind)
            # Unless this is the verdict too, the best point must not give the verdict away.
            waiting = None
            if not kind.ends_trial:
                waiting, self._new_best = self._new_best, None
            self._show(kind, {})
            self._new_best = waiting
        self._backlog.commit()

    def _log(self, evaluation: Evaluation) -> None:
        self._backlog.flush_if_large()  # what leads to an evaluation is never dropped
        if self._new_best:
            self._reveal_best()
        if change := evaluation.change:
            self._best = None
            self._set({"best": np.full_like(evaluation.point, np.nan), "f_best": np.nan})
            self._show(change.kind, change, aside=True)
        point, best = evaluation.point, evaluation.best
        seen = {"f_trial": evaluation.value, "trial": point, "improved": best is not None}
        # The player counts the writes of f_trial, so a mean is written once for each repeat.
        self._variables["nfe"] += evaluation.cost
        for _ in range(evaluation.cost):
            self._set(seen)
        self._set(evaluation.fields)
        if self._sketch:
            self._set(self._sketch(point))
        if best:
            self._new_best = self._best = best

    def _reveal_best(self) -> None:
        """The best point moves with the verdict, one frame after the evaluation."""
        if self._new_best:
            self._set(self._new_best)
            self._new_best = None
            self._take_readings()

    def _take_readings(self) -> None:
        self._set(self.problem.readings(self.scope.nfe))

    def _show(self, kind: Shown, fields: dict[str, Any], aside: bool = False) -> None:
        """Add a frame. One that is `aside` interrupts the trial and leaves it as it was."""
        variables = self._variables
        variables["before"] = before = {}
        if fields:
            for name, value in fields.items():
                before[name], variables[name] = variables.get(name), value
            self._backlog.write(fields)
        self._add_frames(kind, aside)

    def _add_frames(self, kind: Shown, aside: bool) -> None:
        if isinstance(kind, StepKind):
            self._add_frame(kind, aside)
        elif isinstance(kind, Either):
            self._add_frames(kind.kinds[int(self._variables[kind.variable])], aside)
        elif kind:
            for each in kind.kinds:
                self._add_frames(each, aside)

    def _add_frame(self, kind: StepKind, aside: bool) -> None:
        if self._new_best:
            self._reveal_best()
        if kind.derive and (derived := kind.derive(self.scope)):
            self._variables.update(derived)
            # A later step never changes an array in place, but it may append to a list.
            growing = list in map(type, derived.values())
            self._backlog.write(snapshot(derived) if growing else derived)

        move = (self._shown, kind, aside)
        if (shot := self._moves.get(move)) is None:
            shot = self._moves[move] = self._compose(kind, aside)
        self.frame_shots.append(shot)
        self._backlog.frame_ends.append(len(self._backlog.names))
        if not aside:
            self._shown = None if kind.ends_trial else shot
        stops = self.frame_stops
        stops.append(TRIAL if kind.ends_trial else OPERATOR)
        # Once the budget is spent, only the verdicts up to the generation's end are kept.
        if kind.ends_trial and (
            self.scope.nfe < self._budget or len(stops) < 2 or stops[-2] != GENERATION
        ):
            self._backlog.commit()

    def _compose(self, kind: StepKind, aside: bool) -> int:
        """The id of the shot that shows a step over what its trial has kept."""
        under = None if self._shown is None or kind.clears else list(self.shots)[self._shown]
        kept = under.kept if under and not aside else ()
        kept += tuple(mark for mark in kind.keep if mark not in kept)
        shot = Shot(kind, kept, kind.panel or (under.panel if under else None))
        return self.shots.setdefault(shot, len(self.shots))

    def _set(self, values: Any) -> None:
        if values:
            self._variables.update(values)
            self._backlog.write(values)

    def _peek(self, points: Any) -> Any:
        points = np.atleast_2d(points)
        if self.problem.tree() is None:  # a user's function may be slow, or count its calls
            return np.full(len(points), np.nan)
        return self.look(points)


def _by_row(step: Step, rows: int) -> list[Any]:
    """The fields of each row."""
    columns = [
        value if isinstance(value, np.ndarray | list) and np.ndim(value) else [value] * rows
        for value in step.values()
    ]
    return [*map(dict, map(zip, repeat(step), zip(*columns, strict=True)))] or [{}] * rows
