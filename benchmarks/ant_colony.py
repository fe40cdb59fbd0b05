"""The ant colony against known optima, and its lessons in the browser.

    STOCHOPT_DATA=FOLDER python -m benchmarks.ant_colony tsplib [NAME…]
    python -m benchmarks.ant_colony small
    python -m benchmarks.ant_colony playback

FOLDER/tsplib holds the instances, and optima.csv with the columns name and optimum.
"""

import csv
import os
import sys
import time
from pathlib import Path

import numpy as np

import stochopt
from stochopt.lessons.chapters.ant_colony import CHAPTER
from stochopt.lessons.lesson import resolve
from stochopt.lessons.run_cache import packed
from stochopt.problems.graphs.routing import Routing
from tests.support.browser import Visitor, chromium, serve
from tests.support.routes import TASKS, random_network

TOURS = 5000
PLAY = """async (player, pace) => {
  player.transport.seek(0);
  player.transport.set({ pace, speed: 4, playing: true });
  const start = performance.now();
  let frames = 0;
  for (; performance.now() - start < 3000; frames++) await new Promise(requestAnimationFrame);
  player.transport.set({ playing: false });
  return (1000 * frames) / (performance.now() - start);
}"""


def shortest(problem: Routing, seed: int, **options: float) -> float:
    return stochopt.minimize(problem, None, "aco", seed=seed, max_evals=TOURS, options=options).fun


def tsplib(*names: str) -> None:
    folder = Path(os.environ["STOCHOPT_DATA"]) / "tsplib"
    with (folder / "optima.csv").open(encoding="utf-8") as file:
        optima = {row["name"]: float(row["optimum"]) for row in csv.DictReader(file)}
    for name in names or optima:
        problem = stochopt.graph(next(folder.glob(f"{name}.*tsp")))
        start = time.process_time()
        excess = [shortest(problem, seed) / optima[name] - 1 for seed in range(1, 6)]
        seconds = (time.process_time() - start) / len(excess)
        print(
            f"{name:<10} median {np.median(excess):.1%}, worst {max(excess):.1%}, {seconds:.1f} s"
        )


def small() -> None:
    """Random graphs of eight nodes, whose costs follow no map."""
    for task in TASKS:
        posed = (Routing(random_network(seed, 8, 0.55), task) for seed in range(30))
        problems = [problem for problem in posed if not problem.impossible]
        for beta in (3, 1):
            solved = sum(bool(each.found(shortest(each, 1, beta=beta))) for each in problems)
            print(f"{task:<10} beta = {beta}: optimum on {solved} of {len(problems)}")


def playback() -> None:
    with serve() as server, chromium() as browser:
        for function in ("random", "random-200"):
            size = len(packed(resolve(CHAPTER, {"function": function})).json)
            visitor = Visitor(browser, server.url).open("ant_colony", function=function).rest()
            rates = [f"{visitor.evaluate(PLAY, step):.0f}" for step in range(3)]
            print(f"{function:<10} {size / 1000:.0f} kB; frames a second by step size:", *rates)
            visitor.close()


if __name__ == "__main__":
    if sys.argv[1:2] == ["tsplib"]:
        tsplib(*sys.argv[2:])
    elif sys.argv[1:] in (["small"], ["playback"]):
        (small if sys.argv[1] == "small" else playback)()
    else:
        sys.exit(__doc__)
