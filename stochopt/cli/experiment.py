"""`stochopt experiment` and `stochopt reproduce`"""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from stochopt.cli import AsJson, Plugins, allow_files, app, print_json
from stochopt.cli.console import say

if TYPE_CHECKING:
    from stochopt.lab.plan.experiment import Experiment

# Each command imports the lab itself, so that the other commands start without it.

Jobs = Annotated[int | None, typer.Option(help="Worker processes; one per core by default.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]


@app.command()
def experiment(
    file: Annotated[Path, typer.Argument(help="The experiment, as TOML.")],
    out: Annotated[Path, typer.Option(help="The CSV of results. An unfinished one is completed.")],
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    plugins: Plugins = None,
) -> None:
    """Run an experiment, saving each run as it finishes, and print the summary."""
    from stochopt.lab.analysis.standings import Standings
    from stochopt.lab.analysis.summary import cautions
    from stochopt.lab.plan.idle import idle_settings
    from stochopt.lab.report.records import as_plain, readable
    from stochopt.lab.report.text import as_text
    from stochopt.lab.run.batch import carry_out

    allow_files(file.parent)
    planned = _planned(file, out)
    for warning in idle_settings(planned):
        warnings.warn(warning, stacklevel=1)
    standings = Standings.of(planned, carry_out(planned, out, jobs, scheduler))
    for warning in cautions(standings.groups):
        warnings.warn(warning, stacklevel=1)
    print(as_plain(readable(standings.samples)), as_text(standings), sep="\n\n")


def _planned(file: Path, out: Path) -> "Experiment":
    """Where the file names no tol or near, results from before `auto` keep their own."""
    from stochopt.lab.plan.document import from_toml
    from stochopt.lab.plan.migration import UNNAMED
    from stochopt.lab.run.journal import read_stored
    from stochopt.problems.tables.files import read_file

    planned, older = (from_toml(read_file(file), defaults) for defaults in ({}, UNNAMED))
    stored = read_stored(out, planned)[0].experiment
    if planned.continues(stored) or not older.continues(stored):
        return planned
    kept = (f"{k} = {v:g}" for k, v in UNNAMED.items() if getattr(planned, k) != getattr(older, k))
    say(f"{out} was made with {' and '.join(kept)}, and stays so. A new file would use auto.")
    return older


@app.command()
def reproduce(
    table: Annotated[str, typer.Argument(help="A published table, such as simple-d2.")],
    runs: Annotated[int | None, typer.Option(help="Runs per cell; as stored by default.")] = None,
    evals: Annotated[int | None, typer.Option(help="Another budget for each run.")] = None,
    method: Annotated[str | None, typer.Option(help="Only this method's cells.")] = None,
    function: Annotated[str | None, typer.Option(help="Only this function's cells.")] = None,
    out: Annotated[
        Path | None, typer.Option(help="Keep the runs in this CSV, and reuse those that it has.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Repeat a published experiment, and set our figures beside the published ones."""
    from stochopt.lab.published.comparison import compare, tally
    from stochopt.lab.published.tables import find_table
    from stochopt.lab.report.records import as_plain
    from stochopt.lab.run.batch import carry_out

    found = find_table(table)
    planned, cells = found.sized(runs, evals), found.select(method, function)
    rows = carry_out(planned, out, jobs, scheduler, cells, curves=False)
    comparisons = [each for each in compare(found, rows) if each.figure.cell in cells]
    if as_json:
        print_json({"table": found.id, "cells": [each.entry for each in comparisons]})
    else:
        print(as_plain([each.record for each in comparisons]), tally(comparisons), sep="\n\n")
