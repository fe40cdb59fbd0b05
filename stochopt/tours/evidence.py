"""The many runs with which a tour ends. They are the lab's, so its page shows the same figures."""

import threading
from math import isfinite
from typing import Any

from cachetools import LRUCache, cached

from stochopt.lab.analysis.summary import Sample, median, number, samples
from stochopt.lab.plan.link import from_link
from stochopt.lab.run.runs import make_run
from stochopt.methods import find_method
from stochopt.problems.catalogue import built_ins


@cached(LRUCache(256), condition=threading.Condition())
def gathered(link: str) -> list[Sample]:
    experiment = from_link(link)
    runs = range(1, experiment.runs + 1)
    rows = [make_run(cell, run) for cell in experiment.cells.values() for run in runs]
    return [sample for group in samples(experiment, rows).values() for sample in group]


def shown(link: str) -> dict[str, Any]:
    """For the player: a row of successes, or of final values, for each sample."""
    found = gathered(link)
    first, one_function = found[0], len({each.cell.key[1:] for each in found}) == 1
    rated = all(each.rated for each in found)
    near = number(first.problem.near)
    title = (
        f"Runs whose f came within {near} of the optimum's"
        if rated
        else f"Each run's {first.final_name}"
    )
    return {
        "title": title,
        "rows": [_row(each, _name(each, found, one_function), rated) for each in found],
    }


def _name(sample: Sample, found: list[Sample], one_function: bool) -> str:
    dim = sample.cell.key[2]
    parts = [sample.name] * (one_function or len({each.name for each in found}) > 1)
    task, tasks = sample.cell.task, [each.cell.task for each in found]
    if len({each.function for each in tasks}) > 1:
        parts.append(built_ins().get(task.function, task.function))
    else:
        own = (
            pair for pair in task.parameters.items() if any(pair not in t.settings for t in tasks)
        )
        parts += [f"{key.replace('_', ' ')} = {value}" for key, value in own]
    parts += [f"d = {dim}"] * (len({each.cell.key[2] for each in found}) > 1)
    return ", ".join(parts) or built_ins().get(task.function, task.function)


def _row(sample: Sample, name: str, rated: bool) -> dict[str, Any]:
    if not rated:
        values = [value for value in sample.finals if isfinite(value)]
        return {"name": name, "values": values, "figure": f"median {number(median(sample.finals))}"}
    (found, runs), unit = sample.tally, find_method(sample.cell.contender.method).units[0]
    cost = f"those took about {number(round(median(sample.nfe_near)))} {unit}" if found else ""
    return {
        "name": name,
        "found": found,
        "runs": runs,
        "figure": f"{found} of {runs}",
        "cost": cost,
    }
