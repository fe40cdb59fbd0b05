"""What the page Write it asks of Python in the browser. Requests and answers are JSON."""

import base64
import gc
import io
import json
import warnings
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import numpy as np

from stochopt.assignments.hand_in import HandIn
from stochopt.assignments.student import read_student
from stochopt.browser.watching import FILE, Watched, watch, watch_finding
from stochopt.engine.debugger.errors import Mistake
from stochopt.exercises.catalogue import EXERCISES
from stochopt.exercises.judging import judge
from stochopt.exercises.observing import Observation, observe_code
from stochopt.exercises.program import Unusable, function_in
from stochopt.exercises.reading import Hint
from stochopt.exercises.rules import check_of
from stochopt.replay.export.page import page
from stochopt.replay.export.payload import as_json
from stochopt.replay.export.trace import Trace, title_of

MOST_PRINTED = 20_000
_latest: list[Trace] = []


def answer(request: str, printed: Callable[[str], None]) -> str:
    """`printed` gets what the student's code prints, as it comes."""
    given = json.loads(request)
    call, output = _CALLS[given.pop("call")], _Output(printed)
    with redirect_stdout(output), redirect_stderr(output), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the page shows a run's notes itself
        try:
            return json.dumps(call(**given))
        except Unusable as error:
            return json.dumps({"mistake": error.mistake._asdict()})
        except ValueError as error:
            return json.dumps({"refusal": str(error)})


class _Output(io.TextIOBase):
    def __init__(self, printed: Callable[[str], None]) -> None:
        self._printed, self._left = printed, MOST_PRINTED

    def write(self, text: str) -> int:
        if self._left > 0:
            cut = "\n… and more, which is not shown.\n" * (len(text) >= self._left)
            self._printed(text[: self._left] + cut)
            self._left -= len(text)
        return len(text)


def run(code: str, exercise: str, **settings: Any) -> dict[str, Any]:
    chosen = EXERCISES.get(exercise)
    return _sent(watch(function_in(code, FILE, chosen), chosen, **settings))


def show(code: str, exercise: str, trial: int, evaluation: int, hint: list[Any]) -> dict[str, Any]:
    chosen = EXERCISES[exercise]
    function = function_in(code, FILE, chosen)
    return _sent(watch_finding(function, chosen, trial, evaluation, Hint(*hint)))


def _sent(watched: Watched) -> dict[str, Any]:
    trace, mistake = watched
    _latest[:] = [trace] if trace else []
    return {
        "run": trace and as_json(trace),
        "notes": trace.outcome.extras.get("notes", []) if trace else [],
        "mistake": mistake and mistake._asdict(),
    }


def export(kind: str) -> dict[str, Any]:
    if not _latest:
        raise ValueError("Python was stopped since this run. Press Run first.")
    (trace,) = _latest
    return {
        "text": trace.to_csv()
        if kind == "csv"
        else page(as_json(trace), title_of(trace.job), False)
    }


def observe(code: str, exercise: str) -> dict[str, Any]:
    found = observe_code(EXERCISES[exercise], code, FILE)
    if isinstance(found, Mistake):
        return {"mistake": found._asdict()}
    encoded = (base64.b64encode(each.calls.tobytes()).decode() for each in found)
    return {"runs": [[calls, *each[1:]] for calls, each in zip(encoded, found, strict=True)]}


def verdict(exercise: str, runs: Any = (), mistake: Any = None) -> dict[str, Any]:
    """For a Python that has never run a student's code. It trusts nothing in `runs`."""
    chosen, observations = EXERCISES[exercise], []
    try:
        for trial, (calls, error, note) in zip(check_of(chosen).trials, runs, strict=False):
            points = np.frombuffer(base64.b64decode(calls)).reshape(-1, trial.dim)
            observations.append(Observation(points, error and Mistake(*error), note and str(note)))
        mistake = mistake and Mistake(**mistake)
    except (TypeError, ValueError):
        raise ValueError("The runs of the check are damaged.") from None
    found = judge(chosen, mistake or observations)
    said = found.as_dict()
    for entry, finding in zip(said["findings"], found.findings, strict=True):
        entry |= {"trial": finding.trial, "hint": _listed(finding.hint)}
    return said


def _listed(value: Any) -> Any:
    if isinstance(value, tuple):
        return [*map(_listed, value)]
    return None if value is None else np.nan_to_num(value).tolist()


def hand_in(assignment: str, student: str, code: str, answer: str) -> dict[str, Any]:
    made = HandIn(assignment, read_student(student), "code", code, answer.strip())
    return {"name": made.name, "text": made.text}


def warm_up() -> dict[str, Any]:
    """A first run would otherwise pay for every import on its way."""
    exercise = EXERCISES["de"]
    run(exercise.answer, exercise.id, landscape="sphere", bounds="", evals=20, seed=1, options={})
    gc.freeze()
    gc.enable()
    return {}


_CALLS: dict[str, Callable[..., dict[str, Any]]] = {
    each.__name__: each for each in (run, show, export, observe, verdict, hand_in, warm_up)
}
