"""CRS with alternating heuristics (Tvrdík): each trial uses one of several, all equally likely."""

from dataclasses import replace
from typing import Any

from stochopt.engine import Box, Chart, Dice, Options, Problem, Scope, Search, marks
from stochopt.engine.options import population_option
from stochopt.methods.crs import catalogue, competing
from stochopt.methods.crs.members import DISCARD, REPLACE, replaced
from stochopt.methods.shared.contest import ROOM, SPIN, WHEEL, curve_labels, made_by_pick
from stochopt.methods.shared.outside import WALL_LINES, Wall, wall_option
from stochopt.methods.shared.population import quantile_option, until


class AlternatingOptions(Options):
    population: int = population_option()
    heuristics: tuple[catalogue.Name, ...] = catalogue.heuristics_option()
    wall: Wall = wall_option()
    quantile: float = quantile_option(0.5)

    def check(self, problem: Problem) -> None:
        catalogue.need_members(self.population, self.heuristics, problem.dim)


def alternate(box: Box, dice: Dice, options: AlternatingOptions) -> Search:
    """The search with competing heuristics, but no success earns credit, so chances stay equal."""
    given: dict[str, Any] = dict(options, credit=None, prior=1, delta=0.0)
    rules = competing.CompetingOptions.model_construct(**given)
    return competing.search(box, dice, rules, (FAIR_SPIN, REPLACE_AND_TALLY, REJECT))


# How the search is shown


def _tally(v: Scope) -> dict[str, object]:
    successes = v.successes.copy()
    successes[v.pick] += 1
    labels = curve_labels(v, successes)
    return {"successes": successes, **labels, **made_by_pick(v, v.worst), **replaced(v)}


REPLACE_AND_TALLY = replace(REPLACE, derive=_tally)
SUCCESSES = Chart("Successes so far", (marks.curve("successes", scale=0.7, labels="ahead"), ROOM))
FAIR_SPIN = replace(SPIN, panel=replace(SUCCESSES, beside=WHEEL))
REJECT = replace(DISCARD, panel=SUCCESSES)


def code(options: AlternatingOptions) -> str:
    return f"""
P ← N random points, evaluated  # start
repeat: pick a heuristic, all equally likely  # spin
{catalogue.code_lines(options.heuristics)}
    {WALL_LINES[options.wall]}; evaluate f(y)  # mirror evaluate
    if y is better than the worst of P: replace that  # replace
{until(options)}  # stop
"""


CRS_ALTERNATING = replace(
    competing.CRS_COMPETING,
    id="crs-alternating",
    name="CRS with alternating heuristics",
    search=alternate,
    options=AlternatingOptions,
    code=code,
    listing=lambda given: (alternate, competing.search, *catalogue.functions_of(given.heuristics)),
    chart=SUCCESSES,
)
