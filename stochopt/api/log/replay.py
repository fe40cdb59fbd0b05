"""Stands between a run and its function: it answers from the log, and logs what is new."""

import inspect
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from time import perf_counter
from typing import Any
from urllib.parse import parse_qsl, urlencode

import numpy as np

from stochopt.api.calls import Called, called_by, calling
from stochopt.api.derivatives import Split
from stochopt.api.log.digest import digest
from stochopt.api.log.file import Entry, LogFile
from stochopt.engine import Array, Dice
from stochopt.engine.checks import quoted
from stochopt.engine.job import Job
from stochopt.engine.options import as_text
from stochopt.problems.continuous.function import Expression, real

SAME_POINT, SAME_VALUE = 1e-12, 1e-9
"""Another processor rounds differently. As shares of the box's side, and of the value."""
WORTH_A_WAIT = 0.05
"""After a call of this many seconds, the log waits for the disk."""
_ANOTHER = "Give this run a log of its own."


class _Refused(BaseException):
    """Carries a ValueError past the code that would blame it on the function."""


def seed_in(file: LogFile) -> int | None:
    seed = dict(parse_qsl(file.entries[0].run)).get("seed", "") if file.entries else ""
    return int(seed) if seed.isdecimal() else None


@contextmanager
def replayed(file: LogFile, job: Job, given: Mapping[str, Any]) -> Iterator[Job]:
    """The job with its calls going through the log. `given` has the arguments of `minimize`."""
    if not (called := called_by(job.problem)):
        raise ValueError(
            "log is for a Python function, a formula or a plain landscape, and "
            f"{job.problem.name} is none. Its seed repeats the run, and record(…).to_csv() lists "
            "the evaluations."
        )
    replay = _Replay(file, job, called, given)
    try:
        yield replace(job, problem=calling(job.problem, replay))
        replay.vouch()
    except _Refused as refused:
        raise refused.args[0] from None
    finally:
        replay.close()


