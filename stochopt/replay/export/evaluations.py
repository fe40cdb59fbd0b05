"""A run's evaluations as a table."""

import csv
import io
import math

import numpy as np

from stochopt.replay.recording import Recording


def evaluations_csv(trace: Recording) -> str:
    """A row for each evaluation. Numbers read back exactly, and an undefined one is left empty."""
    problem, count = trace.problem, trace.outcome.nfev
    points, values = (trace.reader.history(n, len(trace) - 1, count) for n in ("trial", "f_trial"))
    constraints, bests, best = problem.constraints, dict(trace.outcome.history), math.nan
    text = io.StringIO()
    table = csv.writer(text, lineterminator="\n")
    where = problem.space.written(points[0])
    table.writerow(["evaluation", *where, "f", "best", *(["violation"] if constraints else [])])
    for number, (point, value) in enumerate(zip(points, values, strict=True), 1):
        best = bests.get(number, best)
        measures = [problem.sign * float(value), best]
        if constraints:
            with np.errstate(all="ignore"):
                measures.append(constraints.violation(point))
        place = problem.space.written(point).values()
        table.writerow([number, *place, *(x if math.isfinite(x) else "" for x in measures)])
    return text.getvalue()
