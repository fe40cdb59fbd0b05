"""Turns each call of `f` into a step: the line, the variables on the landscape, the numbers."""

import dis
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle
from types import CodeType, FrameType
from typing import Any

import numpy as np

from stochopt.engine import plain
from stochopt.engine.arrays import Array
from stochopt.engine.debugger.source import file_of, source_of
from stochopt.engine.debugger.variables import flattened
from stochopt.engine.showing import marks
from stochopt.engine.showing.marks import Mark
from stochopt.engine.showing.roles import Role
from stochopt.engine.showing.steps import Scope, Step, StepKind
from stochopt.engine.spaces.box import Box

MOST_DRAWN, MOST_NUMBERS = 12, 10
_POPULATIONS: tuple[Role, ...] = ("member", "memory", "third")
_OTHERS: tuple[Role, ...] = ("first", "second", "third", "helper")

LATEST = marks.dots(marks.past("trial", 300), "past", opacity=0.45, legend="earlier calls")
_TRIAL = marks.dots("trial", "trial", label="{argument}", legend="evaluated now")
_OUTSIDE = (
    marks.dots("outside", "rejected", label="outside"),
    marks.arrow("outside", "trial", "candidate", dash=True),
)


@dataclass
class _Drawn:
    """A variable that has the shape of a point or of a population."""

    ref: str
    many: bool
    calls: int = 0
    evaluated: int = 0
    """The calls at which it held an evaluated point."""
    now: bytes = b""
    """What the tape has of it; empty while it is hidden."""
    holds: bool = False
    apart: bool = False
    """It has at some time been something else than the point that was being evaluated."""

    @property
    def positions(self) -> bool:
        """Shape cannot tell positions from velocities, but positions get evaluated."""
        return self.evaluated > 0.75 * self.calls