class _Replay:
    def __init__(self, file: LogFile, job: Job, called: Called, given: Mapping[str, Any]) -> None:
        self.file, self.job, self.called = file, job, called
        self.noisy, self.calls = bool(given["noisy"]), 0
        self.split = _split_in(called)
        self.slack = SAME_POINT * getattr(job.problem.space, "width", 0)
        self.run = urlencode(described := _described(job, given))
        self.function = f"code-{_identity(called, given)}"
        self.vouched = self.live = self.unsaved = self.closed = False
        for run in dict.fromkeys(entry.run for entry in file.entries):
            if difference := _difference(dict(parse_qsl(run)), described, job):
                raise file.refusal(f"{difference} {_ANOTHER}")

    def __call__(self, x: Any) -> Any:
        """As the function is called: with a point, or with points as columns."""
        if self.closed:  # a picture's calls are no evaluations
            return self.called.fun(x)
        points = np.array(x.T, dtype=float, ndmin=2)
        entries = self.file.entries[self.calls : self.calls + len(points)]
        for entry, point in zip(entries, points, strict=False):
            self._check_point(entry, point)
        if len(new := points[len(entries) :]):
            self._go_live()
            start = perf_counter()
            returned = self.called.fun(x[:, len(entries) :] if x.ndim == 2 else x)
            try:
                values = self.called.read(returned, len(new), x.ndim == 2)
            except ValueError:
                return returned  # the problem says what is wrong with it
            entries += self._log(new, values.T, durable=perf_counter() - start > WORTH_A_WAIT)
        elif self.split:
            self.split.latest = entries[-1].slopes
        self.calls += len(points)
        values = np.array(np.broadcast_arrays(*(entry.values for entry in entries))).T
        values = values if x.ndim == 2 else values[:, 0]
        return values if len(values) > 1 else values[0].copy()

    def _check_point(self, entry: Entry, point: Array) -> None:
        if entry.point.shape == point.shape and (abs(entry.point - point) <= self.slack).all():
            return
        reason = f"This run asks for another point at evaluation {entry.number:,}."
        budget = dict(parse_qsl(entry.run)).get("max_evals", "")
        if budget != str(self.job.budget):
            cause = f"The log has max_evals={budget}, and a run may plan by its budget."
        else:
            cause = (
                "Either x0, tol, an option, a constraint or the method has changed, or the method "
                "draws random numbers that are not from its rng."
            )
        raise _Refused(
            self.file.refusal(f"{reason} {cause} Repeat the call, or start another log.")
        )

    def vouch(self) -> None:
        """If the function's code is not what made the log, one call decides."""
        entries = self.file.entries
        if self.vouched or not entries or entries[-1].function in ("", self.function):
            self.vouched = True
            return
        finite = [entry for entry in entries if np.isfinite(entry.values).all()] or entries
        entry = finite[len(finite) // 2]
        if self.noisy:
            doubt = "under noise no call can tell whether it is the same"
        elif _agree(now := self._value_at(entry.point), entry.values):
            self.file.restate(self.function)
            self.vouched = self.unsaved = True
            return
        else:
            values = [quoted(each.squeeze().tolist(), 200) for each in (now, entry.values)]
            doubt = f"it gives {values[0]} for evaluation {entry.number:,}, not {values[1]}"
        raise _Refused(
            self.file.refusal(
                f"The function or its args have changed, and {doubt}. {_ANOTHER} "
                "If the logged values still hold, delete the log's column 'function'."
            )
        )

    def _value_at(self, point: Array) -> Array:
        x = point.astype(float if hasattr(self.job.problem.space, "width") else int)
        columns = getattr(self.called, "vectorized", False)
        return self.called.read(self.called.fun(x[:, None] if columns else x), 1, columns)[:, 0]

    def _go_live(self) -> None:
        """Before the first value is paid for, the log must be right, and have room for it."""
        if self.live:
            return
        self.vouch()
        try:
            self.file.save()
        except OSError as error:
            raise _Refused(self.file.refusal(f"Writing to it failed: {error.strerror}.")) from None
        self.live, self.unsaved = True, False

    def _log(self, points: Array, values: Array, durable: bool) -> list[Entry]:
        first, slopes = len(self.file.entries) + 1, self._slopes(points)
        rows = enumerate(zip(points, values, slopes, strict=True), first)
        entries = [Entry.of(number, parts, self.run, self.function) for number, parts in rows]
        failing, self.unsaved = self.unsaved, True
        self.file.entries += entries
        # Windows locks a file that a spreadsheet has open. To stop would lose the value.
        if (reason := self._save(durable)) and not failing:
            warnings.warn(f"{reason} The run goes on, and will try again.", stacklevel=1)
        return entries

    def _slopes(self, points: Array) -> Array:
        if not self.split:
            return points[:, :0]
        with suppress(TypeError, ValueError, OverflowError):
            return np.array(real(self.split.latest), float).reshape(points.T.shape).T
        return np.full_like(points, np.nan)

    def _save(self, durable: bool) -> str | None:
        """What went wrong, if anything."""
        try:
            self.file.save(durable)
        except OSError as error:
            return f"Cannot write to the log {quoted(str(self.file.path), 200)}: {error.strerror}."
        self.unsaved = False
        return None

    def close(self) -> None:
        self.closed = True
        if self.unsaved and (reason := self._save(durable=True)):
            warnings.warn(f"{reason} Its last evaluations are missing.", stacklevel=1)


def _agree(now: Array, logged: Array) -> bool:
    return now.shape == logged.shape and np.allclose(now, logged, SAME_VALUE, 0, equal_nan=True)


def _split_in(called: Any) -> Split | None:
    fun = inspect.unwrap(called.fun)
    return fun if isinstance(fun, Split) else None


def _described(job: Job, given: Mapping[str, Any]) -> dict[str, str]:
    """The run, as far as it can be written down. The replay of the points checks the rest."""
    problem, rules = job.problem, given["constraints"] or ()
    posed = [
        problem.dim,
        [f"{limit!r}" for pair in getattr(problem.space, "bounds", ()) for limit in pair],
        np.ravel(problem.signs).tolist(),
        None if problem.integers is None else problem.integers.tolist(),
        [
            "".join(each.split()) if isinstance(each, str) else "function"
            for each in (rules if isinstance(rules, list | tuple) else [rules])
        ],
        problem.constraints and problem.constraints.handling,
        bool(given["noisy"]),
        bool(_split_in(called_by(problem))),
    ]
    run = {"method": job.method.id, "seed": str(job.seed), "max_evals": str(job.budget)}
    chosen = {
        name: text for name, text in _options(job).items() if name[4:] in (given["options"] or ())
    }
    return run | {"problem": digest(*posed)} | chosen


def _options(job: Job) -> dict[str, str]:
    plain = bool | int | float | str
    return {f"set.{name}": as_text(v) for name, v in job.options if isinstance(v, plain)}


def _difference(logged: dict[str, str], now: dict[str, str], job: Job) -> str | None:
    if not logged.keys() >= {"method", "seed", "problem"}:
        return "Its column run is damaged."
    if logged["problem"] != now["problem"]:
        return (
            "It is of another problem: the bounds, constraints, integrality, maximize, noisy or "
            "jac differ."
        )
    for name, value in ({"method": now["method"], "seed": now["seed"]} | _options(job)).items():
        if logged.get(name, value) != value:
            return (
                f"It has {name.removeprefix('set.')} {quoted(logged[name])}, not {quoted(value)}."
            )
    return None


def _identity(called: Called, given: Mapping[str, Any]) -> str:
    if isinstance(called, Expression):  # it costs nothing, so its values can speak for it
        with np.errstate(all="ignore"):
            return digest(called.values(called.space.sample(Dice(0), 8)))
    own = given["fun"]
    return digest(getattr(called_by(own), "fun", own), given["args"])
