"""`stochopt report`"""

from pathlib import Path
from typing import Annotated

import typer

from stochopt.cli import AsJson, Plugins, allow_files, app, print_json
from stochopt.cli.console import say

Against = Annotated[
    str | None,
    typer.Option(metavar="CONTENDER", help="Mark the others against this one, not the first."),
]


@app.command()
def report(
    results: Annotated[Path, typer.Argument(help="The CSV of an experiment's results.")],
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the whole report, with its charts.")
    ] = None,
    latex: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write its table for LaTeX.")
    ] = None,
    against: Against = None,
    plugins: Plugins = None,
    as_json: AsJson = False,
) -> None:
    """Compare the contenders over all functions, from results that are stored."""
    from stochopt.lab.analysis.standings import Standings
    from stochopt.lab.report.document import as_html
    from stochopt.lab.report.latex import as_latex
    from stochopt.lab.report.text import as_data, as_text
    from stochopt.lab.run.journal import read_unfinished

    allow_files(results.parent)
    wanted = [(path, write) for path, write in ((html, as_html), (latex, as_latex)) if path]
    if len({results.resolve(), *(path.resolve() for path, _ in wanted)}) <= len(wanted):
        raise ValueError("The results, --html and --latex must each have a file of their own.")
    standings = Standings.of(*read_unfinished(results), against)
    if not standings.groups:
        raise ValueError(f"{results} holds no runs yet.")
    for path, write in wanted:
        path.write_text(write(standings), encoding="utf-8")
        say(f"Wrote {path}.")
    if as_json:
        print_json(as_data(standings))
    else:
        print(as_text(standings))