class Debugger:
    def __init__(self, function: Callable[..., Any], box: Box, options: dict[str, Any]) -> None:
        self._file, self._lines = file_of(function), source_of(function)
        self._box = box
        self._known = options | dict.fromkeys(("d", "D", "dim"), box.dim)
        """Numbers that are not worth showing while they have these values."""
        self._evaluated: set[bytes] = set()
        self._drawn: dict[str, _Drawn] = {}
        self._numbers: dict[str, str] = {}
        self._kinds: dict[tuple[Any, ...], StepKind] = {}
        self._constants = {box.lower.tobytes(), box.upper.tobytes(), box.width.tobytes()}

    def step(self, point: Array, outside: bool) -> Step:
        """Call it from within `f`, for the point that the function has asked for."""
        frames = self._frames()
        variables: dict[str, Any] = {}
        for frame in reversed(frames):
            variables |= frame.f_locals
        stale = _assigned_in(frames[0].f_code, frames[0].f_lineno) if frames else ()
        self._evaluated.add(asked := point.tobytes())
        fields: dict[str, Any] = {"_scene": self.scene}
        numbers, names, seen = dict[str, Any](), list[str](), set[str]()
        for name, value in flattened(variables):
            if type(value) is not np.ndarray:
                if name not in stale and self._known.get(name) != value:
                    numbers[name] = value
            elif self._is_drawn(name, value):
                seen.add(name)
                array = value.astype(float, copy=False)
                if self._update(name, array, asked, fields):
                    names.append(name)
            elif value.ndim == 1 and len(value) <= 4 and value.dtype.kind != "f":
                numbers[name] = value.copy()
        for name in self._drawn.keys() - seen:
            self._hide(self._drawn[name], fields)

        fields["argument"] = " = ".join(names[-2:]) or "x"
        if outside:
            fields["outside"] = point
        shown = dict([*numbers.items()][-MOST_NUMBERS:])
        fields["_numbers"] = {self._ref(name): value for name, value in shown.items()}
        whole = tuple((name, not isinstance(v, float | np.floating)) for name, v in shown.items())
        key = (*self._place(frames), whole, outside)
        if key not in self._kinds:
            self._kinds[key] = self._kind(*key)
        return self._kinds[key](**fields)

    def scene(self) -> tuple[Mark, ...]:
        """Positions are on show at first, and the legend switches on the rest."""
        populations, others = cycle(_POPULATIONS), cycle(_OTHERS)
        scene = []
        for name, drawn in sorted(self._drawn.items(), key=lambda item: not item[1].many):
            if not drawn.apart:
                continue
            role = next(populations if drawn.many and drawn.positions else others)
            label = "" if drawn.many else name
            scene.append(marks.dots(drawn.ref, role, label=label, legend=name, on=drawn.positions))
        return tuple(scene)

    def _frames(self) -> list[FrameType]:
        """Those of the function's own file, from the call of f outwards."""
        frames, frame = [], sys._getframe().f_back
        while frame and frame.f_code is not plain.call.__code__:
            if frame.f_code.co_filename == self._file:
                frames.append(frame)
            frame = frame.f_back
        return frames

    def _place(self, frames: list[FrameType]) -> tuple[int, str]:
        listed = [frame for frame in frames if frame.f_lineno in self._lines] or frames
        names = [frame.f_code.co_name for frame in listed if frame.f_code.co_name[0] != "<"]
        return listed[0].f_lineno if listed else 0, names[0] if names else "the function"

    def _is_drawn(self, name: str, array: Any) -> bool:
        if array.ndim > 2 or array.shape[-1] != self._box.dim:
            return False
        if name in self._drawn:
            return self._drawn[name].many == (array.ndim == 2)
        if len(self._drawn) == MOST_DRAWN or name in plain.ARGUMENTS:
            return False
        first = array.reshape(-1, self._box.dim)[0].astype(float).tobytes()
        if first not in self._evaluated and (array.dtype.kind != "f" or first in self._constants):
            return False  # indices, or the box
        self._drawn[name] = _Drawn(f"own{len(self._drawn)}", array.ndim == 2)
        return True

    def _update(self, name: str, array: Array, asked: bytes, fields: dict[str, Any]) -> bool:
        """Returns whether the variable is the point that is being evaluated."""
        drawn, data = self._drawn[name], array.tobytes()
        drawn.calls += 1
        if data == asked and not drawn.many:
            drawn.evaluated += 1
            self._hide(drawn, fields)
            return True
        if data != drawn.now or not drawn.holds:
            size = len(asked)
            rows = (data[at : at + size] for at in range(0, len(data), size))
            drawn.holds = not self._evaluated.isdisjoint(rows)
        if data != drawn.now:
            drawn.now, drawn.apart, fields[drawn.ref] = data, True, array
        drawn.evaluated += drawn.holds
        return False

    def _hide(self, drawn: _Drawn, fields: dict[str, Any]) -> None:
        if drawn.now:
            shape = (1, self._box.dim) if drawn.many else self._box.dim
            drawn.now, fields[drawn.ref] = b"", np.full(shape, np.nan)

    def _ref(self, name: str) -> str:
        return self._numbers.setdefault(name, f"number{len(self._numbers)}")

    def _kind(
        self, line: int, function: str, numbers: tuple[tuple[str, bool], ...], outside: bool
    ) -> StepKind:
        listed = (f"{n} = {{{self._ref(n)}{'' if whole else ':value'}}}" for n, whole in numbers)
        where = "{outside} lies outside the box, and is mirrored to " if outside else ""
        sentence = "{argument} = " + where + "{trial} gives f = {f_trial:value}."
        if outside:
            sentence = sentence.replace("} gives", "}, which gives")
        return StepKind(
            str(line),
            f"Evaluation {{nfe}}, in line {line} of {function}",
            sentence + (f" Variables: {', '.join(listed)}." if numbers else ""),
            marks=(*(_OUTSIDE if outside else ()), _TRIAL),
            derive=_as_the_function_has_them,
            ends_trial=True,
            event="Outside the box" if outside else None,
        )


@lru_cache(256)
def _assigned_in(code: CodeType, line: int) -> set[str]:
    """In `fy = f(y)`, fy still has the value of the call before, which would mislead."""
    return {
        each.argval[0] if isinstance(each.argval, tuple) else each.argval
        for each in dis.get_instructions(code)
        if each.opname.startswith("STORE_") and each.positions and each.positions.lineno == line
    }


def _as_the_function_has_them(v: Scope) -> dict[str, Any]:
    """`:value` gives close numbers the digits to differ, and also applies the problem's sign."""
    floats = float | np.floating
    return {
        ref: float(v.sign * x) if isinstance(x, floats) else np.asarray(x, float)
        for ref, x in v._numbers.items()
    }
