"""`stochopt fit`"""

import sys
from typing import Annotated

import typer

from stochopt.api.fitting import METHOD, fitted
from stochopt.cli import AsJson, Seed, app, print_json
from stochopt.cli.console import say
from stochopt.problems.fitting.bounds import read_ranges
from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.estimate import digits_for
from stochopt.problems.fitting.regression import words_of
from stochopt.problems.tables import MAX_BYTES, read_file


@app.command()
def fit(
    file: Annotated[str, typer.Argument(help="A table with headings; - is standard input.")],
    model: Annotated[str, typer.Argument(help="Such as 'y = a*(1 - exp(-b*t))'.")],
    bounds: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=LO:HI", help="Optional, for any parameter. An end may be inf or empty."
        ),
    ] = None,
    method: Annotated[str, typer.Option(help="For the global stage.")] = METHOD,
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Fit a model to a table by least squares, with no starting guess or bounds."""
    ranges = read_ranges(", ".join(bounds or ()))
    source = sys.stdin.buffer.read(MAX_BYTES + 1) if file == "-" else read_file(file)
    result = fitted(model, read_data(source, words_of(model)), ranges, method, seed)
    for note in result["notes"]:
        say(note)
    if as_json:
        print_json(result)
        return
    width = max(8, *map(len, result["parameters"]))
    for name, value in result["parameters"].items():
        error = result["errors"][name]
        print(f"{name:<{width}} {value:.{digits_for(value, error, 10)}g} ± {error:.4g}")
    print()
    for name in ("rss", "rows", "seed"):
        print(f"{name:<{width}} {result[name]:{'.10g' if name == 'rss' else 'd'}}")
