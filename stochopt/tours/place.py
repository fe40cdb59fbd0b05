"""A place in a run, named by what happens there. The player's `place.js` finds it alike."""

import re
from bisect import bisect_left
from itertools import islice
from typing import NamedTuple

from stochopt.engine.checks import quoted
from stochopt.replay.frame import Frame
from stochopt.replay.recording import Recording


class Leg(NamedTuple):
    """One move through the run. Steps are counted on from where the legs before have led."""

    by: str
    """`frame`, `evaluation`, `generation`, `end`, `step`, or `before` for one frame back."""
    number: int = 0
    step: str = ""


class Place(NamedTuple):
    text: str
    legs: tuple[Leg, ...]


START = Place("start", (Leg("frame"),))
_COUNTED = re.compile(r"(frame|evaluation|generation) (\d{1,9})")
_STEP = re.compile(r"(.+?)(?: #([1-9]\d{0,8}))?")


def read_place(text: str) -> Place:
    """Such as `end`, `generation 10`, `Rejected #2` or `before "Mutation" after generation 5`."""
    text = " ".join(text.split())
    words = text.lower()
    legs = [Leg("before")] * words.startswith("before ")
    # A step's own name may hold the word, so one in quotation marks is left whole.
    for part in re.split(r' after (?=(?:[^"]*"[^"]*")*[^"]*$)', words.removeprefix("before ")):
        if part in ("start", "end"):
            legs.append(Leg("end" if part == "end" else "frame"))
        elif counted := _COUNTED.fullmatch(part):
            legs.append(Leg(counted[1], int(counted[2])))
        elif step := _STEP.fullmatch(part):
            legs.append(Leg("step", int(step[2] or 1), step[1].strip('"')))
        else:
            raise ValueError(f"{quoted(text)} is no place. Write one such as generation 10.")
    return Place(text, tuple(reversed(legs)))


def step_names(trace: Recording) -> list[set[str]]:
    """For each shot: its title, its event and the key of its line."""
    kinds = (shot.kind for shot in trace.shots)
    return [{name.lower() for name in (k.title, k.event, k.line) if name} for k in kinds]


def find(trace: Recording, place: Place, after: int = -1) -> int | None:
    """The frame, or None if the run has no such place beyond frame `after`."""
    frames, names, at = range(len(trace)), step_names(trace), after
    for by, count, step in place.legs:
        if by == "step":
            shots = trace.recorder.frame_shots
            wanted = {shot for shot, known in enumerate(names) if step in known}
            found = (index for index in frames[at + 1 :] if shots[index] in wanted)
            at = next(islice(found, count - 1, None), len(trace))
        elif by in ("evaluation", "generation"):
            name = "nfe" if by == "evaluation" else by
            at = bisect_left(frames, count, key=lambda index: Frame(trace, index)[name])
        else:
            at = {"frame": count, "end": len(trace) - 1, "before": at - 1}[by]
        if at not in frames:
            return None
    return at if at > after else None
