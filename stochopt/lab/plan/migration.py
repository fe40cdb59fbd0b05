"""What a stored file of results means if it was written before a default changed."""

from dataclasses import replace

from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.task import USUAL_NEAR, Task

UNNAMED = {"tol": 1e-6, "near": USUAL_NEAR}
"""Results now always name these. Those that do not were made with these values."""


def with_old_dims(experiment: Experiment) -> Experiment:
    """A 2 among several dimensions used to mean a kind's usual size, such as 24 bits."""
    functions: list[Task] = []
    for task in experiment.functions:
        usual = task.kind.in_lab(task.function, 2, None).get("dim", 2)
        if usual != 2 and 2 in experiment.dims and len(experiment.dims) > 1:
            dims = (usual if dim == 2 else dim for dim in experiment.dims)
            functions += dict.fromkeys(task.with_defaults(dim=dim) for dim in dims)
        else:
            functions.append(task)
    return replace(experiment, functions=tuple(functions))
