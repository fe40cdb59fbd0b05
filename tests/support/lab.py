"""Small experiments, made without workers."""

import time

from stochopt.lab.analysis.summary import samples
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run


def experiment(query):
    return from_link(f"lab?{query}")


def rows_of(planned):
    return [make_run(c, run + 1) for c in planned.cells.values() for run in range(planned.runs)]


def groups_of(planned):
    return samples(planned, rows_of(planned))


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.02)
    return result
