"""A run's evaluations, or the front that it found, as a table."""

import csv
import io
import math
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from stochopt.engine import Problem
from stochopt.engine.driver import Outcome
from stochopt.replay.recording import Recording


def evaluations_csv(trace: Recording) -> str:
    """A row for each evaluation. Numbers read back exactly, and an undefined one is left empty."""
    problem, history = trace.problem, partial(_history, trace)
    points, values = history("trial"), problem.evaluated_values(history)
    constraints, bests, best = problem.constraints, dict(trace.outcome.history), math.nan
    several = np.shape(trace.outcome.fun)[1:]
    names = _objectives(*several) if several else ["f", "best"]
    where = problem.space.written(points[0])
    rows: list[list[Any]] = [
        ["evaluation", *where, *names, *(["violation"] if constraints else [])]
    ]
    violations = _violations(trace, points) if constraints else {}
    for number, (point, value) in enumerate(zip(points, values, strict=True), 1):
        best = bests.get(number, best)
        own = np.resize(problem.signs * value, several or 1).tolist()
        measures = own if several else [*own, best]
        if constraints:
            measures.append(violation := violations.get(point.tobytes(), 0.0))
            if several and violation:  # the method was told a rank, and no values
                measures[:-1] = [math.nan] * len(own)
        place = problem.space.written(point).values()
        rows.append([number, *place, *(x if math.isfinite(x) else "" for x in measures)])
    return _csv(rows)


def _violations(trace: Recording, points: list[Any]) -> dict[bytes, float]:
    """By point, as the run has measured them: a user's constraint may be as slow as f."""
    counts = trace.reader.clock("violation", len(trace) - 1)
    measured = zip(counts, _history(trace, "violation"), strict=True)
    return {points[count - 1].tobytes(): float(violation) for count, violation in measured}


def _history(trace: Recording, name: str) -> list[Any]:
    return trace.reader.history(name, len(trace) - 1, trace.outcome.nfev)


def front_rows(problem: Problem, outcome: Outcome) -> list[list[Any]]:
    """The headings, and a row for each point of a front. A run that found none has no rows."""
    values = np.asarray(outcome.fun)
    found = zip(outcome.x.tolist(), values.tolist(), strict=True)
    headings = [*problem.space.written(outcome.x[0]), *_objectives(values.shape[1])]
    return [headings, *([*x, *fun] for x, fun in found if math.isfinite(fun[0]))]


def front_csv(problem: Problem, outcome: Outcome) -> str:
    return _csv(front_rows(problem, outcome))


def _objectives(count: int) -> list[str]:
    return [f"f{number}" for number in range(1, count + 1)]


def _csv(rows: Iterable[list[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
