"""An experiment as a TOML file."""

import warnings
from collections.abc import Mapping
from typing import Any

import tomli_w

from stochopt.engine.checks import quoted, unknown
from stochopt.engine.options import as_text
from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import Experiment, Sweep
from stochopt.lab.plan.link import ALWAYS_WRITTEN, DEFAULTS, REPEATED, SINGLE
from stochopt.lab.plan.task import Task
from stochopt.problems.tables.files import decode
from stochopt.problems.toml_text import read_toml

FORMAT = 1
KEYS = ("format", "functions", "dim", "contenders", "sweep", *SINGLE)
_CONTENDER_KEYS = ("method", "options", "label", "tol")


def from_toml(data: bytes | str, defaults: Mapping[str, Any] = {}) -> Experiment:
    text, notes = decode(data)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    try:
        document = {**defaults, **read_toml(text)}
    except ValueError as error:
        raise ValueError(f"The experiment is not valid TOML: {error}.") from None
    if (version := str(document.get("format", FORMAT))) != str(FORMAT):
        raise ValueError(f"This version reads format {FORMAT}, not {quoted(version)}.")
    for key in document:
        if key not in KEYS:
            raise unknown("key", key, KEYS)
    sweeps = _table(document.get("sweep", {}), "sweep")
    experiment = Experiment(
        tuple(map(_contender, _listed(document.get("contenders", [])))),
        tuple(map(_task, _listed(document.get("functions", [])))),
        tuple(map(REPEATED["dims"], _listed(document.get("dim", 2)))),
        sweeps=tuple(
            Sweep(option, tuple(dict.fromkeys(map(as_text, _listed(values)))))
            for option, values in sweeps.items()
        ),
        **{name: read(document[name]) for name, read in SINGLE.items() if name in document},
    )
    experiment.check()
    return experiment


def to_toml(experiment: Experiment) -> str:
    dims = experiment.dims
    document: dict[str, Any] = {"format": FORMAT, "dim": dims[0] if len(dims) == 1 else dims}
    for name in SINGLE:
        if (value := getattr(experiment, name)) != DEFAULTS[name] or name in ALWAYS_WRITTEN:
            document[name] = "none" if value is None else value
    document["functions"] = [task.text for task in experiment.functions]
    parts = [tomli_w.dumps(document)]
    if experiment.sweeps:
        first = experiment.contenders[0]
        sweeps = {name: [_typed(first, name, v) for v in vs] for name, vs in experiment.sweeps}
        parts.append(tomli_w.dumps({"sweep": sweeps}))
    for contender in experiment.contenders:
        entry: dict[str, Any] = {"method": contender.method}
        entry |= {key: text for key in ("label", "tol") if (text := getattr(contender, key))}
        pairs = (tomli_w.dumps({n: _typed(contender, n, text)}) for n, text in contender.options)
        options = ", ".join(map(str.strip, pairs))
        inline = f"options = {{ {options} }}\n" if options else ""
        parts.append(f"[[contenders]]\n{tomli_w.dumps(entry)}{inline}")
    return "\n".join(parts)


def _typed(contender: Contender, option: str, text: str) -> Any:
    """A number or a flag as such, and anything else as its text."""
    spec = None if contender.code else contender.specs.get(option)
    value = spec.read(text) if spec else text
    return value if isinstance(value, int | float) and as_text(value) == text else text


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _table(value: Any, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(f"{name} must be a table, such as {{ F = 0.5 }}, not {quoted(value)}.")
    return value


def _contender(entry: Any) -> Contender:
    if not isinstance(entry, dict):
        return Contender.read(str(entry))
    for key in entry:
        if key in KEYS and key != "tol":
            raise ValueError(f"{key} must come before the first [[contenders]].")
        if key not in _CONTENDER_KEYS:
            raise unknown("key of a contender", key, _CONTENDER_KEYS)
    if "method" not in entry:
        raise ValueError('Every contender needs a method, such as method = "de".')
    own = {key: entry[key] for key in ("label", "tol") if key in entry}
    return Contender.of(entry["method"], _table(entry.get("options", {}), "options") | own)


def _task(entry: Any) -> Task:
    if not isinstance(entry, dict):
        return Task.read(str(entry))
    settings = dict(entry)
    if "function" not in settings:
        raise ValueError('A function is written like "sphere" or { function = "sphere", dim = 3 }.')
    return Task.of(str(settings.pop("function")), settings)
