"""`stochopt run`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from stochopt.cli import (
    AsJson,
    Assignments,
    Plugins,
    Seed,
    allow_files,
    app,
    print_json,
    read_assignments,
)
from stochopt.engine import driver
from stochopt.engine.job import DEFAULT_TOL, Job, prepare
from stochopt.lab.plan.task import Task
from stochopt.lessons.lesson import MAX_EVALS
from stochopt.methods import find_method
from stochopt.problems.catalogue import from_text
from stochopt.problems.continuous.notation import read_bounds, read_numbers
from stochopt.problems.continuous.restrictions import restrict
from stochopt.replay.export.evaluations import front_rows
from stochopt.replay.export.trace import Trace, summary

MOST_ROWS = 11


# A formula may start with a minus, which must not be taken for a flag.
@app.command(context_settings={"ignore_unknown_options": True})
def run(
    method: Annotated[str, typer.Argument(help="An id from `stochopt methods`.")],
    function: Annotated[str, typer.Argument(help="A built-in's name, or a formula.")],
    dim: Annotated[int | None, typer.Option(help="The number of coordinates.")] = None,
    bounds: Annotated[
        str | None, typer.Option(metavar="LO:HI[,LO:HI…]", help="One interval serves every axis.")
    ] = None,
    shift: Annotated[
        str | None, typer.Option(metavar="X,Y…", help="Move a built-in's optimum here.")
    ] = None,
    rotate: Annotated[
        float | None, typer.Option(metavar="DEGREES", help="Turn a built-in about its optimum.")
    ] = None,
    constraint: Annotated[
        list[str] | None, typer.Option(help="A formula such as 'x + y <= 2'; may be repeated.")
    ] = None,
    handling: Annotated[
        str, typer.Option(help="Of constraints: barrier, penalty or feasible-first.")
    ] = "barrier",
    penalty_weight: Annotated[
        float | None, typer.Option(help="Per unit of mean violation; automatic by default.")
    ] = None,
    integers: Annotated[
        str | None, typer.Option(metavar="1,0…", help="1 for each whole-number coordinate.")
    ] = None,
    maximize: Annotated[bool, typer.Option("--maximize", help="Seek the highest value.")] = False,
    noise: Annotated[
        float | None, typer.Option(metavar="SD", help="Add a normal error to every evaluation.")
    ] = None,
    peaks: Annotated[int | None, typer.Option(help="For moving-peaks: how many.")] = None,
    change_every: Annotated[
        int | None, typer.Option(help="For moving-peaks: the evaluations between changes.")
    ] = None,
    seed: Seed = None,
    evals: Annotated[int | None, typer.Option(help="The budget; 20,000·d by default.")] = None,
    tol: Annotated[
        str, typer.Option(help="The convergence test: auto, a number or none.")
    ] = DEFAULT_TOL,
    assignments: Assignments = None,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", dir_okay=False, help="Save the run with its player."),
    ] = None,
    plugins: Plugins = None,
    as_json: AsJson = False,
) -> None:
    """Run one method on one function."""
    allow_files(Path.cwd())
    parameters: dict[str, Any] = {
        "rotate": rotate,
        "noise": noise,
        "peaks": peaks,
        "change_every": change_every,
    }
    if function.strip().startswith(("items=", "file=")):  # with settings, as in an experiment
        task = Task.read(function)
        function, parameters = task.function, parameters | task.parameters
    problem = from_text(
        function,
        None if bounds is None else read_bounds(bounds),
        dim,
        None if shift is None else read_numbers(shift, "shift"),
        **{name: value for name, value in parameters.items() if value is not None},
    )
    whole = None if integers is None else read_numbers(integers, "--integers")
    problem = restrict(problem, constraint, handling, whole, maximize, penalty_weight)
    chosen = find_method(method, problem.space.name)
    job = prepare(chosen, problem, read_assignments(assignments), seed, evals, tol)
    outcome = _run_and_save(job, html) if html else driver.run(job)
    result = summary(job, outcome)
    if as_json:
        print_json(result)
        return
    if np.ndim(outcome.fun):
        del result["x"], result["fun"]
        _print_front(*front_rows(problem, outcome))
    else:
        cells = problem.space.written(result["x"]).values()
        result["x"] = ", ".join(x if isinstance(x, str) else f"{x:.10g}" for x in cells)
    for name, value in result.items():
        value = value.tolist() if hasattr(value, "tolist") else value
        print(f"{name:<8} {value:.10g}" if isinstance(value, float) else f"{name:<8} {value}")


def _print_front(headings: list[Any], *rows: list[Any]) -> None:
    shown = np.linspace(0, len(rows) - 1, min(len(rows), MOST_ROWS)).round().astype(int)
    print("".join(f"{name:>14}" for name in headings))
    for row in shown:
        print("".join(f"{x:>14.6g}" for x in rows[row]))
    further = f", of which {len(shown)} are shown; --json has all" * (len(shown) < len(rows))
    print(f"{'points':<8} {len(rows):,}{further}")


def _run_and_save(job: Job, file: Path) -> driver.Outcome:
    if not file.parent.is_dir():
        raise ValueError(f"Cannot write {file}: there is no folder {file.parent}.")
    if job.budget > MAX_EVALS and driver.run(replace(job, budget=MAX_EVALS + 1)).nfev > MAX_EVALS:
        raise ValueError(f"--html holds at most {MAX_EVALS:,} evaluations: lower --evals.")
    trace = Trace(job)
    trace.to_html(file)
    return trace.outcome
