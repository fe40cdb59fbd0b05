"""The checker on right and faulty programs, over many seeds.

    python -m benchmarks.checker [[FIRST-]LAST_SEED [EXERCISE …]]

Exits with 1 if a right program fails, or if under 99% of an exercise's faulty runs do.
"""

import re
import sys
import time
from contextlib import nullcontext
from typing import Any
from unittest.mock import patch

import stochopt
from stochopt.exercises import judging
from stochopt.exercises.catalogue import EXERCISES
from tests.support import programs

NAMED = 10
"""Naming the fault takes most of the time, so it is measured on this many seeds."""


def without_names() -> Any:
    """A program that no right rule explains has failed, whatever its fault is called."""
    diagnosis = judging._Judge._diagnosis
    return patch.object(
        judging._Judge,
        "_diagnosis",
        lambda self, right, forms: diagnosis(self, right, forms) if right.complete else None,
    )


def measure(exercise: str, seeds: range) -> bool:
    right, faulty = programs.right(exercise), programs.faulty(exercise)
    wronged = caught = named = 0
    seconds: list[tuple[float, str]] = []
    for name, (function, words) in ({n: (f, None) for n, f in right.items()} | faulty).items():
        odd = []
        for seed in seeds:
            began = time.process_time()
            with nullcontext() if seed in seeds[:NAMED] else without_names():
                verdict = stochopt.check(exercise, function, seed=seed)
            if seed in seeds[:NAMED]:
                seconds.append((time.process_time() - began, name))
            said = "passed" if verdict else verdict.findings[0].message
            wronged += not (words or verdict)
            caught += bool(words and not verdict)
            fitting = bool(words and seed in seeds[:NAMED] and re.search(words, said))
            named += fitting
            if bool(verdict) == bool(words) or (words and seed in seeds[:NAMED] and not fitting):
                odd.append(f"seed {seed}: {said[:170]}")
        if odd:
            print(f"  {'faulty' if words else 'RIGHT'} {name}, {len(odd)} times. First at {odd[0]}")
    runs = len(faulty) * len(seeds)
    print(
        f"{exercise}: {len(right)} right programs failed {wronged} times. Of {runs} runs of "
        f"{len(faulty)} faulty ones, {caught / runs:.1%} failed. On the first seeds, "
        f"{named / len(faulty) / len(seeds[:NAMED]):.1%} were given their own cause. A check "
        f"took {sum(each for each, _ in seconds) / len(seconds):.2f} s, and "
        f"{max(seconds)[0]:.2f} at most ({max(seconds)[1]}).",
        flush=True,
    )
    return not wronged and caught >= 0.99 * runs


if __name__ == "__main__":
    first, _, last = (sys.argv[1] if sys.argv[1:] else "100").rpartition("-")
    chosen = range(int(first or 1), int(last) + 1)
    sys.exit(not all([measure(each, chosen) for each in sys.argv[2:] or EXERCISES]))  # noqa: C419
