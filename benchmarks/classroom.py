"""A class on one computer: its visitors change settings while two lab experiments run.

    python -m benchmarks.classroom [MINUTES [VISITORS]]

Before that, they all open one new link within five seconds. After it, they all ask for a run of
their own at the same moment, which is more than the server can hold.
"""

import random
import sys
import threading
import time
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice

import numpy as np
import psutil

from benchmarks.socket_visitor import SocketVisitor
from stochopt.lab.run.visitors import KEEP_ALIVE_SECONDS
from stochopt.lessons.course import chapters
from stochopt.ui.busy import NOTICE
from tests.support.browser import serve

PAUSE_SECONDS, CHANGES_PER_CHAPTER, RUSH_SECONDS = 10, 3, 5


def student(url: str, seed: int, faults: list[str]) -> Generator[float, None, None]:
    """Works through the chapters in an order of their own, and yields each wait."""
    visitor, dice = SocketVisitor(url), random.Random(seed)
    try:
        while True:
            seed += 1000  # so that no run is ever found in the cache
            for slug in dice.sample(list(chapters()), len(chapters())):
                wait = visitor.open(slug, seed=seed)
                for left in range(CHANGES_PER_CHAPTER, -1, -1):
                    faults += [error.message for error in visitor.all("exception")]
                    if visitor.lesson.get("seed") != [str(seed)]:
                        faults.append(f"{slug}: asked for seed {seed}, got {visitor.lesson}")
                    yield wait
                    if not left:
                        break
                    if sliders := [each for each in visitor.all("slider") if not each.options]:
                        slider = dice.choice(sliders)
                        value = (slider.value or slider.default)[0] + slider.step
                        wait = visitor.set(slider, round(min(value, slider.max), 6))
                    else:
                        wait = visitor.set(visitor.all("number_input")[0], seed := seed + 1000)
    finally:
        visitor.close()


def attend(url: str, seed: int, over: threading.Event, faults: list[str]) -> list[float]:
    waits, dice = [], random.Random(-seed)
    over.wait(dice.uniform(0, PAUSE_SECONDS))
    for wait in student(url, seed, faults):
        waits.append(wait)
        if over.wait(PAUSE_SECONDS * dice.uniform(0.8, 1.2) - wait):
            return waits
    return waits


def experiment(url: str, seed: int, over: threading.Event, faults: list[str]) -> float:
    """Watches a long experiment, and starts another whenever it ends. Returns how many it saw."""
    visitor, finished = SocketVisitor(url), 0.0

    def running() -> bool:
        return any(button.label == "Cancel" for button in visitor.all("button"))

    while not over.is_set():
        plan = {"functions": ["rastrigin", "griewank"], "dim": 10, "runs": 200, "evals": 20_000}
        visitor.open("lab", contender=["crs", "de"], seed=(seed := seed + 2), **plan)
        if not running():
            faults.append("The experiment did not start.")
            break
        while running() and not over.wait(visitor.timer.interval):
            visitor.poll()
            faults += [error.message for error in visitor.all("exception")]
        finished += next((bar.value / 100 for bar in visitor.all("progress")), 1)
    visitor.close()
    return finished


def alone(url: str, seed: int, faults: list[str]) -> list[float]:
    with closing(student(url, seed, faults)) as waits:
        return list(islice(waits, len(chapters()) * (CHANGES_PER_CHAPTER + 1)))


def crowd(url: str, seeds: list[int], seconds: float, faults: list[str]) -> tuple[list[float], int]:
    """Each one's wait for a lesson, and how many were told that the server is busy."""

    def arrive(place: int) -> tuple[float, bool]:
        time.sleep(seconds * place / len(seeds))
        with closing(SocketVisitor(url)) as visitor:
            wait = visitor.open("particle_swarm", seed=seeds[place])
            if visitor.lesson.get("seed") != [str(seeds[place])]:
                faults.append(f"Asked for seed {seeds[place]}, got {visitor.lesson}")
            return wait, NOTICE in visitor.alerts

    with ThreadPoolExecutor(len(seeds)) as threads:
        waits, told = zip(*threads.map(arrive, range(len(seeds))), strict=True)
    return list(waits), sum(told)


def main(minutes: float = 20, visitors: float = 100) -> None:
    faults: list[str] = []
    count = int(visitors)
    with serve() as server:
        url, process, over = server.url, psutil.Process(server.pid), threading.Event()
        alone(url, 901, faults)  # warms the server up
        lone = alone(url, 902, faults)
        rush, _ = crowd(url, [777] * count, RUSH_SECONDS, faults)

        print("The class begins.", flush=True)
        with ThreadPoolExecutor(count + 2) as threads:
            labs = [threads.submit(experiment, url, k, over, faults) for k in (1, 2)]
            class_ = [threads.submit(attend, url, k, over, faults) for k in range(count)]
            memory = []
            for _ in range(10):
                time.sleep(6 * minutes)
                family = (process, *process.children())
                memory.append(sum(each.memory_info().rss for each in family) / 1e6)
            over.set()
            waits = [wait for each in class_ for wait in each.result()]
            experiments = sum(lab.result() for lab in labs)
        flood, told = crowd(url, [10**6 + k for k in range(count)], 0, faults)
        time.sleep(KEEP_ALIVE_SECONDS + 2)  # until the abandoned experiments have stopped
        after = alone(url, 903, faults)

    samples = {"Alone": lone, "One link": rush, "In class": waits, "Flood": flood, "After": after}
    usual = np.quantile(lone + after, 0.95)
    for name, sample in samples.items():
        median, high = np.quantile(sample, [0.5, 0.95])
        print(f"{name}: {len(sample)} waits, median {median:.2f} s,", end=" ")
        print(f"95th percentile {high:.2f} s, {high / usual:.1f} times a lone visitor's")
    print(f"In the flood, {told} were told that the server is busy.")
    print(f"MB of all its processes, at each tenth of {minutes:g} min:", *map(round, memory))
    print(f"Experiments of 16 million evaluations carried out: {experiments:.1f}")
    print(f"Errors: {len(faults)}", *set(faults), sep="\n")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
