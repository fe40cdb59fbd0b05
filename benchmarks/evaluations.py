"""Time per evaluation on Rastrigin, for our methods on a box, beside SciPy's DE and the peers.

    python -m benchmarks.evaluations [METHOD …]

A machine's speed drifts, so each method takes turns with its rivals for several rounds, and the
median of the rounds' ratios counts. The peers in benchmarks/requirements.txt take part if they
are installed. With no METHOD, the table goes to docs/speed.md.
"""

import sys
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import stochopt
from benchmarks.peers import EDGE, PEERS, Runner, scipy_de
from stochopt.lab.plan.contender import Contender
from stochopt.lessons.course import chapters
from stochopt.methods import searching
from stochopt.problems.continuous.classic import rastrigin

PAGE = Path(__file__).parents[1] / "docs" / "speed.md"
DIMS, BUDGET, ROUNDS = (2, 10), 3000, 5
WHOLE_ARRAY = ("blind", "de", "es", "pso update=synchronous")
"""Held to 10 times SciPy's default and 3 times its vectorised mode."""
MAIN = {chapter.methods[0] for chapter in chapters().values()}
"""A chapter's main method is held to twice SciPy's default. The others have no such target."""
TARGETS = (
    "A chapter's main method must be twice as fast as SciPy's DE at both dimensions. `blind`, "
    "`de`, `es` and synchronous `pso`, which evaluate a whole generation at once, must be 10 times "
    "as fast, and 3 times as fast as its vectorised mode. Every method must beat its peers, which "
    "are the same method in other packages, unless they are compiled, as pygmo and nlopt are. "
    "Where speed and a readable listing conflict, the listing wins.\n"
)


def ours(text: str, vectorized: bool) -> Runner:
    contender = Contender.read(text)

    def run(dim: int, budget: int, seed: int) -> int:
        result = stochopt.minimize(
            rastrigin,
            [(-EDGE, EDGE)] * dim,
            contender.method,
            seed=seed,
            max_evals=budget,
            vectorized=vectorized,
            options=dict(contender.options),
        )
        return int(result.nfev)

    return run


def objective_alone(dim: int, budget: int, seed: int) -> int:
    x = np.full(dim, 0.3)
    for _ in range(budget):
        rastrigin(x)
    return budget


def microseconds(run: Runner, dim: int) -> float:
    """A run that converges early is followed by another, so that each is timed for as long."""
    made, seed, began = 0, 0, time.process_time()
    while made < BUDGET / 10 or (made < BUDGET / 2 and time.process_time() - began < 0.05):
        made += run(dim, BUDGET, seed := seed + 1)
    return 1e6 * (time.process_time() - began) / made


def in_turns(runners: dict[str, Runner], rounds: int = ROUNDS) -> dict[str, np.ndarray]:
    """Each runner's microseconds, with a row per round and a column per dimension."""
    times = [
        [[microseconds(run, dim) for run in runners.values()] for dim in DIMS]
        for _ in range(rounds)
    ]
    return dict(zip(runners, np.array(times).transpose(2, 0, 1), strict=True))


def cell(rounds: np.ndarray) -> str:
    return " / ".join(f"{value:.1f}" for value in np.median(rounds, axis=0))


def row(name: str) -> list[str]:
    objectives = {"scalar": ours(name, False), "vectorised": ours(name, True)}
    tried = in_turns(objectives, 2)
    suited = min(tried, key=lambda kind: tried[kind].min(axis=0).sum())
    peers = [peer for peer in PEERS if peer.method == name and find_spec(peer.library)]
    whole = name in WHOLE_ARRAY
    runners = {"scipy": scipy_de(False), "ours": objectives[suited]}
    runners |= {"vectorised": scipy_de(True)} if whole else {}
    times = in_turns(runners | {peer.library: peer.run for peer in peers})
    ratios = {rival: spent / times["ours"] for rival, spent in times.items()}

    targets = {"scipy": 10, "vectorised": 3} if whole else {"scipy": 2} if name in MAIN else {}
    targets |= {peer.library: 1 for peer in peers if not peer.compiled}
    met = all(np.median(ratios[rival], axis=0).min() >= least for rival, least in targets.items())
    return [
        f"`{name}`",
        suited,
        cell(times["ours"]),
        cell(ratios["scipy"]),
        cell(ratios["vectorised"]) if whole else "",
        ", ".join(f"{peer.library} {cell(ratios[peer.library])}" for peer in peers),
        ("met" if met else "**missed**") if targets else "",
    ]


def main(wanted: list[str]) -> None:
    runners = {"alone": objective_alone, "default": scipy_de(False), "vectorised": scipy_de(True)}
    alone, default, vectorised = map(cell, in_turns(runners).values())
    lines = [
        "# Time per evaluation\n",
        "`python -m benchmarks.evaluations` writes this page. "
        "[Performance](performance.md#time-per-evaluation) describes the measurement.\n",
        TARGETS,
        "Each pair of figures is for d = 2 / d = 10. Times are in µs per evaluation.",
        f"The objective alone takes {alone}. SciPy's DE takes {default}, "
        f"and {vectorised} in its vectorised mode.\n",
        "| Method | Objective | µs | × SciPy | × vectorised | × peers | Target |",
        "|---" * 7 + "|",
    ]
    own = [name for name in searching("box") if "scipy" not in name and name != "bayes"]
    for name in wanted or sorted({*own, *WHOLE_ARRAY}):
        lines.append(f"| {' | '.join(row(name))} |")
        print(lines[-1], flush=True)
    if not wanted:
        PAGE.write_text("\n".join([*lines, ""]), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
