"""The parameters of a user's function, as the options of a method."""

import inspect
from typing import Any

from pydantic import create_model
from pydantic.fields import FieldInfo

from stochopt.engine import Options, option

RESERVED = ("method", "function", "bounds", "shift", "x0", "seed", "evals", "tol", "frame", "label")


def options_of(fields: dict[str, Any]) -> type[Options]:
    options: type[Options] = create_model("PluginOptions", __base__=Options, **fields)
    options.specs()  # refuses a type that no option can have
    return options


def field_of(parameter: inspect.Parameter) -> tuple[Any, Any]:
    name, default = parameter.name, parameter.default
    if default is parameter.empty or name in RESERVED:
        fault = "needs a default" if default is parameter.empty else "has a name that links use"
        raise ValueError(f"The option {name} {fault}.")
    value = default.default if isinstance(default, FieldInfo) else default
    kind = type(value) if parameter.annotation is parameter.empty else parameter.annotation
    if isinstance(default, FieldInfo):
        return kind, default
    slider = None
    if kind in (int, float) and value > 0:
        step = 1 if kind is int else float(f"{value / 10:.1g}")
        slider = (step, 5 * value, step)
    return kind, option(value, name, "", slider=slider)
