"""The flags that say how a command's table is read."""

import functools
import inspect
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from stochopt.problems.tables.choices import Choices, Question
from stochopt.problems.tables.files import MAX_BYTES, read_file


def file_or_input(file: str) -> bytes:
    return sys.stdin.buffer.read(MAX_BYTES + 1) if file == "-" else read_file(file)


def with_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """A flag for each of the `Choices`, which the command gets as its argument `choices`."""
    specs, signature = Choices.specs(), inspect.signature(command)

    @functools.wraps(command)
    def flagged(**given: Any) -> None:
        choices = Choices.of({name: given.pop(name) for name in specs})
        try:
            command(**given, choices=choices)
        except Question as question:
            raise ValueError(question.worded("--{} {}")) from None

    parameters = [each for each in signature.parameters.values() if each.name != "choices"]
    for name, spec in specs.items():
        flag = typer.Option(
            metavar="|".join(spec.choices) or None, help=f"{spec.label}. {spec.help}"
        )
        kind, annotation = inspect.Parameter.KEYWORD_ONLY, Annotated[str | None, flag]
        parameters.append(inspect.Parameter(name, kind, default=None, annotation=annotation))
    flagged.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    flagged.__annotations__ = {each.name: each.annotation for each in parameters}
    return flagged
