"""The checker on right and faulty programs, over many seeds.

    python -m benchmarks.checker [[FIRST-]LAST_SEED [EXERCISE …]]

Exits with 1 if a right program fails, or if under 99% of an exercise's faulty runs do.
"""

import re
import sys
import time

import stochopt
from stochopt.exercises.catalogue import EXERCISES
from tests.support import programs


def measure(exercise: str, seeds: range) -> bool:
    right, faulty = programs.right(exercise), programs.faulty(exercise)
    wronged = caught = named = 0
    seconds: list[tuple[float, str]] = []
    for name, (function, words) in ({n: (f, None) for n, f in right.items()} | faulty).items():
        odd = []
        for seed in seeds:
            began = time.process_time()
            verdict = stochopt.check(exercise, function, seed=seed)
            seconds.append((time.process_time() - began, name))
            said = "passed" if verdict else verdict.findings[0].message
            wronged += not (words or verdict)
            caught += bool(words and not verdict)
            named += (fitting := bool(words and re.search(words, said)))
            if not (fitting if words else verdict):
                odd.append(f"seed {seed}: {said[:170]}")
        if odd:
            print(f"  {'faulty' if words else 'RIGHT'} {name}, {len(odd)} times. First at {odd[0]}")
    runs = len(faulty) * len(seeds)
    print(
        f"{exercise}: {len(right)} right programs failed {wronged} times. Of {runs} runs of "
        f"{len(faulty)} faulty ones, {caught / runs:.1%} failed, {named / runs:.1%} for their own "
        f"cause. A check took {sum(each for each, _ in seconds) / len(seconds):.2f} s, and "
        f"{max(seconds)[0]:.2f} at most ({max(seconds)[1]}).",
        flush=True,
    )
    return not wronged and caught >= 0.99 * runs


if __name__ == "__main__":
    first, _, last = (sys.argv[1] if sys.argv[1:] else "100").rpartition("-")
    chosen = range(int(first or 1), int(last) + 1)
    sys.exit(not all([measure(each, chosen) for each in sys.argv[2:] or EXERCISES]))  # noqa: C419
