"""The settings of an experiment that change nothing."""

from stochopt.lab.plan.experiment import Experiment


def idle_settings(experiment: Experiment) -> list[str]:
    """A warning for each, once, however many functions and swept values it meets."""
    swept = [sweep.option for sweep in experiment.sweeps if len(sweep.values) > 1]
    warnings = [
        f"{key} has no effect: no function here can take it."
        for key in experiment.common
        if not any(task.get(key) for task in experiment.tasks.values())
    ]
    if experiment.shift and not any(task.shift(1) for task in experiment.tasks.values()):
        warnings.append("shift has no effect: no function here can be shifted.")
    if experiment.dims != (2,):
        dims = set(experiment.dims) - {dim for _, dim in experiment.tasks}
        warnings += [f"dim={d} has no effect: every function has its own size." for d in dims]
    for (_, function, dim), cell in experiment.cells.items():
        contender, problem = cell.contender, experiment.problems[function, dim]
        for modifier in cell.task.kind.modifiers:
            unused = modifier.in_use(cell.task.parameters).keys() & modifier.idle(problem)
            warnings += [f"In {function}, {name} has no effect." for name in sorted(unused)]
        job = contender.job(problem, 0, cell.budget, None)
        idle = job.options.idle(problem)
        tested = job.method.convergence(job.options)
        if "tol" in swept and not (tested and problem.settles):
            where = f" on {function}" if tested else ""
            idle["tol"] = f"tol has no effect, since there is no convergence test{where}."
        for name, warning in idle.items():
            same = " There the sweep over it compares identical runs." * (name in swept)
            warnings.append(f"In {contender.method}, {warning}{same}")
    return list(dict.fromkeys(warnings))
