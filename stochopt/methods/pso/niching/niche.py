"""NichePSO (Brits, Engelbrecht and van den Bergh 2002): a calm particle founds a subswarm."""

from collections import deque

import numpy as np

from stochopt.engine import (
    END_OF_GENERATION,
    Array,
    Box,
    Dice,
    Indices,
    Options,
    Part,
    Search,
    option,
    population_option,
)
from stochopt.methods.pso.niching.groups import distances, move, restart, start, velocities
from stochopt.methods.pso.niching.groups_steps import grouped_method
from stochopt.methods.pso.niching.niche_steps import ABSORB, CODE, FOUND, GUIDE, LOST, MERGE, REDRAW
from stochopt.methods.pso.pso import Swarm
from stochopt.methods.pso.variants.guaranteed import GuaranteedOptions, SearchRange
from stochopt.methods.shared.velocity import Weights

PULL = 1.2
STREAKS = GuaranteedOptions.model_construct()
"""The successes and failures after which a leader's range changes are those of `pso-gc`."""


class NicheOptions(Options):
    population: int = population_option(30)
    radius: float = option(
        0.05,
        "Largest radius",
        "A subswarm's disc reaches to its farthest member, but no further than this share of the "
        "box's side.",
        above=0,
        high=1000,
        slider=(0.01, 1, 0.01),
    )
    calm: float = option(
        1e-4,
        "Calm",
        "A particle founds a subswarm once its last three values deviate by less than this, as a "
        "share of the range of the first swarm's values.",
        above=0,
        high=1,
        more=True,
    )


def search(box: Box, dice: Dice, options: NicheOptions) -> Search:
    """Particles search alone, pulled only to p. One whose value stays put founds a subswarm."""
    swarm = NicheSwarm(box, dice, options)
    optima = yield from start(swarm, options.radius)
    finite = swarm.values[swarm.values < np.inf]
    calm = options.calm * (np.ptp(finite) if len(finite) > 1 else 1)
    recent = deque([swarm.values.copy()], maxlen=3)
    while True:
        yield from swarm.move()
        yield from swarm.merge()
        recent.append(swarm.values.copy())
        if (swarm.home < 0).any() and len(recent) == 3:
            yield from swarm.absorb()
            for i in np.flatnonzero(np.std(recent, axis=0) <= calm).tolist():
                yield from swarm.found(i)
        lost = (swarm.f_bests == np.inf) & (swarm.home < 0)
        yield from restart(swarm, np.flatnonzero(lost), LOST)
        yield from optima.review(swarm, swarm.leaders())  # it lists those that have settled
        swarm.generation += 1
        yield END_OF_GENERATION


class NicheSwarm(Swarm[NicheOptions]):
    def prepare(self) -> None:
        self.subswarms: dict[int, SearchRange] = {}
        """Each subswarm's name, which is the particle that founded it, and its leader's range."""
        self.home = np.full(self.size, -1)
        """The name of each particle's subswarm, or −1 for the main swarm."""

    def leaders(self) -> Indices:
        """The owner of each subswarm's best."""
        worst_first = self.f_bests.argsort(kind="stable")[::-1]
        leader_of = dict(zip(self.home[worst_first].tolist(), worst_first.tolist(), strict=True))
        return np.array([leader_of[name] for name in self.subswarms], dtype=int)

    def discs(self) -> tuple[Array, Array]:
        """The centre and the radius of each subswarm."""
        centres = self.bests[self.leaders()]
        belongs = self.home == np.array([*self.subswarms])[:, None]
        farthest = (belongs * distances(self, self.points, centres[:, None])).max(axis=1)
        return centres, np.minimum(farthest, self.options.radius)

    def move(self) -> Part[None]:
        """`home` names each particle's subswarm, or is −1. A subswarm's best is its guide."""
        leaders, x, inertia = self.leaders(), self.points, 0.7 - 0.5 * self.elapsed
        guides = x.copy()  # the main swarm has no guide, and g = x does not pull
        for name, leader in zip(self.subswarms, leaders, strict=True):
            guides[self.home == name] = self.bests[leader]
        v = velocities(self, guides, Weights(inertia, PULL, PULL))

        # As in `pso-gc`, a leader returns to its best and looks around it.
        ranges = self.subswarms.values()
        reach = np.outer([each.rho for each in ranges], self.box.width)
        sample = reach * self.dice.rng.uniform(-1, 1, reach.shape)
        v[leaders] = self.bests[leaders] - x[leaders] + inertia * self.velocities[leaders] + sample

        standing = (self.home >= 0).astype(int)  # for the picture: alone, follower or leader
        standing[leaders] = 2
        records = self.f_bests[leaders]
        yield GUIDE.each(standing=standing, g=guides)
        yield from move(self, v)
        for each, leader, record in zip(ranges, self.leaders(), records, strict=True):
            each.adapt(
                self.f_bests[leader] < record, STREAKS
            )  # ρ doubles or halves, as in `pso-gc`
        yield REDRAW(**self.shown())

    def merge(self) -> Part[None]:
        """Two subswarms whose discs overlap become one, which goes on as the better of them."""
        while len(self.subswarms) > 1:
            centres, radii = self.discs()
            overlap = distances(self, centres, centres[:, None]) <= radii + radii[:, None]
            if not len(pairs := np.argwhere(np.triu(overlap, 1))):
                return
            better, worse = sorted(pairs[0], key=lambda k: self.f_bests[self.leaders()[k]])
            names = [*self.subswarms]
            joined = np.flatnonzero(self.home == names[worse])
            self.home[joined] = names[better]
            del self.subswarms[names[worse]]
            yield MERGE(joined=joined, host=centres[better], **self.shown())

    def absorb(self) -> Part[None]:
        """A particle of the main swarm that is inside a disc joins that subswarm."""
        for name, centre, radius in zip(self.subswarms, *self.discs(), strict=True):
            inside = (self.home < 0) & (distances(self, self.points, centre) <= radius)
            if inside.any():
                self.home[inside] = name
                yield ABSORB(joined=np.flatnonzero(inside), host=centre, **self.shown())

    def found(self, i: int) -> Part[None]:
        """A calm particle of the main swarm leaves it, with its nearest neighbour there."""
        if self.home[i] < 0:
            main = np.flatnonzero(self.home < 0)
            pair = main[distances(self, self.points[main], self.points[i]).argsort()[:2]]
            self.home[pair] = self.home[i] = i
            self.subswarms[i] = SearchRange(min(self.options.radius, 0.05))
            yield FOUND(founder=i, joined=pair, **self.shown())

    def shown(self) -> dict[str, object]:
        centres, radii = self.discs()
        discs = {"centres": centres, "radii": np.outer(radii, self.box.width)}
        return {"home": self.home, "_names": [*self.subswarms], **discs}


_PARTS = (NicheSwarm.move, NicheSwarm.found, NicheSwarm.discs, NicheSwarm.absorb, NicheSwarm.merge)
NICHE = grouped_method("pso-niche", "NichePSO", search, NicheOptions, CODE, _PARTS, "subswarm")
