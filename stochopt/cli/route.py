"""`stochopt route`"""

import sys
from typing import Annotated, Any

import typer

from stochopt.cli import AsJson, Assignments, Seed, app, print_json, read_assignments
from stochopt.cli.console import say
from stochopt.cli.reading import file_or_input, with_reading_flags
from stochopt.engine import driver
from stochopt.engine.checks import whole_number
from stochopt.engine.job import prepare
from stochopt.methods import find_method
from stochopt.problems.graphs.kind import TOURS
from stochopt.problems.graphs.network import Network
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing
from stochopt.problems.tables.choices import Choices
from stochopt.problems.tables.table import report

_MISSED = "A shorter route exists. Try another --seed, more --tours, or {}."


@app.command()
@with_reading_flags
def route(
    file: Annotated[
        str, typer.Argument(help="TSPLIB, or a table of cities or edges; - is standard input.")
    ],
    start: Annotated[
        str | None, typer.Option("--from", metavar="A", help="Alone: the shortest cycle through A.")
    ] = None,
    goal: Annotated[
        str | None, typer.Option("--to", metavar="B", help="The shortest path from A to B.")
    ] = None,
    visit_all: Annotated[bool, typer.Option("--visit-all", help="Through every node.")] = False,
    one_way: Annotated[
        bool, typer.Option("--one-way", help="Each listed edge leads in one direction only.")
    ] = False,
    method: Annotated[str, typer.Option(help="For a round trip, also sa or pso-swap.")] = "aco",
    seed: Seed = None,
    tours: Annotated[int, typer.Option(help="The budget.")] = TOURS,
    assignments: Assignments = None,
    as_json: AsJson = False,
    *,
    choices: Choices,
) -> None:
    """Find a short route, by default with ants: a round trip, unless --from is given."""
    whole_number(tours, "--tours", 1)
    network = read_network(file_or_input(file), one_way=one_way, choices=choices)
    problem = _pose(network, start, goal, visit_all)
    if problem.impossible:
        raise ValueError(problem.impossible)
    chosen = find_method(method, problem.space.name)
    job = prepare(chosen, problem, read_assignments(assignments), seed, tours)
    with typer.progressbar(length=tours, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        outcome = driver.run(job, callback=lambda _x, _f, done, _n: _advance(bar, done))
    if not outcome.success:
        raise ValueError(outcome.message)
    report(network.reading, network.notes)
    if problem.found(outcome.fun) is False:
        say(_MISSED.format("--set beta=1" if chosen.id == "aco" else "--method aco"))

    names = problem.names_along(outcome.x)
    if as_json:
        found = {"route": names, "length": outcome.fun, "optimum": problem.f_opt}
        print_json(found | {"tours": outcome.nfev, "seed": job.seed})
        return
    print(f"route    {' -> '.join(names)}\nlength   {outcome.fun:.10g}")
    if problem.f_opt is not None:
        print(f"optimum  {problem.f_opt:.10g}")
    print(f"tours    {outcome.nfev}\nseed     {job.seed}")


def _advance(bar: Any, done: int) -> bool:
    bar.update(done - bar.pos)
    return False


def _pose(network: Network, start: str | None, goal: str | None, visit_all: bool) -> Routing:
    if start is None:
        if goal is not None:
            raise ValueError("--to needs --from, the node at which the path starts.")
        return Routing(network, "round-trip")
    first, last = network.node(start), network.node(start if goal is None else goal)
    if first == last:
        return Routing(network, "round-trip" if visit_all else "cycle", first)
    return Routing(network, "visit-all" if visit_all else "path", first, last)
