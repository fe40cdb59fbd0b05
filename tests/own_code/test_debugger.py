"""What is drawn and said is what the student's variables held."""

import base64
import json
import subprocess
import sys
from collections import namedtuple

import numpy as np
import pytest

import stochopt
from stochopt.browser import calls
from stochopt.browser.download import PINS
from stochopt.browser.watching import watch, watch_finding
from stochopt.engine.debugger.variables import flattened
from stochopt.exercises.catalogue import EXERCISES
from stochopt.exercises.observing import observe
from tests.support import programs
from tests.support.frames import check_frames


def switches(trace):
    return {mark.style["legend"]: mark for mark in trace.scene if "on" in mark.style}


def test_a_frame_has_the_line_the_arrays_and_the_numbers():
    code = EXERCISES["pso"].answer.replace(
        "fx = f(x[i])", "fx = f(x[i]); seen.append((x.copy(), v.copy(), p.copy(), i))"
    )
    pso = programs.compiled("pso", code + "\nseen = []")
    trace = stochopt.record("ackley", method=pso, seed=1, max_evals=90, options={"N": 5})
    marks, lines = switches(trace), dict(trace.job.method.source())
    assert {name: mark.style["on"] for name, mark in marks.items()} == {
        **dict.fromkeys(("x", "p", "g"), True),
        **dict.fromkeys(("v", "r1", "r2"), False),
    }
    for number, (x, v, p, i) in enumerate(pso.__globals__["seen"], 5):
        frame = trace.frame(number)
        assert all(map(np.array_equal, (x, v, p), (frame[marks[n].refs[0]] for n in "xvp")))
        assert f"i = {i}" in frame.sentence and "fx" not in frame.sentence
        assert "fx = f(x[i])" in lines[int(frame.kind.line)]
    assert marks["v"] not in frame.marks and marks["p"] in frame.marks


@pytest.mark.parametrize(
    ("exercise", "program", "shown"),
    [
        ("de", "lists_by_generations", "P"),
        ("de", "whole_arrays", "P"),
        ("pso", "objects_that_bounce", "swarm.position"),
        ("crs", "sorted_pairs_and_tries_again", "members[:, 1]"),
        ("es", "an_object_and_rounds_drawn_at_once", "walker.x"),
        ("nelder-mead", "lists_with_no_stored_values", "S"),
    ],
)
def test_lists_arrays_and_objects_and_watching_changes_nothing(exercise, program, shown):
    function = programs.right(exercise)[program]
    trace, _ = watch(function, EXERCISES[exercise], "himmelblau", "", 80, 2, {})
    assert switches(trace)[shown].style["on"]
    options = EXERCISES[exercise].read({})
    alone = stochopt.minimize("himmelblau", method=function, seed=2, max_evals=80, options=options)
    assert np.array_equal(trace.result.x, alone.x)
    check_frames(trace)


def test_only_the_function_and_its_helpers_are_exported():
    trace = stochopt.record(
        "sphere",
        method=programs.right("de")["no_stored_values"],
        max_evals=9,
        options={"N": 4, "F": 1, "CR": 1},
    )
    text = "\n".join(trace.job.method.source().values())
    assert "def no_stored_values" in text and "def _trial" in text and "whole_arrays" not in text


def test_records_are_opened_without_running_their_code():
    class Slotted:
        __slots__ = ("x",)
        costly = property(lambda self: 1 / 0)

    one = Slotted()
    one.x = [1.0, 2.0]
    pair = namedtuple("Pair", "x f")
    variables = {
        "a": one,
        "b": [{"x": (0, 1)}] * 3,
        "c": pair([3, 4], 5.0),
        "np": np,
        "log": [0] * 501,
    }
    assert {name: np.shape(value) for name, value in flattened(variables)} == {
        "a.x": (2,),
        "b.x": (3, 2),
        "c.x": (2,),
        "c.f": (),
    }


