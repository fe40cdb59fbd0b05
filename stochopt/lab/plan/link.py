"""An experiment as the query of a link. A file of results names its experiment the same way."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields, replace
from typing import Any
from urllib.parse import parse_qs, urlencode

from stochopt.engine import Options
from stochopt.engine.checks import quoted, unknown, whole_number
from stochopt.engine.options import as_text
from stochopt.engine.spaces.box import MAX_DIM
from stochopt.engine.stopping import AUTO, read_tol
from stochopt.lab.plan.cell import Counting
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import (
    COMMON,
    MAX_CELLS,
    MAX_RUNS,
    MAX_SEED,
    Experiment,
    Success,
    Sweep,
)
from stochopt.lab.plan.task import NUMBERS, Task, read_box
from stochopt.problems.continuous.kind import BOX

PAGE = "lab"
MAX_EVALS = 10**12
Query = dict[str, list[str]]


def read_sweep(text: str) -> Sweep:
    """`F=0.2,0.5,0.8`. Where a value has a comma of its own, spaces or semicolons divide them."""
    option, equals, rest = text.partition("=")
    rest = rest.strip()
    parts = re.split(r",?[;\s]+" if re.search(r"[;\s]", rest) else ",", rest)
    values = tuple(dict.fromkeys(part for part in parts if part))
    if not (equals and option.strip() and values):
        raise ValueError(f"A sweep is written like F=0.2,0.5,0.8, not {quoted(text)}.")
    return Sweep(option.strip(), values)


def sweep_text(sweep: Sweep) -> str:
    has_comma = any("," in value for value in sweep.values)
    return (
        f"{sweep.option}={';'.join([*sweep.values, '']) if has_comma else ','.join(sweep.values)}"
    )


class _Switches(Options):
    shift: bool = False
    success: Success = "near"
    count_near: Counting = "evaluation"


def _near(value: Any) -> Any:
    return AUTO if str(value).strip().lower() == AUTO else NUMBERS["near"].read(value)


SINGLE: dict[str, Callable[[Any], Any]] = {
    "runs": lambda value: whole_number(value, "runs", 1, MAX_RUNS),
    "seed": lambda value: whole_number(value, "seed", 0, MAX_SEED),
    "max_evals": lambda value: whole_number(value, "The budget", 1, MAX_EVALS),
    "tol": read_tol,
    "shift": _Switches.specs()["shift"].read,
    **{key: BOX.modifier_specs[key].read for key in COMMON},
    "bounds": read_box,
    "near": _near,
    **{key: _Switches.specs()[key].read for key in ("success", "count_near")},
}
"""The reader of each field that holds one value."""
REPEATED: dict[str, Callable[[Any], Any]] = {
    "functions": Task.read,
    "dims": lambda value: whole_number(value, "dim", 1, MAX_DIM),
    "contenders": Contender.read,
    "sweeps": read_sweep,
}
KEYS = {"contenders": "contender", "dims": "dim", "sweeps": "sweep", "max_evals": "evals"}
"""Where a link's key is not the field's name."""
FIELDS = {KEYS.get(name, name): name for name in (*REPEATED, *SINGLE)}
DEFAULTS = {field.name: field.default for field in fields(Experiment)}
ALWAYS_WRITTEN = ("runs", "seed", "tol", "near")
"""Even at their defaults, so that what is stored does not depend on them."""


def to_query(experiment: Experiment) -> Query:
    query = {
        "functions": [task.text for task in experiment.functions],
        "dim": [str(dim) for dim in experiment.dims],
        "contender": [contender.text for contender in experiment.contenders],
        "sweep": [sweep_text(sweep) for sweep in experiment.sweeps],
    }
    for name in SINGLE:
        if (value := getattr(experiment, name)) != DEFAULTS[name] or name in ALWAYS_WRITTEN:
            query[KEYS.get(name, name)] = [as_text(value)]
    return {key: values for key, values in query.items() if values}


def to_link(experiment: Experiment) -> str:
    """Relative to the app's address."""
    return f"{PAGE}?{urlencode(to_query(experiment), doseq=True)}"


def read_fields(query: Mapping[str, list[str]]) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    """The fields of an experiment that a query sets, and each bad setting with its fault."""
    given: dict[str, Any] = {}
    faults = []
    for key, texts in query.items():
        for text in texts[: MAX_CELLS + 1]:
            try:
                if (name := FIELDS.get(key)) is None:
                    raise unknown("setting", key, FIELDS)
                if name in SINGLE:
                    given[name] = SINGLE[name](text)
                else:
                    given[name] = (*given.get(name, ()), REPEATED[name](text))
            except ValueError as error:
                faults.append((f"{key}={text}", str(error)))
    return given, faults


def from_query(query: Mapping[str, list[str]], defaults: Mapping[str, Any] = {}) -> Experiment:
    given, faults = read_fields(query)
    if faults:
        raise ValueError(faults[0][1])
    experiment = replace(Experiment((), ()), **{**defaults, **given})
    experiment.check()
    return experiment


def from_link(link: str) -> Experiment:
    return from_query(parse_qs(link.partition("?")[2]))
