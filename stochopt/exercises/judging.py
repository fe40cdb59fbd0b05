"""The half of a check that decides. It sees the evaluated points, and never the program."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from stochopt.engine.debugger.errors import Mistake
from stochopt.exercises.catalogue import Exercise
from stochopt.exercises.observing import Observation
from stochopt.exercises.reading import (
    DECISIVE,
    EXCUSED,
    REPAIRED,
    Check,
    Fault,
    Flaw,
    Hint,
    Reading,
)
from stochopt.exercises.rules import check_of
from stochopt.exercises.trials import Run
from stochopt.exercises.verdict import Finding, Verdict

_FURTHER = 6
"""The points that a wrong rule must explain beyond the right one, for it to be named."""
_SHORTLIST = 3
_CLOSE = 3.0
"""Less evidence than this does not tell two rules apart, and the earlier one is kept."""


class _Account(NamedTuple):
    """What one rule makes of the runs. It gives up soon after one that it cannot explain."""

    rule: Any
    readings: list[Reading]
    complete: bool
    reach: int
    """The points that it explains, over all runs. Those that a wall excuses do not count."""


class _Suspect(NamedTuple):
    account: _Account
    form: Any
    """The right rule that the faults were put into."""
    faults: Sequence[Fault]


def judge(exercise: Exercise, observations: Sequence[Observation] | Mistake) -> Verdict:
    if isinstance(observations, Mistake):
        return Verdict(exercise.id, (Finding(observations.message, line=observations.line),))
    check = check_of(exercise)
    runs = [Run(trial, each.calls) for trial, each in zip(check.trials, observations, strict=False)]
    notes = _notes(exercise, runs, observations)

    def failed(flaw: Flaw, line: int | None = None) -> Verdict:
        number = None if flaw.point is None else flaw.run.evaluation(flaw.point)
        place = runs.index(flaw.run), flaw.run.trial.setting
        return Verdict(
            exercise.id, (Finding(flaw.message, number, line, *place, flaw.hint),), notes
        )

    for run, each in zip(runs, observations, strict=False):
        if each.mistake and run.trial.least:
            return failed(Flaw(each.mistake.message, run), each.mistake.line)
    if len(runs) < len(check.trials):
        raise ValueError("The runs of the check are incomplete.")
    with np.errstate(all="ignore"):
        outcome = _Judge(check, runs).decide()
    if isinstance(outcome, Flaw):
        return failed(outcome)
    # A faulty program may repeat points because it is stuck, so only a right one is told.
    if len(runs[0].calls) > 1.8 * len(runs[0]) > runs[0].trial.budget:
        notes += (
            f"{exercise.function} evaluates the same points again and again, and each call counts "
            "against the budget. Store the values.",
        )
    return Verdict(exercise.id, (), notes, outcome)


def _notes(
    exercise: Exercise, runs: Sequence[Run], observations: Sequence[Observation]
) -> tuple[str, ...]:
    notes = [each.note for each in observations if each.note][:1]
    if any(run.leaves_the_box for run in runs):
        notes.append(
            f"{exercise.function} calls f outside the box, where a real problem may have no value. "
            "Keep points inside, as with np.clip(x, lower, upper)."
        )
    return tuple(notes)


class _Judge:
    def __init__(self, check: Check, runs: list[Run]) -> None:
        self.check = check
        self.runs = [run for run in runs if not run.trial.for_show]
        self.plane = [run for run in runs if run.trial.for_show and len(run) > 3]

    def decide(self) -> Flaw | str:
        """A flaw, or the form that the program has."""
        check, runs = self.check, self.runs
        if flaw := next(self._before(), None):
            return flaw
        forms: list[_Account] = []
        for rule in check.forms:
            forms.append(self._account(rule))
            if self._is_perfect(forms[-1]):
                break
        right = self._best(forms)
        if not self._is_perfect(right) and (flaw := self._diagnosis(right, forms)):
            return flaw
        if stalled := next(self._stalled(), None):
            return stalled
        if not right.complete:
            return self._unexplained(forms[0], right)
        return next(check.after(runs, right.readings), None) or check.forms[right.rule]

    def _before(self) -> Iterator[Flaw]:
        if empty := [run for run in self.runs if run.trial.least and not len(run)]:
            yield Flaw("The function returned before it had called f.", empty[0])
        for flaw in self.check.before(self.runs):
            alike = (each for each in self.check.before(self.plane) if each.message == flaw.message)
            yield next(alike, flaw) if self.plane and flaw.point is not None else flaw
        for run in self.runs:
            if len(run) < run.trial.least * run.trial.budget and not run.has_stalled:
                yield Flaw(
                    f"The function returns after {len(run.calls)} evaluations. Let it loop for "
                    "ever: f ends it when the budget is spent.",
                    run,
                )

    def _stalled(self) -> Iterator[Flaw]:
        for run in self.runs:
            # Even a right method may run out of new points in the end.
            if len(run) < run.trial.least * run.trial.budget / 2:
                message = f"After evaluation {run.evaluation(len(run))}, no new point is ever made."
                yield Flaw(f"{message} {self.check.stalled}".strip(), run, len(run) - 1)

    def _account(self, rule: Any, runs: Sequence[Run] | None = None) -> _Account:
        readings, reach, failures = [], 0, 0
        for run in runs or self.runs:
            readings.append(reading := rule.read(run))
            stuck = reading.stuck
            if self.check.exact:
                reach += int((reading.scores[:stuck] == 0).sum())
            else:
                reach += len(run) if stuck is None else stuck
            # Where the runs are many and short, one says too little about a fault.
            if (failures := failures + (stuck is not None)) > len(self.runs) // 6:
                break
        if failures:
            return _Account(rule, readings, False, reach)
        judged = reach if self.check.exact else sum(each.judged for each in readings)
        enough = judged >= self.check.least_judged
        return _Account(rule, readings, enough, reach if enough or runs or self.check.exact else 0)

    def _is_perfect(self, account: _Account) -> bool:
        """No wrong rule could fit better: in the end, the walls have nothing to excuse."""
        judged = (each.scores[np.isfinite(each.scores)] for each in account.readings)
        walled = any((scores[-len(scores) // 2 :] < REPAIRED).any() for scores in judged)
        return self.check.exact and account.complete and not walled

    def _best(self, accounts: Iterable[_Account]) -> _Account:
        best, *others = accounts
        for each in others:
            if each.complete and best.complete:
                better = self._evidence(each, best) > (DECISIVE if self.check.exact else _CLOSE)
            else:
                ours, theirs = (each.complete, each.reach), (best.complete, best.reach)
                better = ours > theirs or (ours == theirs and self._evidence(each, best) > _CLOSE)
            if better:
                best = each
        return best

    def _evidence(self, one: _Account, other: _Account) -> float:
        """For the one rule against the other, on the points that both have judged."""
        pairs = zip(one.readings, other.readings, strict=False)
        ours, theirs = np.concatenate([[a.scores, b.scores] for a, b in pairs], axis=1)
        gains = ours - theirs
        if self.check.exact:  # a loose rule finds excuses easily, so only exact fits count
            gains = np.where(np.isfinite(gains), EXCUSED * ((theirs == 0) * 1 - (ours == 0)), 0)
        return float(gains[np.isfinite(gains)].sum())

    def _diagnosis(self, right: _Account, forms: list[_Account]) -> Flaw | None:
        """None if no wrong rule explains the points better than the right one."""
        faults = list(self.check.faults(self.runs))
        singles = [(each,) for each in faults]
        if right.complete:
            own = list(dict.fromkeys([right.rule, forms[0].rule]))
            rivals = (each.account for each in self._suspects(singles, own, right))
            if not any(each.complete and self._evidence(each, right) > DECISIVE for each in rivals):
                return None
        # Under a fault, the right rule is a poor guide to the form, so the usual ones count too.
        tried = dict.fromkeys(each.rule for each in [*forms[: self.check.usual], right])
        found = self._suspects(singles, list(tried), right)
        found += self._with_second_faults(found, faults)
        wrong = self._best([right, *(each.account for each in found)])
        if wrong is right or (_first_stuck(wrong) and not _is_far_beyond(wrong, right)):
            return None
        _, form, named = next(each for each in found if each.account is wrong)
        return self._named(form, wrong, named)

    def _with_second_faults(self, found: list[_Suspect], faults: list[Fault]) -> list[_Suspect]:
        """Pairs that explain clearly more than any one fault, which would else get the blame."""
        if not found:
            return []
        best = self._best(each.account for each in found)
        if best.complete and self.check.exact:
            return []
        pairs = []
        if self.check.exact:
            for first in sorted(found, key=lambda each: -each.account.reach)[:2]:
                groups = [(*first.faults, each) for each in faults]
                pairs += self._suspects(groups, [first.form], first.account)
        else:  # each of two faults may fit badly alone, and these rules are quick to read
            pairs = self._suspects(combinations(faults, 2), [found[0].form], best)
        if best.complete:
            return [each for each in pairs if self._evidence(each.account, best) > DECISIVE]
        return [
            each for each in pairs if each.account.complete or _is_far_beyond(each.account, best)
        ]

    def _suspects(
        self, groups: Iterable[Sequence[Fault]], forms: list[Any], failed: _Account
    ) -> list[_Suspect]:
        """The wrong rules that are worth a reading of all the runs, with that reading."""
        rules = []
        for faults in groups:
            changes = {name: value for each in faults for name, value in each.changes.items()}
            if len(changes) == sum(len(each.changes) for each in faults):  # else they contradict
                rules += [(replace(form, **changes), form, faults) for form in forms]
        if self.check.exact:  # such rules are slow to read, so most get only a short hearing
            excerpt = self._excerpt(failed)
            reaches = [self._account(rule, excerpt).reach for rule, _, _ in rules]
            rules = [rule for rule, n in zip(rules, reaches, strict=True) if n >= max(reaches) - 1]
            del rules[_SHORTLIST * len(forms) :]
        found = []
        for rule, form, faults in rules:
            found.append(_Suspect(self._account(rule), form, faults))
            if self._is_perfect(found[-1].account):
                return found[-1:]
        return found

    def _excerpt(self, failed: _Account) -> list[Run]:
        """The runs that a rule could not explain, up to a little beyond that."""
        excerpts = [
            Run(run.trial, run.calls[: run.evaluation(reading.stuck + 3 * _FURTHER)])
            for run, reading in zip(self.runs, failed.readings, strict=False)
            if reading.stuck is not None
        ]
        return excerpts or self.runs[:1]

    def _named(self, form: Any, wrong: _Account, faults: Sequence[Fault]) -> Flaw | None:
        cause = ", and ".join(each.cause for each in faults)
        advice = " ".join(each.advice for each in faults)
        subject = "Evaluation {} fits" if self.check.exact else "The evaluations up to {} fit"
        subject = "The evaluations from {} on fit" if len(faults) > 1 else subject
        for run in (*self.plane, *self.runs):
            if parting := self._parting(run, form, wrong.rule):
                point, hint = parting
                message = f"{subject.format(run.evaluation(point))} only if {cause}. {advice}"
                return Flaw(message, run, point, hint)
        if not wrong.complete:
            return None
        return Flaw(f"Together, the runs fit only if {cause}. {advice}", self.runs[0])

    def _parting(self, run: Run, right: Any, wrong: Any) -> tuple[int, Hint] | None:
        """The first point at which the wrong rule has shown itself, and where it should be."""
        ours, theirs = right.read(run), wrong.read(run)
        end = len(run) if theirs.stuck is None else max(theirs.stuck - _FURTHER, 0)
        gains = np.nan_to_num(theirs.scores - ours.scores, nan=0, posinf=1e9)[:end]
        if not self.check.exact:
            shown = np.flatnonzero(gains.cumsum() > DECISIVE).tolist()
            return (shown[0], ours.hint(shown[0])) if shown else None
        for point in np.flatnonzero((theirs.scores[:end] == 0) & (gains > 0)).tolist():
            # To get further, the right rule may have blamed a wall for a point that did fit.
            so_far = right.read(Run(run.trial, run.calls[: run.evaluation(point)]))
            if so_far.scores[point] < 0:
                # The wrong rule knows the program's members best, unless they are what is wrong.
                return point, ours.hint_from(theirs.states[point], point) or so_far.hint(point)
        return None

    def _unexplained(self, usual: _Account, right: _Account) -> Flaw:
        further = right.reach > usual.reach + _FURTHER or not _first_stuck(usual)
        account = right if further else usual
        if not (stuck := _first_stuck(account)):
            return Flaw(self.check.unsettled, self.runs[0])
        run, reading = self.runs[stuck[0]], stuck[1]
        for plane in self.plane:
            readings = [rule.read(plane) for rule in self.check.forms]
            if all(each.stuck is not None or not each.judged for each in readings):
                own = account.rule.read(plane)
                run, reading = (run, reading) if own.stuck is None else (plane, own)
        point = reading.stuck or 0
        message = f"The rule cannot explain evaluation {run.evaluation(point)}."
        if self.check.exact and (reading.scores[:point] == 0).sum() >= 3:
            message += " Earlier ones fit, so look also at which points you compare and keep."
        return Flaw(f"{message} {reading.remark(point)}", run, point, reading.hint(point))


def _first_stuck(account: _Account) -> tuple[int, Reading] | None:
    return next((each for each in enumerate(account.readings) if each[1].stuck is not None), None)


def _is_far_beyond(one: _Account, other: _Account) -> bool:
    return one.reach > 2 * other.reach + _FURTHER
