"""A recorded run: what happened, and how it is to be shown."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from stochopt.engine import Chart, Overlay, Problem, StepKind, marks
from stochopt.engine.driver import Callback, Outcome, run
from stochopt.engine.job import Job
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.views import Layer, Plane, View
from stochopt.replay.recorder import Recorder
from stochopt.replay.sampler import Sampler
from stochopt.replay.tape import TapeReader

_PROGRESS = (
    marks.samples("f_trial", scale=0.6, opacity=0.6, loose=True, legend="trials"),
    marks.curve("f_best", legend="best so far"),
)


class Recording:
    def __init__(
        self,
        job: Job,
        overlay: Overlay | None = None,
        callback: Callback | None = None,
        sampler: Sampler | None = None,
    ) -> None:
        self.job = job
        self.overlay = overlay or Overlay()
        self.sampler = sampler or Sampler()
        self.outcome = run(job, self._watch, callback)
        self.recorder.finish(*_ending(self.outcome, self.problem))
        self.shots = list(self.recorder.shots)

    def _watch(self, problem: Problem) -> Recorder:
        self.problem = problem
        self.recorder = Recorder(self.job, problem, self.overlay)
        return self.recorder

    def __len__(self) -> int:
        return len(self.recorder.frame_shots)

    @cached_property
    def reader(self) -> TapeReader:
        return TapeReader(self.recorder.tape)

    @cached_property
    def scene(self) -> tuple[Mark, ...]:
        scenery = self.recorder.scenery
        own = [each for mark in self.job.method.scene for each in scenery.instead.get(mark, [mark])]
        found: Any = getattr(self.recorder.scope, "_scene", tuple)()
        return (*scenery.marks, *self.overlay.marks, *own[:-1], *found, *own[-1:])

    @property
    def follow(self) -> tuple[str, ...]:
        return self.job.method.follow + self.overlay.follow

    @cached_property
    def views(self) -> list[View]:
        """The problem's, with the landscape as the lesson or the method has reshaped it."""
        views, reshape = list(self.problem.views()), self.job.method.backdrop
        if own := self.overlay.reshape:
            views = [own(view) if isinstance(view, Plane) else view for view in views]
        if reshape and self.problem.dim == 2 and (tree := self.problem.tree()) is not None:
            backdrop = reshape(tree, self.problem)
            return [replace(v, backdrop=backdrop) if isinstance(v, Plane) else v for v in views]
        return views

    @property
    def plane(self) -> Plane | None:
        return next((view for view in self.views if isinstance(view, Plane)), None)

    @property
    def layers(self) -> tuple[Layer, ...]:
        own, plane = self.job.method.layers, self.plane
        drawn = plane and plane.backdrop and self.problem.dim == 2
        return own(self.job.options) if own and drawn else ()

    @property
    def progress(self) -> Chart:
        """The curve that every run has."""
        if own := self.recorder.scenery.chart:
            return own
        positive = all(value >= -1e-9 for _, value in self.outcome.history)
        curves = (*_PROGRESS, *self.overlay.curves)
        log, unit = self.problem.sign > 0 and positive, self.job.method.units[0]
        return Chart("Convergence of f", curves, unit, log=log)


def _ending(outcome: Outcome, problem: Problem) -> tuple[StepKind, dict[str, Any]]:
    """The last frame: why the run stopped, and whether it found the optimum."""
    found = problem.found(outcome.fun)
    sentence = "{message} The best is " + problem.best_template + "."
    fields: dict[str, Any] = {"message": outcome.message, "tolerance": problem.near}
    drawn: tuple[Mark, ...] = ()
    if outcome.reason in ("no value", "infeasible"):
        title, sentence = "Nothing found", "{message}"
    elif own := problem.ending(vars(outcome) | outcome.extras):
        title, sentence, fields = own.title, "{message} " + own.sentence, fields | own.fields
        drawn = own.marks
    elif outcome.plateau and not found:
        title = "Only a plateau"
    elif found is None:
        title = "Finished"
        sentence += " The true optimum is not known here."
    elif found:
        title = "Optimum found"
        sentence += " " + problem.found_template
    else:
        title = "Converged too early" if outcome.reason == "converged" else "Optimum not reached"
        sentence += " It falls short of the optimum, {f_opt:value}."
    if notes := outcome.extras.get("notes"):
        sentence, fields["notes"] = sentence + " {notes}", " ".join(notes)
    if problem.f_opt is not None:
        fields["f_opt"] = problem.sign * problem.f_opt
    return StepKind("stop", title, sentence, marks=drawn, clears=True, ends_trial=True), fields
