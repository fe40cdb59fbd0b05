"""Runs a commit beside the working tree, and compares the methods' evaluations, frames and time.

    python -m benchmarks.against COMMIT [METHOD …] [--time]

A METHOD may be a pattern, such as 'pso*'. Each is run on several problems of every space that it
searches, with each of its choices and switches, and on the released links.

Processors round differently, so two runs can only be held equal to the last bit on one machine.
Each side is a process of its own that runs this file. A difference in the last bit grows, until two
runs have nothing in common. So a run that differs is repeated, and every point that is within
rounding of the commit's is replaced by the commit's. If the runs are then identical, they differ by
rounding alone. Exits with 1 if any run differs by more.
"""

import argparse
import hashlib
import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
LINKS = ROOT / "tests" / "released" / "d46c34b" / "lessons.txt"
ROUNDS, SLOWEST = 31, 1.05
ROUNDING = 1e-10
"""As a share of the box's side."""
CASES: dict[str, dict[str, dict[str, Any]]] = {
    "box": {
        "rastrigin": {"fun": "rastrigin", "max_evals": 1500},
        "d = 5": {"fun": "rosenbrock", "bounds": [(-2, 2)] * 5},
        "maximised": {"fun": "sqrt(x) cos(y)", "bounds": [(-2, 5)] * 2, "maximize": True},
        "barrier": {"fun": "sphere", "constraints": "x + y >= 1", "integrality": [1, 0]},
        "penalty": {"fun": "sphere", "constraints": "x + y = 1", "constraint_handling": "penalty"},
        "moving": {"fun": "moving-peaks", "max_evals": 5100},
    },
    "bits": {"onemax": {"fun": "onemax"}, "knapsack": {"fun": "knapsack"}},
    "graph": {"clusters": {"fun": "clusters", "max_evals": 200}},
    "objectives": {"zdt1": {"fun": "zdt1"}},
}

# What each side does


def _choices(method: Any) -> Iterator[dict[str, Any]]:
    """Each choice and switch changed in turn."""
    for name, spec in method.options.specs().items():
        needs = {key: np.ravel(wanted).tolist()[0] for key, wanted in spec.only.items()}
        values = {"bool": (True, False), "choice": spec.choices}.get(spec.kind, ())
        yield from (needs | {name: value} for value in values if value != spec.default)


def runs_of(name: str) -> list[dict[str, Any]]:
    """Each is a link, or the arguments of `record`."""
    from stochopt.methods import namesakes

    runs: list[dict[str, Any]] = []
    for method in namesakes(name):
        for space in method.searches:
            cases = [{"max_evals": 500, **case} for case in CASES[space].values()]
            cases += [cases[0] | {"max_evals": 200, "options": each} for each in _choices(method)]
            for case in cases:
                budget = 30 if method.budget else case["max_evals"]
                runs.append({"method": name, "seed": 1, "tol": 1e-6, **case, "max_evals": budget})
    links = LINKS.read_text(encoding="utf-8").split()
    return runs + [{"method": name, "link": each} for each in links if f"method={name}&" in each]


def _posed(run: dict[str, Any]) -> dict[str, Any]:
    import stochopt

    return run | {"fun": stochopt.graph(run["fun"])} if run["fun"] in CASES["graph"] else run


def digest(run: dict[str, Any]) -> Any:
    """Of every evaluation, and of the frames, on whose numbers links depend."""
    import stochopt
    from stochopt.lessons.course import chapters
    from stochopt.lessons.lesson import resolve

    try:
        if "link" in run:
            slug, _, query = run["link"].partition("?")
            trace = resolve(chapters()[slug], dict(parse_qsl(query, True))).record()
        else:
            trace = stochopt.record(**_posed(run))
    except ValueError as error:
        return {"refusal": str(error)}
    lines = [trace.shots[shot].kind.line for shot in trace.recorder.frame_shots]
    parts = {"evaluations": trace.to_csv(), "frames": lines}
    return {name: hashlib.sha256(str(part).encode()).hexdigest() for name, part in parts.items()}


@contextmanager
def _watching(name: str, visit: Callable[[Any, np.ndarray], None]) -> Iterator[None]:
    """`visit` sees the space and each array of points that the method asks for."""
    from stochopt.methods import namesakes

    def watched(search: Any, space: Any, *rest: Any) -> Any:
        steps, reply = search(space, *rest), None
        try:
            while True:
                item = steps.send(reply)
                if isinstance(item, np.ndarray) and item.dtype == float:
                    visit(space, item)
                reply = yield item
        except StopIteration as stop:
            return stop.value

    searches = {method: method.search for method in namesakes(name)}
    for method, search in searches.items():
        object.__setattr__(method, "search", partial(watched, search))
    yield
    for method, search in searches.items():
        object.__setattr__(method, "search", search)


