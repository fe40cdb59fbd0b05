"""AHPSO's options: a switch for each mechanism, and the values tuned in the thesis."""

from typing import Any

from stochopt.engine import Options, option, share_option
from stochopt.methods.multiswarm.swarms import count_option, length_option


def _switch(label: str, help: str, more: bool = True) -> Any:
    return option(True, label, help, more=more)


def _count(default: int, label: str, help: str, low: int, most: int, **only: bool) -> Any:
    return count_option(default, label, help, low, most, only=only, more=True)


class AhpsoOptions(Options):
    swarms: int = count_option(
        10, "Swarms at first", "How many to begin with.", 1, 30, members=True
    )
    particles: int = count_option(
        5, "Particles", "The number in each swarm.", 2, 20, members=True, more=True
    )

    detection: bool = _switch(
        "Change detection", "Notice a change, and evaluate the memories again."
    )
    scatter: bool = option(
        True,
        "Scattering",
        "After a change, spread each swarm around its attractor.",
        only={"detection": True},
        more=True,
    )
    scatter_radius: float = length_option(
        1.0, "Scatter radius", "How far along each axis.", 10, detection=True, scatter=True
    )

    exclusion: bool = _switch("Exclusion", "Of two swarms on one peak, the worse restarts.", False)
    anti_convergence: bool = _switch(
        "Anti-convergence", "Once all swarms have converged, add some or restart the worst."
    )
    r_conv: float = length_option(
        10.0, "Converged below", "The size of a converged swarm.", 50, anti_convergence=True
    )
    growth: bool = option(
        True,
        "Adding swarms",
        "Without it, anti-convergence always restarts the worst swarm.",
        only={"anti_convergence": True},
        more=True,
    )
    added: int = _count(
        4, "Swarms added", "How many at a time.", 1, 10, anti_convergence=True, growth=True
    )
    max_swarms: int = _count(
        30, "Most swarms", "No more are added.", 1, 60, anti_convergence=True, growth=True
    )
    kept: int = _count(
        3,
        "Particles kept",
        "On reaching the most swarms, each keeps only this many of its best particles.",
        2,
        20,
        anti_convergence=True,
        growth=True,
    )

    helping: bool = _switch("Helpers", "Try points around the best attractor of all.", False)
    helpers: int = _count(25, "Helpers at the best", "In each iteration.", 0, 60, helping=True)
    stall_helpers: int = _count(
        5,
        "Helpers after a stall",
        "Each goes to a particle of that swarm, with a chance in proportion to how much better "
        "than 0 its value is. If none is better than 0, the chances are equal.",
        0,
        30,
        helping=True,
    )
    help_after: int = _count(
        5, "Stalls before more help", "Iterations without a better point.", 1, 20, helping=True
    )

    scouting: bool = _switch("Scouts", "Random points that can lead the worst swarm elsewhere.")
    scouts: int = _count(5, "Scouts sent", "In each iteration.", 1, 30, scouting=True)

    relocation: bool = _switch("Relocation", "A particle that fails returns to near its memory.")
    relocation_radius: float = length_option(
        0.25, "Relocation radius", "How far from it along each axis.", 5, relocation=True
    )

    soma: bool = _switch("SOMA phase", "When the best swarm stalls, it migrates as in SOMA.")
    soma_after: int = _count(
        1, "Stalls before SOMA", "Until a swarm has been removed.", 1, 20, soma=True
    )
    soma_after_removal: int = _count(
        4, "Stalls before SOMA, later", "Once a swarm has been removed.", 1, 20, soma=True
    )
    step: float = option(
        0.77,
        "SOMA step",
        "A jump's length, as a share of the way to the attractor. The path ends at twice the way.",
        low=0.05,
        high=2,
        slider=(0.05, 2, 0.01),
        only={"soma": True},
        more=True,
    )
    prt: float = share_option(
        0.7,
        "SOMA PRT",
        "The chance that a coordinate takes part in a jump.",
        only={"soma": True},
        more=True,
    )

    sleep: bool = _switch("Sleep", "A swarm that has long not been the best skips a step.")
    sleep_after: int = _count(
        13, "Iterations before sleep", "In a row, without being the best.", 1, 40, sleep=True
    )

    removal: bool = _switch("Removing swarms", "Remove a swarm that finds no peak.", False)
    gap: float = option(
        150.0,
        "Gap",
        "A swarm lags if its attractor's value is further than this from the best.",
        low=0,
        slider=(0, 200, 5),
        only={"removal": True},
        more=True,
    )
    remove_after: int = _count(
        14, "Iterations before removal", "In a row, while it lags.", 1, 40, removal=True
    )
    keep_lag: bool = option(
        False,
        "Count across restarts",
        "A restart does not clear the count of iterations for which a swarm has lagged.",
        only={"removal": True},
        more=True,
    )
