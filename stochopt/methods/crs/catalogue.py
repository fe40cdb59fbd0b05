"""The heuristics by name. The numbers that end a name are its parameters."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from stochopt.engine import Array, Box, Dice, option
from stochopt.engine.options import need_population
from stochopt.methods.crs.heuristics import blind, de_best, de_rand, es_population, es_two_points
from stochopt.methods.crs.reflection import Factor, Proposal, reflect
from stochopt.methods.shared.crossover import masks
from stochopt.methods.shared.differential import best_2, rand_1
from stochopt.methods.shared.naming import USUAL_CR, need_few, read_name, spelling


class Heuristic(NamedTuple):
    make: Callable[..., Proposal]
    parameters: tuple[Any, ...]
    members: int | None
    """The smallest population that it works on; None for a simplex, which takes d + 1."""
    does: str

    def build(self, box: Box, dice: Dice, points: Array, values: Array) -> Callable[[], Proposal]:
        """For a population whose arrays are changed in place."""
        given = self.parameters
        if self.make in (de_rand, de_best):
            _, CR = given
            given += (masks("bin", dice, box.dim, CR),)
        elif self.make is blind:
            given = (box,)
        return partial(self.make, points, values, dice, *given)


def _reflecting(
    low: float, high: float, what: str, worst: bool = True, best: bool = False
) -> Heuristic:
    does = f"reflects {what}, by a factor from {low:g} to {high:g}"
    return Heuristic(reflect, (Factor(low, high), worst, best), None, does)


_ANY, _WORST = "any vertex of a simplex", "the worst vertex of a simplex"
_ONE = "adds a difference of two members to a third, with"
_TWO = "adds two differences of members to the best, with"
_BEST = "mutates the best member, with σ from"
_RANDOM = "mutates a random member, with σ from"

FAMILIES = {
    **dict.fromkeys(("esbest-2pts", "esbest-pop", "esrand-pop"), ("k",)),
    **dict.fromkeys(("de-best", "de-rand"), ("F", "CR")),
    **dict.fromkeys(("refl-rand", "refl-worst"), ("alpha",)),
}
_WITHOUT_PARAMETERS = {
    "refl-near": _reflecting(0.5, 1.5, _WORST),
    "refl-far": _reflecting(1.5, 3.5, _WORST),
    "refl-best": _reflecting(0.5, 1.5, f"{_WORST} that holds the best member", best=True),
    "de-adaptive": Heuristic(de_rand, (None, 0.9), 4, f"{_ONE} an adaptive F"),
    "blind": Heuristic(blind, (), 2, "draws a point anywhere in the box"),
}


@lru_cache
def heuristic(name: str) -> Heuristic:
    match read_name(name, FAMILIES):
        case "esbest-2pts", {"k": k}:
            return Heuristic(es_two_points, (k,), 3, f"{_BEST} two others")
        case "esbest-pop", {"k": k}:
            return Heuristic(es_population, (k, True), 2, f"{_BEST} the population")
        case "esrand-pop", {"k": k}:
            return Heuristic(es_population, (k, False), 2, f"{_RANDOM} the population")
        case "de-best", {"F": F, "CR": CR}:
            return Heuristic(de_best, (F, CR), 6, f"{_TWO} {_rates(F, CR)}")
        case "de-rand", {"F": F, "CR": CR}:
            return Heuristic(de_rand, (F, CR), 4, f"{_ONE} {_rates(F, CR)}")
        case "refl-rand", {"alpha": alpha}:
            return _reflecting(0, alpha, _ANY, worst=False)
        case "refl-worst", {"alpha": alpha}:
            return _reflecting(0, alpha, _WORST)
    return _WITHOUT_PARAMETERS[name]


def _rates(F: float, CR: float) -> str:
    return f"F = {F:g}" + f" and CR = {CR:g}" * (CR != USUAL_CR)


THE_TEN = (
    *("esbest-2pts-1", "esbest-pop-0.2"),
    *("de-best-0.5", "de-best-0.9", "de-rand-0.5", "de-rand-0.9"),
    *("refl-rand-2", "refl-rand-6", "refl-worst-2", "refl-worst-6"),
)
"""Those of Tvrdík's paper on alternating heuristics."""
LISTED = (*THE_TEN, *_WITHOUT_PARAMETERS, "esrand-pop-0.2")
if TYPE_CHECKING:
    Name = str
else:
    Name = Literal[LISTED]


def heuristics_option() -> Any:
    return option(
        THE_TEN,
        "Heuristics",
        "The ways to make a trial point: esbest and esrand mutate the best or a random member, de "
        "adds differences, refl reflects a simplex, and blind draws anywhere. The number is k, F "
        "or α: type any other, as in refl-worst-3.5. For de, CR may follow: de-rand-0.7/0.9.",
        own=partial(spelling, FAMILIES),
    )


def need_members(population: int, names: tuple[str, ...], dim: int) -> None:
    need_few(len(names), "heuristics")
    needs = {name: heuristic(name).members or dim + 1 for name in names}
    neediest = max(needs, key=needs.__getitem__)
    need_population(population, needs[neediest], f"{neediest} at d = {dim}")


def functions_of(names: tuple[str, ...]) -> list[object]:
    """The code behind these heuristics, for a listing."""
    formulas: dict[object, list[object]] = {de_rand: [rand_1], de_best: [best_2]}
    makers = [heuristic(name).make for name in names]
    return [part for make in makers for part in (make, *formulas.get(make, ()))]


def code_lines(names: tuple[str, ...]) -> str:
    """A line of pseudo-code for each family among the heuristics."""
    families = {name.partition("-")[0] for name in names}
    label, parent = "es", "best or xᵢ"
    if not {"esbest", "esrand"} <= families:
        label, parent = ("esbest", "best") if "esbest" in families else ("esrand", "xᵢ")
    lines = {
        "refl": "y ← g + U (g − v) in a random simplex  # pick centroid reflect",
        "de": "u ← base + F × differences;  y ← u crossed with xᵢ  # donors mutate cross",
        label: f"σ ← a scaled spread of P;  y ← {parent} + σ z  # measure scatter",
        "blind": "y ← a uniform random point of the box  # draw",
    }
    return "\n".join(
        f"    {family}: {line}" for family, line in lines.items() if family in {*families, "es"}
    )
