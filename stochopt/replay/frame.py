"""One moment of a recorded run."""

import math
import re
from functools import cached_property
from typing import Any

import numpy as np

from stochopt.engine.showing.marks import Mark, Ref
from stochopt.replay.recording import Recording
from stochopt.replay.wording import fill

_REFERENCE = re.compile(r"(\w+)(?:\[(\w+)\]|~(\d+))?")


class Frame:
    def __init__(self, trace: Recording, index: int) -> None:
        self.trace = trace
        self.index = index
        self.shot = trace.shots[trace.recorder.frame_shots[index]]
        self.kind = self.shot.kind
        self._known: dict[Ref, Any] = {}

    def __getitem__(self, ref: Ref) -> Any:
        """The array that a reference means on this frame, or None if it is not set yet."""
        if ref not in self._known:
            self._known[ref] = self._look_up(ref)
        return self._known[ref]

    def _look_up(self, ref: Ref) -> Any:
        if not isinstance(ref, str):
            return np.asarray(float(ref))
        if ref == "nfe":
            return np.asarray(float(self.trace.reader.count("f_trial", self.index)))
        if ref.isidentifier():
            return self.trace.reader.latest(ref, self.index)
        match = _REFERENCE.fullmatch(ref)
        if not match:
            raise ValueError(f"'{ref}' is not a reference: write name or name[other].")
        name, picker, count = match.groups()
        whole = self.trace.reader.latest(name, self.index)
        if count and whole is not None:
            history = self.trace.reader.history(name, self.index, int(count))
            return np.array([value for value in history if value.shape == whole.shape])
        if picker is None:
            return whole
        rows = np.asarray(int(picker)) if picker.isdecimal() else self[picker]
        return None if whole is None or rows is None else np.asarray(whole[rows.astype(int)])

    def get(self, name: str, default: Any = None) -> Any:
        value = self[name]
        return default if value is None else value

    def fill(self, template: str) -> str:
        if "{" not in template:
            return template
        return fill(template, self.__getitem__, self.trace.problem.sign, self._spread)

    @property
    def title(self) -> str:
        return self.fill(self.kind.title)

    @cached_property
    def sentence(self) -> str:
        return self.fill(self.kind.sentence)

    @cached_property
    def marks(self) -> list[Mark]:
        """The marks that are drawn on the landscape, from the bottom up."""
        return [mark for mark in self._all_marks if not mark.style.get("pane")]

    @cached_property
    def pane_marks(self) -> list[Mark]:
        """Those on the chart beside it, over the chart's own."""
        return [mark for mark in self._all_marks if mark.style.get("pane")]

    @cached_property
    def _all_marks(self) -> list[Mark]:
        return [mark for mark in (*self.trace.scene, *self.shot.marks) if self.shows(mark)]

    def shows(self, mark: Mark) -> bool:
        if not mark.style.get("on", True):
            return False
        when = mark.style.get("when")
        if when and bool(self.get(when.lstrip("!"), False)) == when.startswith("!"):
            return False
        latest = (ref.partition("~")[0] if isinstance(ref, str) else ref for ref in mark.refs)
        return all(self[ref] is not None for ref in latest)

    @cached_property
    def _spread(self) -> float:
        """The width, in the plane, of what Follow keeps in view."""
        followed = [self[ref] for ref in self.trace.follow]
        rows = [each.reshape(-1, each.shape[-1])[:, :2] for each in followed if each is not None]
        points = np.concatenate(rows) if rows else np.empty((0, 2))
        points = points[np.isfinite(points).all(axis=1)]
        return float(np.ptp(points, axis=0).max()) if len(points) else math.inf
