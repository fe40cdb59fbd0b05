"""Choosing a method among many: the main ones by family, and the others in a list."""

from collections.abc import Callable
from functools import partial

from stochopt.methods import find_method, is_plugged_in, searching
from stochopt.screen.elements import Button, Element, Field, Group, Text

MAIN = {
    "Random search": {"blind": "Blind search", "crs": "CRS", "sa": "Annealing"},
    "Evolution": {
        "ga": "Genetic algorithm",
        "es": "ES",
        "cma-es": "CMA-ES",
        "de": "DE",
        "l-shade": "L-SHADE",
    },
    "Swarms": {"pso": "Particle swarm", "soma": "SOMA"},
    "Local methods": {"nelder-mead": "Nelder–Mead", "cg": "Conjugate gradients"},
}
"""By family, with names that are short enough for a button."""
_MAIN_IDS = [method for family in MAIN.values() for method in family]


def methods_on(space: str) -> list[str]:
    """The main ones, and then the others by id, which keeps relatives together."""
    every = searching(space)
    return [*(each for each in _MAIN_IDS if each in every), *sorted({*every} - {*_MAIN_IDS})]


def method_picker(
    key: str, label: str, space: str, chosen: str | None, choose: Callable[[str], None]
) -> Element:
    """A choice must lead to another `key` or `chosen`: the picker is then made anew, closed."""
    methods, key = methods_on(space), f"{key}_{chosen}"

    def pick(method: str | None) -> None:
        if method and method != chosen:  # the same one again would lose its options
            choose(method)

    titles = {each: f"{find_method(each).name} ({each})" for each in methods}
    menu = partial(Field, "menu", key, change=pick, choices=titles)

    if not {*_MAIN_IDS} <= {*methods}:  # the other spaces have only a handful
        return menu(label, chosen, placeholder=f"{label}…", shows_label=bool(chosen))
    own = {each: each for each in methods if is_plugged_in(each)}
    parts: list[Element] = []
    for family, names in (MAIN | ({"Your own": own} if own else {})).items():
        buttons = [
            Button(
                f"{key}_{each}",
                name,
                partial(pick, each),
                rank="primary" if each == chosen else "secondary",
            )
            for each, name in names.items()
        ]
        parts += [Text(family, "caption"), Group("row", buttons)]
    prompt = f"All {len(methods)} methods…"
    parts.append(menu("All methods", None, placeholder=prompt, shows_label=False))
    title = f"{label}: {find_method(chosen).name}" if chosen else label
    return Group("popover", [Group("stack", parts, key=f"families_{key}")], title, f"picker_{key}")