@pytest.mark.parametrize("exercise", EXERCISES.values(), ids=EXERCISES)
def test_the_ghost_is_the_built_in_method_with_the_same_settings(exercise):
    answer = programs.compiled(exercise.id, exercise.answer)
    trace = stochopt.record(exercise.landscape, method=answer, seed=4, max_evals=150)
    side, method = trace.problem.space.width.mean(), {"es": "es11"}.get(exercise.id, exercise.id)
    options = exercise.translate(side, **exercise.read({}))
    ours = stochopt.minimize(
        exercise.landscape, None, method, seed=4, max_evals=150, tol=None, options=options
    )
    assert trace.frame(-1)["ghost"][-1].tolist() == [ours.nfev, ours.fun]


def test_a_users_own_objective_is_not_called_for_a_ghost():
    made, answer = [], programs.right("de")["answer"]
    trace = stochopt.record(lambda x: made.append(x) or 0, [(0, 1)] * 2, answer, max_evals=30)
    assert len(made) == 30 and trace.frame(-1)["ghost"] is None


@pytest.mark.parametrize(
    ("exercise", "fault"),
    [
        ("blind", "one number"),
        ("crs", "centroid with w"),
        ("es", "never adapts"),
        ("de", "F ignored"),
        ("pso", "no inertia"),
        ("soma", "missing copy"),
        ("sa", "greedy"),
        ("nelder-mead", "centroid with w"),
    ],
)
def test_show_replays_the_checks_run_and_draws_the_hint_on_one_frame(exercise, fault):
    function, chosen = programs.faulty(exercise)[fault][0], EXERCISES[exercise]
    (finding,) = stochopt.check(exercise, function).findings
    trace, _ = watch_finding(function, chosen, finding.trial, finding.evaluation, finding.hint)
    before, frame = (trace.frame(finding.evaluation - k) for k in (2, 1))
    checked = observe(chosen, function, 1)[finding.trial].calls
    assert np.array_equal(frame["trial"], checked[finding.evaluation - 1])
    legends = [
        {mark.style.get("legend", "")[:5] for mark in each.marks} for each in (before, frame)
    ]
    assert ["where" in each for each in legends] == [False, True]


def test_a_run_goes_up_to_the_exception_and_prints_on_the_way():
    code = EXERCISES["de"].answer.replace("fy = f(y)", "fy = f(y); print(i); 1 / (i - 2)")
    request = {
        "call": "run",
        "code": code,
        "exercise": "de",
        "landscape": "x^2 + y",
        "bounds": "0:1",
    }
    printed = []
    said = calls.answer(
        json.dumps(request | {"evals": 99, "seed": 1, "options": {}}), printed.append
    )
    answer = json.loads(said)
    assert answer["mistake"]["line"] == 17 and "".join(printed) == "0\n1\n2\n"
    assert json.loads(answer["run"])["frames"] == 15 + 3 + 1


def test_a_verdict_believes_nothing_that_it_is_sent():
    made_up = [base64.b64encode(np.zeros(7 * 9 * 6 * 2).tobytes()).decode(), None, None]
    for runs in ([], [made_up] * 4, [["!", None, None]], 7, [{"passed": True}]):
        request = json.dumps({"call": "verdict", "exercise": "de", "runs": runs})
        assert not json.loads(calls.answer(request, print)).get("passed")


_ONLY_THESE = """
import sys

class Refusing:
    def find_spec(self, name, *_):
        known = name.partition(".")[0] in {allowed!r} | sys.stdlib_module_names
        if not (known or "sysconfig" in name):
            raise ImportError(name)

sys.meta_path.insert(0, Refusing())
import stochopt
from stochopt.browser import calls
from stochopt.methods import registry

registry()
for method in ("de", "pso", "nelder-mead"):
    trace = stochopt.record("x^2 + sin(y)", [(0, 1)] * 2, method, max_evals=300)
stochopt.replay.tape.IN_BROWSER = True
calls.warm_up()
"""


def test_recording_needs_only_the_packages_that_the_browser_has():
    allowed = {name.split("-")[0] for name in PINS["wheels"]} | {"stochopt"}
    subprocess.run([sys.executable, "-c", _ONLY_THESE.format(allowed=allowed)], check=True)
