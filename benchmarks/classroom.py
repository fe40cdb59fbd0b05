"""A class on one computer: thirty visitors change settings while two lab experiments run.

python -m benchmarks.classroom [MINUTES]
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
from stochopt.lab.run.visitors import PATIENCE
from stochopt.lessons.course import chapters
from tests.support.browser import serve

VISITORS, PAUSE_SECONDS, CHANGES_PER_CHAPTER = 30, 10, 3


def student(url: str, seed: int, faults: list[str]) -> Generator[float, None, None]:
    """Works through the chapters in an order of their own, and yields each wait."""
    visitor, dice = SocketVisitor(url), random.Random(seed)
    try:
        while True:
            seed += 1000  # so that no run is ever found on the shelf
            for slug in dice.sample(list(chapters()), len(chapters())):
                wait = visitor.open(slug, seed=seed)
                for left in range(CHANGES_PER_CHAPTER, -1, -1):
                    faults += [error.message for error in visitor.all("exception")]
                    if visitor.lesson.get("seed") != [str(seed)]:
                        faults.append(f"{slug}: asked for seed {seed}, got {visitor.lesson}")
                    yield wait
                    if not left:
                        break
                    if sliders := visitor.all("slider"):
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


def stolen() -> float:
    """The seconds for which a virtual machine's host has so far withheld its cores."""
    return getattr(psutil.cpu_times(), "steal", 0.0) / (psutil.cpu_count() or 1)


def main(minutes: float) -> None:
    faults: list[str] = []
    with serve() as server:
        process, over = psutil.Process(server.pid), threading.Event()
        alone(server.url, 901, faults)  # warms the server up
        lone = alone(server.url, 902, faults)

        print("The class begins.", flush=True)
        with ThreadPoolExecutor(VISITORS + 2) as threads:
            labs = [threads.submit(experiment, server.url, k, over, faults) for k in (1, 2)]
            class_ = [threads.submit(attend, server.url, k, over, faults) for k in range(VISITORS)]
            memory, withheld = [], [stolen()]
            for _ in range(10):
                time.sleep(6 * minutes)
                memory.append(process.memory_info().rss / 1e6)
                withheld.append(stolen())
            helpers = sum(child.memory_info().rss for child in process.children()) / 1e6
            over.set()
            waits = [wait for each in class_ for wait in each.result()]
            experiments = sum(lab.result() for lab in labs)
        time.sleep(PATIENCE + 2)  # until the abandoned experiments have stopped
        lone += alone(server.url, 903, faults)

    for name, sample in (("Alone, before and after", lone), ("In class", waits)):
        median, high = 1000 * np.quantile(sample, [0.5, 0.95])
        print(f"{name}: {len(sample)} waits, median {median:.0f} ms, 95th percentile {high:.0f} ms")
    print(f"Ratio of the percentiles: {np.quantile(waits, 0.95) / np.quantile(lone, 0.95):.1f}")
    print(f"Server MB at each tenth of {minutes:g} min:", *(f"{mb:.0f}" for mb in memory))
    print("Time withheld by the host:", *(f"{s / 6 / minutes:.0%}" for s in np.diff(withheld)))
    print(f"Experiments of 16 million evaluations carried out: {experiments:.1f}")
    print(f"Its other processes: {helpers:.0f} MB\nErrors: {len(faults)}", *set(faults), sep="\n")


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 20)
