"""Options are declared once. Validation, widgets, links and the reference all read that."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import or_
from types import NoneType, UnionType
from typing import Any, Literal, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError

from stochopt.engine.checks import quoted, unknown
from stochopt.engine.warning import warn

MAX_POPULATION = 100_000
_FEW_OPTIONS = 4
"""Whoever names all of more options than this has copied them from a lesson's export."""
Kind = Literal["int", "float", "bool", "choice", "choices", "text"]
_KINDS: dict[Any, Kind] = {int: "int", float: "float", bool: "bool", str: "text"}
_EXPECTED = {"int": "a whole number", "float": "a finite number", "bool": "true or false"}


@dataclass(frozen=True)
class Derived:
    """A default computed from the options declared before it and from the problem."""

    text: str
    compute: Callable[[Mapping[str, Any], Any], Any]


@dataclass(frozen=True)
class Spec:
    """One option. `name` and the fields after it are read from the annotation."""

    default: Any
    label: str
    help: str
    low: float | None
    high: float | None
    above: float | None
    below: float | None
    slider: tuple[float, float, float] | None
    only: Mapping[str, Any]
    more: bool
    members: bool
    widget: bool
    stops: tuple[float, ...] = ()
    own: Callable[[str], str] | None = None
    name: str = ""
    kind: Kind = "text"
    choices: tuple[str, ...] = ()
    optional: bool = False

    def read(self, value: Any) -> Any:
        """The value, or its text from a link or the command line, as the declared type."""
        if isinstance(value, str):
            value = value.strip()
        if self.optional and (value is None or str(value).lower() in ("", "none")):
            return None
        if self.kind == "choice":
            return self._choice(value)
        if self.kind == "choices":
            items = value if isinstance(value, list | tuple) else re.split(r"[,\s]+", str(value))
            if not (chosen := tuple(dict.fromkeys(self._choice(i) for i in items if i != ""))):
                raise ValueError(f"{self.name} needs at least one of: {', '.join(self.choices)}.")
            return chosen
        if self.kind == "text":
            return str(value)
        try:
            number = _adapter(self.kind).validate_python(plain_number(value))
        except ValidationError:
            expected = _EXPECTED[self.kind]
            raise ValueError(f"{self.name} must be {expected}, not {quoted(value)}.") from None
        if self.low is not None and number < self.low:
            raise ValueError(f"{self.name} must be at least {self.low:g}, not {quoted(value)}.")
        if self.above is not None and number <= self.above:
            raise ValueError(f"{self.name} must be above {self.above:g}, not {quoted(value)}.")
        if self.below is not None and number >= self.below:
            raise ValueError(f"{self.name} must be below {self.below:g}, not {quoted(value)}.")
        if self.high is not None and number > self.high:
            raise ValueError(f"{self.name} must be at most {self.high:,.15g}, not {quoted(value)}.")
        return number

    def applies(self, values: Mapping[str, Any]) -> bool:
        """Whether the option has any effect beside these values of the others."""
        return not self.switched_off_by(values)

    def switched_off_by(self, values: Mapping[str, Any]) -> dict[str, tuple[Any, ...]]:
        """The options that keep it from having an effect, each with the values that it needs."""
        needs = {name: v if isinstance(v, tuple) else (v,) for name, v in self.only.items()}
        return {name: wanted for name, wanted in needs.items() if values[name] not in wanted}

    def default_beside(self, values: Mapping[str, Any], problem: Any) -> Any:
        derived = isinstance(self.default, Derived)
        return self.default.compute(values, problem) if derived else self.default

    @property
    def default_text(self) -> str:
        return self.default.text if isinstance(self.default, Derived) else as_text(self.default)

    def _choice(self, value: Any) -> str:
        for choice in self.choices:
            if choice.lower() == str(value).lower():
                return choice
        if self.own and (spelt := self.own(str(value).strip().lower())):
            return spelt
        raise unknown(self.name, value, self.choices)


def as_text(value: Any) -> str:
    """An option's value in the form that `Spec.read` takes back exactly."""
    if isinstance(value, tuple | list):
        return ",".join(map(as_text, value))
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def option(
    default: Any,
    label: str,
    help: str,
    *,
    low: float | None = None,
    high: float | None = None,
    above: float | None = None,
    below: float | None = None,
    slider: tuple[float, float, float] | None = None,
    only: Mapping[str, Any] | None = None,
    more: bool = False,
    members: bool = False,
    widget: bool = True,
    stops: tuple[float, ...] = (),
    own: Callable[[str], str] | None = None,
) -> Any:
    """Declare an option.

    `low` and `high` are inclusive limits, `above` and `below` exclusive. `slider` is the
    (start, stop, step) worth exploring in a lesson, or `stops` lists uneven ones, after which
    comes None, shown as "auto", if the option may be that. `only` names the values of other options
    under which this one matters. `more` tucks it away in a lesson, and `members` says that it
    counts members, which a lesson limits. With no `widget`, the page draws its own.
    `own` admits choices beyond those listed: it gives a text's proper spelling, or "" for none.
    """
    limits = low, high, above, below
    shown = more, members, widget, stops
    return _field(Spec(default, label, help, *limits, slider, only or {}, *shown, own))


