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
from stochopt.methods.crs.catalogue import (
    Name,
    code_lines,
    functions_of,
    heuristic,
    heuristics_option,
    need_members,
)
from stochopt.methods.crs.members import DISCARD, REPLACE, replaced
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
from stochopt.methods.shared.population import WORST, agreeing, quantile_option, spread, until


class AlternatingOptions(Options):
    population: int = population_option()
    heuristics: tuple[Name, ...] = heuristics_option()
    wall: Wall = wall_option()
    quantile: float = quantile_option(0.5)

    def check(self, problem: Problem) -> None:
        need_members(self.population, self.heuristics, problem.dim)


def search(box: Box, dice: Dice, options: AlternatingOptions) -> Search:
    # Nobody is ever rewarded in this contest, so the chances stay equal.
    contest = Contest([(name, heuristic(name).does) for name in options.heuristics], prior=1)

    points, values = yield from contest.start(box, dice, options.population)  # random points
    heuristics = [heuristic(name).build(box, dice, points, values) for name in options.heuristics]
    yield Progress(spread(values, options.quantile))
    while True:
        for _ in range(options.population):
            pointer = dice.random()
            pick = int(pointer * len(heuristics))
            yield FAIR_SPIN(pick=pick, pointer=pointer)
            y, steps = heuristics[pick]()
            yield steps
            if options.wall != "mirror":
                y = yield from bring_inside(options.wall, box, dice, y, heuristics[pick])
            y, f_y = yield y

            worst = values.argmax()
            if f_y < values[worst]:
                points[worst], values[worst] = y, f_y
                yield REPLACE_AND_TALLY(points=points, values=values)
                yield Progress(spread(values, options.quantile))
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
{code_lines(options.heuristics)}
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
    listing=lambda options: (search, *functions_of(options.heuristics)),
    scene=(MEMBERS_BY_MAKER, WORST, BEST),
    follow=("points",),
    chart=SUCCESSES,
    converged=agreeing,
)
