"""Settings that change a problem of a kind from outside: rotation, noise, constraints."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from stochopt.engine import Options, Problem
from stochopt.engine.options import as_text


@dataclass(frozen=True, eq=False)
class Modifier:
    options: type[Options]
    """With their defaults the problem stays as it is, and a link leaves them out."""
    apply: Callable[[Any, Any], Problem]
    """A new problem, from the plain one and the options."""
    _: KW_ONLY
    place: float
    """Modifiers are applied in this order."""
    arguments: Callable[[Any, Any], dict[str, Any]] | None = None
    """Those of `record` that do the same, from the new problem and the options.

    Without them, the options are keywords of `stochopt.problem`."""
    idle: Callable[[Any], Collection[str]] = lambda problem: ()
    """The options that have no meaning for this problem, and so no widget."""
    local: bool = False
    """Like a shift, it is dropped when a lesson goes to another function."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """For choices that are not to be shown as a link spells them."""

    def in_use(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the settings that are its own and differ from their defaults."""
        specs = self.options.specs()
        read = {key: specs[key].read(v) for key, v in self.options.among(settings).items()}
        return {key: value for key, value in read.items() if value != specs[key].default}


def modified(
    problem: Problem, modifiers: Iterable[Modifier], settings: Mapping[str, Any]
) -> tuple[Problem, dict[str, str]]:
    """The problem under those of the settings that are the modifiers', and the ones in use."""
    used: dict[str, str] = {}
    for modifier in modifiers:
        if own := modifier.in_use(settings):
            problem = modifier.apply(problem, modifier.options.resolve(own, problem))
            used |= {key: as_text(value) for key, value in own.items()}
    return problem, used