def _field(spec: Spec) -> Any:
    field: Any = Field(default=None if isinstance(spec.default, Derived) else spec.default)
    field.metadata.append(spec)
    return field


def option_of(options: "type[Options]", name: str, **changes: Any) -> Any:
    """A copy of another method's option, with changes to the fields of its `Spec`."""
    return _field(replace(options.specs()[name], **changes))


def share_option(default: float | Derived, label: str, help: str, **others: Any) -> Any:
    """A chance or a share, from 0 to 1."""
    return option(default, label, help, low=0, high=1, **{"slider": (0, 1, 0.05), **others})


def population_option(default: int | None = None, low: int = 2) -> Any:
    """The usual population size: 10·d unless a default is given."""
    ten_per_axis = Derived("10·d", lambda _, problem: 10 * problem.dim)
    return option(
        default or ten_per_axis,
        "Population N",
        "The number of members.",
        low=low,
        high=MAX_POPULATION,
        slider=(low, 100, 1),
        members=True,
    )


class Options(BaseModel):
    """The base of a method's options: annotate a field and assign it an `option(…)`."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def check(self, problem: Any) -> None:
        """Raise ValueError if the options do not fit each other or the problem."""

    def idle(self, problem: Any) -> dict[str, str]:
        """A warning for each option that has been moved from its default, to no effect."""
        values, specs = dict(self), self.specs()

        def switches(spec: Spec) -> dict[str, tuple[Any, ...]]:
            # A switch may have a switch of its own.
            further = (switches(specs[name]) for name in spec.only)
            return reduce(or_, further, spec.switched_off_by(values))

        warnings = {}
        for name, spec in specs.items():
            if (off := switches(spec)) and values[name] != spec.default_beside(values, problem):
                now = " and ".join(f"{switch}={as_text(values[switch])}" for switch in off)
                needed = " and ".join(f"{k}={' or '.join(map(as_text, v))}" for k, v in off.items())
                warnings[name] = f"{name} has no effect with {now}: it needs {needed}."
        return warnings

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return _specs(cls)

    @classmethod
    def among(cls, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the settings that are its own."""
        return {name: settings[name] for name in cls.specs() if name in settings}

    @classmethod
    def resolve(cls, given: Mapping[str, Any] | None, problem: Any) -> Self:
        """The given values, checked, with defaults for the rest. It warns of idle ones."""
        given = {} if given is None else given
        if not isinstance(given, Mapping):
            raise ValueError(f"options must be a dictionary, not {quoted(given)}.")
        specs = cls.specs()
        for name in given:
            if name not in specs:
                raise unknown("option", name, specs)
        values: dict[str, Any] = {}
        for name, spec in specs.items():
            if name in given:
                values[name] = spec.read(given[name])
            else:
                values[name] = spec.default_beside(values, problem)
        options = cls.model_construct(**values)
        options.check(problem)
        # A lesson's listing names every option, also those that its chapter set and then left idle.
        listing = len(given) == len(specs) > _FEW_OPTIONS
        for warning in () if listing or not given else options.idle(problem).values():
            warn(warning)
        return options


def need_population(population: int, minimum: int, purpose: str) -> None:
    if population < minimum:
        raise ValueError(f"population must be at least {minimum} for {purpose}, not {population}.")


@cache
def _specs(options: type[Options]) -> dict[str, Spec]:
    specs = {}
    for name, field in options.model_fields.items():
        declared = [item for item in field.metadata if isinstance(item, Spec)]
        spec = declared[0] if declared else option(field.default, name, "").metadata[-1]
        annotation: Any = field.annotation
        optional = get_origin(annotation) in (Union, UnionType)
        if optional:
            annotation = next(a for a in get_args(annotation) if a is not NoneType)
        kind: Kind
        if get_origin(annotation) is Literal:
            kind, choices = "choice", get_args(annotation)
        elif get_origin(annotation) is tuple:
            kind, choices = "choices", get_args(get_args(annotation)[0])
        elif annotation in _KINDS:
            kind, choices = _KINDS[annotation], ()
        else:
            raise ValueError(f"Option {name} must be an int, float, bool, str or Literal.")
        specs[name] = replace(spec, name=name, kind=kind, choices=choices, optional=optional)
    return specs


@cache
def _adapter(kind: str) -> TypeAdapter[Any]:
    types = {"int": int, "float": float, "bool": bool}
    return TypeAdapter(types[kind], config=ConfigDict(allow_inf_nan=False))


def plain_number(value: Any) -> Any:
    if isinstance(value, str):
        # "0,5" is a decimal comma, but "1,000" might not be, so that is left to be refused.
        return re.sub(r"^(-?0|-?\d+(?!,\d{3}$)),(\d+)$", r"\1.\2", value.replace("−", "-"))
    return value.item() if getattr(value, "ndim", None) == 0 else value
