"""Counts false successes over drawn scales, boxes, creases, walls and plateaus.

python -m benchmarks.success [--runs 2000] [METHOD ...]
"""

import argparse
import sys
from collections import Counter

from stochopt.engine import Box
from stochopt.methods import searching
from tests.support.battery import KINDS, attempt

FIRST_SEED = 1000
"""The tests use lower ones."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=searching(Box.name))
    parser.add_argument("--runs", type=int, default=2000, help="for each method")
    parser.add_argument("--seed", type=int, default=FIRST_SEED, help="of the first run")
    given = parser.parse_args()
    print("| Method | Runs | Successes | False | Right, but not claimed | Plain bowls |")
    print("|---|---|---|---|---|---|")
    false, seed = 0, given.seed
    for method in given.methods:
        tally = Counter[str]()
        for run in range(given.runs):
            kind, seed = KINDS[run % len(KINDS)], seed + 1
            result, right = attempt(method, kind, seed)
            tally.update(
                success=int(result.success),
                false=int(result.success and not right),
                modest=int(right and not result.success),
                bowls=int(kind == "bowl"),
                solved=int(kind == "bowl" and result.success),
            )
            if result.success and not right:
                print(f"False success: {method}, {kind}, seed {seed}", file=sys.stderr)
        row = [f"`{method}`", given.runs, tally["success"], tally["false"], tally["modest"]]
        print("|", *(f"{cell} |" for cell in row), f"{tally['solved']} of {tally['bowls']} |")
        false += tally["false"]
    sys.exit(false > 0)


if __name__ == "__main__":
    main()
