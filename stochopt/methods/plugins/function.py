"""A user's plain function, `mine(f, lower, upper, rng, …)`, as a method."""

import inspect
from collections.abc import Callable
from functools import cache, partial, wraps
from typing import Any

import numpy as np
from pydantic.fields import FieldInfo

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Derived,
    Dice,
    Method,
    Options,
    Report,
    Search,
    option,
    plain,
)
from stochopt.engine.calling import Calling, Respond
from stochopt.engine.debugger.debugger import LATEST, Debugger
from stochopt.engine.debugger.source import source_of
from stochopt.engine.protocol import IS_WATCHED, Failed
from stochopt.engine.showing.marks import past
from stochopt.engine.showing.steps import BEST
from stochopt.engine.warning import warn
from stochopt.exercises.catalogue import exercise_for
from stochopt.methods.plugins.errors import blamed
from stochopt.methods.plugins.parameters import RESERVED, field_of, options_of

BATCH = 10
"""A plain function does not say where its generations end, so this many calls count as one."""


def as_method(
    function: Callable[..., Any], defaults: bool = False, given: dict[str, Any] | None = None
) -> Method:
    """With `defaults`, it must be able to run with no option set, as a page needs.

    With `given`, it has no options, and is always called with these values.
    """
    name = plain.name_of(function)
    parameters = plain.parameters_of(function) if given is None else []
    exercise = exercise_for(name)
    fields, untyped = dict[str, Any](), set[str]()
    for each in parameters:
        if each.default is each.empty and exercise and each.name in exercise.parameters:
            usual = exercise.parameters[each.name]
            fields[each.name] = type(usual.default), usual.option()
        elif each.default is each.empty and defaults:
            raise ValueError(f"The option {each.name} of {name} needs a default.")
        elif each.default is each.empty or (each.default is None and each.name not in RESERVED):
            fields[each.name] = _untyped(name, each)
            untyped.add(each.name)
        elif _is_option(each):
            fields[each.name] = field_of(each.replace(annotation=_annotation(each)))

    @wraps(function)
    def search(box: Box, dice: Dice, options: Options) -> Search:
        chosen = {k: _whole_if_can_be(v) if k in untyped else v for k, v in options}
        with blamed():
            yield Calling(partial(_run, function, box, dice, given or chosen))
        return Failed(f"{name} has ended.")  # it has not said that it found anything

    return Method(
        name.lower().strip("_").replace("_", "-"),
        name,
        search,
        options_of(fields),
        source=cache(partial(source_of, function)),
        listing=(plain.definition_of(function),),
        scene=(LATEST, BEST),
        follow=(past("trial", 40),),
        evaluate=None,
        confirm=False,
        units=("evaluations", f"{BATCH} evaluations"),
    )


def _run(
    function: Callable[..., Any], box: Box, dice: Dice, options: dict[str, Any], ask: Respond
) -> None:
    name, count, strayed = plain.name_of(function), 0, False
    debugger = Debugger(function, box, options) if ask(IS_WATCHED) else None
    notes: list[str] = []

    def remark(note: str) -> None:
        notes.append(note)
        warn(note)
        ask(Report(notes=notes))

    def evaluate(point: Array) -> float:
        nonlocal count, strayed
        evaluated, value = ask(point)
        outside = evaluated is not point and plain.is_outside(box, point)
        if debugger:
            ask(debugger.step(point, outside))
        if outside and not strayed:
            strayed = True
            remark(
                f"{name} calls f outside the box. Such a point is mirrored back in, so the value "
                "is another point's. Keep points inside, as with np.clip(x, lower, upper)."
            )
        if not (count := count + 1) % BATCH:
            ask(END_OF_GENERATION)
        return float(value)

    plain.call(function, box, dice.rng, options, evaluate, remark)
    if not count:
        raise ValueError(f"{name} returned before it had called f.")


def _is_option(parameter: inspect.Parameter) -> bool:
    """Any other parameter just keeps its default."""
    kinds = (bool, int, float, str, FieldInfo)
    return parameter.name not in RESERVED and isinstance(parameter.default, kinds)


def _annotation(parameter: inspect.Parameter) -> Any:
    """`step: float = 1` takes fractions. Annotations that are no option's type are ignored."""
    if isinstance(parameter.default, FieldInfo):
        return parameter.annotation
    floating = parameter.annotation in (float, "float") or isinstance(
        parameter.default, np.floating
    )
    return float if floating else parameter.empty


def _untyped(function: str, parameter: inspect.Parameter) -> tuple[Any, Any]:
    """A number, for a parameter whose default is None or missing."""

    def refuse(*_: Any) -> None:
        raise ValueError(f"{function} needs the option {parameter.name}, or a default for it.")

    default = None if parameter.default is None else Derived("required", refuse)
    return float | None, option(default, parameter.name, "")


def _whole_if_can_be(number: float | None) -> float | None:
    return int(number) if number is not None and number.is_integer() else number
