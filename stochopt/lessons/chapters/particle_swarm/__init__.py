"""Particle swarm optimisation, with charts of its network and of the weights that settle."""

from typing import Literal

import numpy as np

from stochopt.engine import Array, Chart, Options, Overlay, marks, option
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail
from stochopt.methods.pso.core.options import as_plain
from stochopt.methods.pso.core.stability import settling_region
from stochopt.methods.pso.core.topology import NETWORK_CHART
from stochopt.methods.shared.velocity import constricted


class View(Options):
    chart: Literal["size", "network", "stability"] = option(
        "size",
        "Second chart",
        "The swarm's size, who hears whom, or the weights under which a particle settles.",
        more=True,
    )


STABILITY_CHART = Chart(
    "Will it settle?",
    (
        marks.polygon("settling", "accepted", scale=0.5, fill=0.18, legend="yes, at your c₁ : c₂"),
        marks.dots("setting", "helper", scale=1.5, legend="your weights"),
    ),
    x="w",
    y="c₁ + c₂",
)


def _setting(job: Job) -> Array:
    """(w, c₁ + c₂) as they act on a particle; for a schedule, some values along its range."""
    options = as_plain(job.options)
    if options.rule == "constriction":
        w, c1, c2 = constricted(options.c1, options.c2, options.kappa)
        return np.array([[w, c1 + c2]])
    ranges = {"constant": (options.inertia,) * 2, "falling": (0.4, 0.9), "random": (0.5, 1)}
    return np.array(
        [[w, options.c1 + options.c2] for w in np.linspace(*ranges[options.schedule], 6)]
    )


def overlay(job: Job, extras: View) -> Overlay:
    if extras.chart == "stability":
        options, setting = as_plain(job.options), _setting(job)
        region = settling_region(-1 if setting[0, 0] < 0 else 0, options.c1, options.c2)
        return Overlay({"settling": region, "setting": setting}, chart=STABILITY_CHART)
    return Overlay(chart=NETWORK_CHART if extras.chart == "network" else None)


CHAPTER = Chapter(
    "particle_swarm",
    "Particle swarm",
    "Each particle flies on, drawn to its own best point and to the best it has heard of.",
    thumbnail=Thumbnail({"evals": 80}, 160),
    methods=("pso",),
    defaults={"function": "himmelblau", "evals": 1400, "seed": 2},
    extras=View,
    overlay=overlay,
    presets=(
        Preset(
            "Three vectors, head to tail",
            "Step through a few moves of a small swarm. The pulls' rectangles shrink as a "
            "particle nears p and g, so nobody has to set a step length: steps end under a "
            "hundredth of their first size.",
            {"function": "sphere", "population": 5, "evals": 400},
            "operator",
            frame=73,
        ),
        Preset(
            "A swarm that never settles",
            "These weights lie outside the green region. The best point still improves, but the "
            "swarm usually ends more than half as wide as the box.",
            {"function": "sphere", "rule": "inertia", "inertia": 0.8, "chart": "stability"},
        ),
        Preset(
            "Constriction calms it",
            "The same c₁ and c₂, but χ moves the weights inside the green region. Most "
            "particles usually end within a hundredth of the box from the optimum.",
            {"function": "sphere", "chart": "stability"},
        ),
        Preset(
            "Global against groups",
            "Four groups that never talk usually pin down two or more of the four minima. Set "
            "the topology to global, and the swarm usually pins down just one.",
            {"function": "himmelblau", "topology": "groups", "chart": "network"},
        ),
        Preset(
            "News travels round a ring",
            "A new best needs ten hops to reach the far side of the ring. The personal bests "
            "usually stay further apart than in the global topology.",
            {"function": "rastrigin", "topology": "ring", "chart": "network", "evals": 800},
        ),
        Preset(
            "Too little inertia",
            "With weak pulls and little inertia the particles lose their speed, and only creep "
            "along the valley. They usually end short of the optimum.",
            {"function": "rosenbrock", "rule": "inertia", "inertia": 0.1, "c1": 0.5, "c2": 0.5},
        ),
        Preset(
            "A slanted valley",
            "The pulls' rectangles stay upright, so most moves leave the valley, and the swarm "
            "usually falls short. Under More, set the rotation to 0, and it usually arrives.",
            {"function": "ellipsoid", "condition": 10_000, "rotate": 45},
        ),
        Preset(
            "Thrown back by the wall",
            "The optimum is in a corner. Under the course's rule, *mirror*, a particle keeps its "
            "outward velocity, so the swarm keeps hitting the walls and usually misses it. Under "
            "More, set *At a wall* to reverse or stop, and it usually gets there.",
            {"function": "x + y", "bounds": "0:1", "wall": "mirror"},
        ),
    ),
    challenge=Challenge(
        "Get the swarm to the sphere's optimum in 90% of runs within 200 evaluations.",
        {"function": "sphere", "evals": 200},
        "There is nothing to explore here. Use few particles, and let their speed die down fast.",
    ),
)
