"""`stochopt fit`"""

from typing import Annotated

import typer

from stochopt.api.fitting import METHOD, fitted
from stochopt.cli import AsJson, Seed, app, print_json
from stochopt.cli.reading import file_or_input, with_reading_flags
from stochopt.problems.fitting.bounds import read_ranges
from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.estimate import digits_for
from stochopt.problems.fitting.regression import words_of
from stochopt.problems.tables.choices import Choices
from stochopt.problems.tables.table import report


@app.command()
@with_reading_flags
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
    *,
    choices: Choices,
) -> None:
    """Fit a model to a table by least squares, with no starting guess or bounds."""
    ranges = read_ranges(", ".join(bounds or ()))
    data = read_data(file_or_input(file), words_of(model), choices=choices)
    result = fitted(model, data, ranges, method, seed)
    report(data.reading, result["notes"][len(data.reading.notes) :])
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