def save_points(run: dict[str, Any], file: str) -> None:
    asked: list[np.ndarray] = []
    with _watching(run["method"], lambda _, points: asked.append(points.copy())):
        digest(run)
    Path(file).write_bytes(pickle.dumps(asked))


def digest_in_step(run: dict[str, Any], file: str) -> Any:
    """With the saved points in place of those that are within rounding of them."""
    saved = iter(pickle.loads(Path(file).read_bytes()))

    def align(box: Any, points: np.ndarray) -> None:
        theirs = next(saved, np.empty(0))
        if theirs.shape == points.shape:
            np.copyto(points, theirs, where=np.abs(points - theirs) <= ROUNDING * box.width)

    with _watching(run["method"], align):
        return digest(run)


def seconds_per_evaluation(name: str) -> float:
    import stochopt

    arguments, made, began = _posed(runs_of(name)[0]), 0, time.process_time()
    while time.process_time() - began < 0.015:
        made += stochopt.minimize(**arguments).nfev
    return (time.process_time() - began) / made


def method_names() -> list[str]:
    from stochopt.methods import registry

    return sorted(registry())


# The comparison


class Side:
    def __init__(self, tree: Path) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", __file__],
            env=os.environ | {"PYTHONPATH": str(tree), "PYTHONHASHSEED": "0"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def ask(self, function: Callable[..., Any], *arguments: Any) -> "Side":
        print(json.dumps([function.__name__, *arguments]), file=self.process.stdin, flush=True)
        return self

    def hear(self) -> Any:
        return json.loads(self.process.stdout.readline())


def verdict(sides: list[Side], run: dict[str, Any], file: str) -> str:
    theirs, ours = (side.hear() for side in [side.ask(digest, run) for side in sides])
    if theirs == ours:
        return "refused by both" if "refusal" in ours else "identical"
    sides[0].ask(save_points, run, file).hear()
    ours = sides[1].ask(digest_in_step, run, file).hear()
    if theirs == ours:
        return "equal but for rounding"
    return "different in " + " and ".join(part for part in ours if ours[part] != theirs.get(part))


def differences(sides: list[Side], methods: list[str]) -> list[str]:
    found = []
    with tempfile.TemporaryDirectory() as folder:
        for method in methods:
            runs = sides[0].ask(runs_of, method).hear()
            verdicts = [verdict(sides, run, f"{folder}/points") for run in runs]
            counts = ", ".join(f"{count} {said}" for said, count in Counter(verdicts).items())
            print(f"{method}: {counts}", flush=True)
            pairs = zip(verdicts, runs, strict=True)
            found += [f"{said}: {run}" for said, run in pairs if said.startswith("different")]
    return found


def slower(sides: list[Side], methods: list[str]) -> list[str]:
    """A machine's speed drifts, so the sides take turns, and the median ratio counts."""
    if hasattr(os, "sched_setaffinity"):  # two cores seldom run at one speed
        for side in sides:
            os.sched_setaffinity(side.process.pid, [min(os.sched_getaffinity(0))])
    ratios = {}
    for method in methods:
        rounds = [
            [side.ask(seconds_per_evaluation, method).hear() for side in sides]
            for _ in range(ROUNDS)
        ]
        ratios[method] = statistics.median(ours / theirs for theirs, ours in rounds)
    print("Time per evaluation, ours over theirs:", *(f"{m} {r:.2f}" for m, r in ratios.items()))
    return [f"Slower: {method}, {ratio:.2f}" for method, ratio in ratios.items() if ratio > SLOWEST]


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("commit")
    parser.add_argument("methods", nargs="*", default=["*"])
    parser.add_argument("--time", action="store_true")
    given = parser.parse_intermixed_args()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", given.commit, "stochopt"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        sides = [Side(Path(folder)), Side(ROOT)]
        names = sides[0].ask(method_names).hear()
        methods = [name for name in names if any(fnmatch(name, each) for each in given.methods)]
        compare = slower if given.time else differences
        faults = compare(sides, methods) if methods else ["No method has such a name."]
        for side in sides:
            side.process.communicate()
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    if sys.argv[1:] or sys.stdin.isatty():
        main()
    for line in sys.stdin:
        function, *arguments = json.loads(line)
        print(json.dumps(globals()[function](*arguments)), flush=True)
