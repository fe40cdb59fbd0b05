"""The command line. Each module in this package adds its commands to `app`."""

import json
import math
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from stochopt.cli.console import plain_warnings, say, spell_out_symbols
from stochopt.engine.checks import SeveralMistakes, quoted
from stochopt.engine.discovery import modules_of
from stochopt.methods import plug_in
from stochopt.methods.plugins import blamed
from stochopt.problems.kind import FOLDER_VARIABLE

app = typer.Typer(
    help="Stochastic optimisation, step by step. With no command, opens the app.",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value.")]
Seed = Annotated[int | None, typer.Option(help="Repeats a run exactly.")]
Assignments = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="An option of the method.")
]
Tours = Annotated[
    list[Path] | None,
    typer.Option("--tour", metavar="FILE.md", help="A tour of your own; may be repeated."),
]
CourseFile = Annotated[
    Path | None,
    typer.Option("--course", metavar="FILE.toml", help="A course of your own, in place of ours."),
]
Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin",
        metavar="FILE.py",
        help="A file with a method of your own; may be repeated.",
        callback=lambda files: files and plug_in([Path(file) for file in files]),
    ),
]


def main(arguments: list[str] | None = None) -> None:
    list(modules_of(__name__))
    spell_out_symbols()
    try:
        with plain_warnings(), blamed():
            status = app(arguments, prog_name="stochopt", standalone_mode=False)
    except typer.Abort:
        status = 130
    except SeveralMistakes as error:
        for line in str(error).splitlines():
            say(line)
        status = 2
    except Exception as error:
        # Typer keeps the class of its usage errors to itself.
        usage = getattr(error, "format_message", None)
        if not (usage or isinstance(error, ValueError | OSError)):
            raise
        say(usage() if usage else error)
        status = 2
    sys.exit(status or 0)


def allow_files(folder: Path) -> None:
    """Let a function name a file, here and in every process started from now on."""
    os.environ[FOLDER_VARIABLE] = str(folder.resolve())


def read_assignments(assignments: list[str] | None) -> dict[str, str]:
    options = {}
    for assignment in assignments or ():
        name, equals, value = assignment.partition("=")
        if not equals:
            raise ValueError(f"--set takes NAME=VALUE, not {quoted(assignment)}.")
        options[name.strip()] = value
    return options


def print_json(value: Any) -> None:
    """Strict JSON, in which a number that is not finite is null."""
    print(json.dumps(_strict(value), allow_nan=False))


def _strict(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
