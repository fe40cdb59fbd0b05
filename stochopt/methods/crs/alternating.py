"""CRS with alternating heuristics (Tvrdík): each trial uses one of several, all equally likely."""

from dataclasses import replace

from stochopt.engine import (
    END_OF_GENERATION,
    Box,
    Chart,
    Dice,
    Method,
    Options,
    Problem,
    Progress,
    Scope,
    Search,
    marks,
    population_option,
)
from stochopt.engine.showing.steps import BEST
from stochopt.methods.crs.catalogue import Name, heuristic, heuristics_option, listing, need_members
from stochopt.methods.crs.members import DISCARD, REPLACE, Members, replaced
from stochopt.methods.shared.contest import (
    MEMBERS_BY_MAKER,
    ROOM,
    SPIN,
    WHEEL,
    Contest,
    curve_labels,
    made_by_pick,
)
from stochopt.methods.shared.outside import WALL_LINES, Wall, bring_inside, wall_option
from stochopt.methods.shared.population import WORST, agreeing, quantile_option, until


class AlternatingOptions(Options):
    population: int = population_option()
    heuristics: tuple[Name, ...] = heuristics_option()
    wall: Wall = wall_option()
    quantile: float = quantile_option(0.5)

    def check(self, problem: Problem) -> None:
        need_members(self.population, self.heuristics, problem.dim)


def search(box: Box, dice: Dice, options: AlternatingOptions) -> Search:
    wall = options.wall
    # Nobody is ever rewarded in this contest, so the chances stay equal.
    contest = Contest([(name, heuristic(name).does) for name in options.heuristics], prior=1)

    points, values = yield from contest.start(box, dice, options.population)
    members = Members(points, values, options.quantile)
    heuristics = [heuristic(name).build(box, dice, members) for name in options.heuristics]
    yield Progress(members.spread())
    while True:
        for _ in range(options.population):
            pointer = dice.random()
            pick = int(pointer * len(heuristics))
            yield FAIR_SPIN(pick=pick, pointer=pointer)
            proposal, construction = heuristics[pick]()
            yield construction
            if wall != "mirror":
                proposal = yield from bring_inside(wall, box, dice, proposal, heuristics[pick])
            trial, value = yield proposal  # the driver mirrors it if need be, and evaluates it

            if value < members.f_worst:
                members.replace_worst(trial, value)
                yield REPLACE_AND_TALLY(points=points, values=values)
                yield Progress(members.spread())
            else:
                yield REJECT()
        yield END_OF_GENERATION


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
{listing(options.heuristics)}
    {WALL_LINES[options.wall]}; evaluate f(y)  # mirror evaluate
    if y is better than the worst of P: replace that  # replace
{until(options)}  # stop
"""


CRS_ALTERNATING = Method(
    "crs-alternating",
    "CRS with alternating heuristics",
    search,
    AlternatingOptions,
    code=code,
    scene=(MEMBERS_BY_MAKER, WORST, BEST),
    follow=("points",),
    chart=SUCCESSES,
    converged=agreeing,
)
