"""Checks that what a trace draws and says is what was computed."""

import re
from functools import cache
from math import isnan

import numpy as np

from stochopt.engine import Box
from stochopt.replay.geometry import outlines
from stochopt.replay.wording import FIELD

VALUE = r"\{([^{}]+):value\}"
VERDICT = re.compile(rf"{VALUE},? is (no )?(better|worse) than [^{{]*{VALUE}")
STYLE_REFS = ("labels", "group", "weight", "origin", "until")
_find_all = cache(re.findall)


def check_frames(trace, evaluated=None, stride=1):
    """`evaluated` lists the points at which the objective was really called."""
    listing = trace.job.method.pseudo_code(trace.job.options)
    keys = {"", *(key for _, line in listing for key in line)}  # a change of landscape has none
    checked = set()
    if evaluated is not None:
        evaluated = np.array(evaluated)
        first_at = {tuple(point): k for k, point in reversed([*enumerate(evaluated.tolist())])}
    for index, shot in enumerate(trace.recorder.frame_shots):
        if index % stride and shot in checked:
            continue
        frame = trace.frame(index)
        if shot not in checked:
            checked.add(shot)
            for mark in frame.marks:
                outlines(frame, mark)
        where = f"frame {index}, {frame.kind.title}"
        assert frame.kind.line in keys or not trace.job.method.code, (
            f"{where}: no line '{frame.kind.line}'"
        )
        _check_words(frame, where)
        _check_marks(frame, where)
        if evaluated is not None:
            _check_against_evaluations(frame, evaluated, first_at, where)
    last = trace.frame(-1)
    assert last["nfe"] == trace.outcome.nfev
    if trace.outcome.reason != "infeasible" and not np.ndim(trace.outcome.fun):
        assert trace.problem.sign * last["f_best"] == trace.outcome.fun
        assert np.array_equal(last["best"], trace.outcome.x)


def _check_words(frame, where):
    labels = [mark.style.get("label", "") for mark in frame.marks + frame.pane_marks]
    for template in (frame.kind.title, frame.kind.sentence, *labels):
        for ref, _ in _find_all(FIELD, template):
            assert frame[ref] is not None, f"{where}: '{ref}' is not set"
    assert len(frame.sentence) <= 210, f"{where}: too long for the screen: {frame.sentence}"
    for first, denied, how, second in _find_all(VERDICT, frame.kind.sentence):
        a, b = frame[first], frame[second]
        assert (a < b if how == "better" else a > b) != bool(denied), f"{where}: {frame.sentence}"


def _check_marks(frame, where):
    for mark in frame.kind.marks + frame.kind.keep:
        assert "when" in mark.style or frame.shows(mark), f"{where}: {mark.refs} is not set"
    for mark in frame.marks + frame.pane_marks:
        for key in STYLE_REFS:
            assert key not in mark.style or frame[mark.style[key]] is not None, where
    if frame.kind.ask and frame.kind.ask.point:
        assert frame[frame.kind.ask.point].shape == (frame.trace.problem.dim,), where


def _check_against_evaluations(frame, evaluated, first_at, where):
    count, trace = int(frame["nfe"]), frame.trace
    if count:
        assert np.array_equal(frame["trial"], evaluated[count - 1]), where
    if not isinstance(trace.problem.space, Box):
        return
    for mark in frame.marks:
        if mark.shape == "dots" and mark.role in ("accepted", "rejected", "best"):
            for point in frame[mark.refs[0]].reshape(-1, trace.problem.dim).tolist():
                seen = first_at.get(tuple(point), count) < count
                assert seen or any(map(isnan, point)), f"{where}: {mark.refs} was never evaluated"
    # The trial point that a step shows last is the one that gets evaluated.
    following = trace.frame(min(frame.index + 1, len(trace) - 1))
    if following.kind is trace.job.method.evaluate and following["nfe"] == count + 1:
        for mark in frame.kind.marks:
            shown = frame[mark.refs[0]]
            proposes = mark.shape == "dots" and mark.role == "trial" and mark.refs != ("trial",)
            if proposes and shown is not None and shown.ndim == 1:
                assert np.array_equal(shown, evaluated[count]), f"{where}: y is not evaluated"


def first_of_each_kind(trace):
    first = {}
    for index, shot in enumerate(trace.recorder.frame_shots):
        first.setdefault(trace.shots[shot].kind, index)
    return list(first.values())
