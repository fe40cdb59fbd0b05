"""The sidebar's sliders, which the player offers where the sidebar is out of reach."""

from collections.abc import Iterator, Mapping
from typing import Any

from stochopt.screen.address import Address
from stochopt.screen.elements import Field, Group, flattened
from stochopt.screen.sidebar import sidebar


def sliders(address: Address) -> list[dict[str, Any]]:
    """As `player/tools/sliders.js` takes them."""
    faults = address.visit["faults"]
    return [
        {name: getattr(field, name) for name in ("key", "label", "value", "span")}
        | {"choices": [*field.choices.items()], "more": more, "fault": faults.get(field.key)}
        for field, more in _found(address)
    ]


def slide(address: Address, values: Mapping[str, Any]) -> None:
    """Moves those that are still there, by their keys."""
    for field, _ in [*_found(address)]:
        if isinstance(value := values.get(field.key), str | int | float):
            field.change(value)


def _found(address: Address) -> Iterator[tuple[Field, bool]]:
    """Each, and whether it is folded away."""
    for part in sidebar(address):
        for each in flattened([part]):
            if isinstance(each, Field) and each.widget in ("slider", "stops"):
                yield each, isinstance(part, Group) and part.layout == "fold"
