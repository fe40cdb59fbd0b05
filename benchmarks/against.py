"""Runs a commit beside the working tree, and compares every method's evaluations and time.

    python -m benchmarks.against COMMIT [--time]

Processors round differently, so two runs can only be held equal to the last bit on one machine.
Each side is a process of its own that runs this file. Exits with 1 if anything differs.
"""

import hashlib
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

ROOT = Path(__file__).resolve().parents[1]
LINKS = ROOT / "tests" / "released" / "d46c34b" / "lessons.txt"
ROUNDS, SLOWEST = 31, 1.05
CASES: dict[str, dict[str, Any]] = {
    "rastrigin": {"fun": "rastrigin", "max_evals": 3000},
    "d = 5": {"fun": "rosenbrock", "bounds": [(-2, 2)] * 5},
    "maximised": {"fun": "sqrt(x) cos(y)", "bounds": [(-2, 5)] * 2, "maximize": True},
    "barrier": {"fun": "sphere", "constraints": "x + y >= 1", "integrality": [1, 0]},
    "penalty": {"fun": "sphere", "constraints": "x + y = 1", "constraint_handling": "penalty"},
    "moving": {"fun": "moving-peaks", "max_evals": 5100},
}


def _arguments(method: str, case: str) -> dict[str, Any]:
    import stochopt

    posed = (
        {"fun": stochopt.graph("clusters"), "max_evals": 200} if method == "aco" else CASES[case]
    )
    return {"method": method, "seed": 1, "tol": 1e-6, "max_evals": 500, **posed}


def _digest(trace: Any) -> str:
    """Of every evaluation, and of the frames' number, on which links depend."""
    return hashlib.sha256(f"{len(trace)} {trace.to_csv()}".encode()).hexdigest()


def answer(task: str, subject: str = "", case: str = "rastrigin") -> Any:
    import stochopt
    from stochopt.lessons.course import chapters
    from stochopt.lessons.lesson import resolve
    from stochopt.methods import registry

    if task == "methods":
        return sorted(registry())
    if task == "link":
        slug, _, query = subject.partition("?")
        return _digest(resolve(chapters()[slug], dict(parse_qsl(query, True))).record())
    arguments = _arguments(subject, case)
    if task == "time":
        made, began = 0, time.process_time()
        while time.process_time() - began < 0.015:
            made += stochopt.minimize(**arguments).nfev
        return (time.process_time() - began) / made
    try:
        result = stochopt.minimize(**arguments)
        return [_digest(stochopt.record(**arguments)), result.x.tolist(), result.fun, result.nfev]
    except ValueError:
        return "refused"


class Side:
    def __init__(self, tree: Path) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", __file__],
            env=os.environ | {"PYTHONPATH": str(tree), "PYTHONHASHSEED": "0"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def ask(self, *question: str) -> "Side":
        print(json.dumps(question), file=self.process.stdin, flush=True)
        return self

    def hear(self) -> Any:
        return json.loads(self.process.stdout.readline())


def differences(sides: list[Side], methods: list[str]) -> list[str]:
    questions: list[tuple[str, ...]] = [("run", each, case) for each in methods for case in CASES]
    questions += [("link", link) for link in LINKS.read_text(encoding="utf-8").split()]
    found = []
    for question in questions:
        theirs, ours = (side.hear() for side in [side.ask(*question) for side in sides])
        if repr(theirs) != repr(ours):
            found.append(f"Differs: {' '.join(question)}")
    print(f"{len(questions) - len(found)} of {len(questions)} runs are identical.")
    return found


def slower(sides: list[Side], methods: list[str]) -> list[str]:
    """A machine's speed drifts, so the sides take turns, and the median ratio counts."""
    if hasattr(os, "sched_setaffinity"):  # two cores seldom run at one speed
        for side in sides:
            os.sched_setaffinity(side.process.pid, [min(os.sched_getaffinity(0))])
    ratios = {}
    for method in methods:
        rounds = [[side.ask("time", method).hear() for side in sides] for _ in range(ROUNDS)]
        ratios[method] = statistics.median(ours / theirs for theirs, ours in rounds)
    print("Time per evaluation, ours over theirs:", *(f"{m} {r:.2f}" for m, r in ratios.items()))
    return [f"Slower: {method}, {ratio:.2f}" for method, ratio in ratios.items() if ratio > SLOWEST]


def main(commit: str, *flags: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "stochopt"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        sides = [Side(Path(folder)), Side(ROOT)]
        compare = slower if "--time" in flags else differences
        faults = compare(sides, sides[0].ask("methods").hear())
        for side in sides:
            side.process.communicate()
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    if sys.argv[1:]:
        main(*sys.argv[1:])
    for line in sys.stdin:
        print(json.dumps(answer(*json.loads(line))), flush=True)
