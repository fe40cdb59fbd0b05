"""Moving peaks: plain PSO loses the peak, and methods built for change keep it."""

from typing import Any

from stochopt.engine import Overlay
from stochopt.engine.job import Job
from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail


def overlay(job: Job, extras: Any) -> Overlay:
    """A single swarm shrinks to a point, and what matters is how far off the optimum is."""
    return Overlay(follow=("optima",) if job.method.id in ("pso", "pso-charged") else ())


def tabs(chapter: Chapter, method: str) -> dict[str, str]:
    """The Idea describes only the chosen method."""
    text = (chapter.folder / "methods.md").read_text(encoding="utf-8")
    own = text.partition(f"## {method}\n")[2].partition("\n## ")[0]
    return {"Idea": chapter.idea.replace("| Strengths", f"{own}\n| Strengths")}


CHAPTER = Chapter(
    "moving_peaks",
    "Moving peaks",
    "When the landscape keeps changing, a swarm on every peak beats one on the best.",
    thumbnail=Thumbnail({"method": "ahpso", "evals": 900, "swarms": 5}),
    methods=("mqpso", "ahpso", "pso", "pso-charged", "mcpso", "pso-parent-child", "ftmpso"),
    defaults={
        "function": "moving-peaks",
        "peaks": 5,
        "change_every": 500,
        "evals": 5000,
        "seed": 58,
    },
    method_defaults={
        "mqpso": {"swarms": 4},
        # The thesis tuned removal for d = 5. In the plane no swarm stays 150 behind for long.
        "ahpso": {"swarms": 3, "gap": 40, "keep_lag": True, "evals": 6000},
        "pso": {"population": 10, "evals": 1500},
        # Particles that bounce off the walls would hide the halo.
        "pso-charged": {"population": 10, "wall": "stop", "evals": 1500},
        "mcpso": {"swarms": 4},
    },
    overlay=overlay,
    tabs=tabs,
    presets=(
        Preset(
            "Plain PSO loses the peak",
            "The swarm shrinks onto one summit, trusts its old values and is left behind. "
            "Its offline error is usually more than twice that of mQPSO.",
            {"method": "pso", "evals": 3000},
        ),
        Preset(
            "A burst at each change",
            "The same swarm now looks out for changes, refreshes its memories and restarts its "
            "worse half. Its offline error is usually lower than if it only refreshed them.",
            {"method": "pso", "on_change": "scatter", "evals": 3000},
        ),
        Preset(
            "A restless halo",
            "The neutral particles come to rest, while the charged ones keep moving around them "
            "and feel where the peak has gone. With Q = 0 the offline error is usually larger.",
            {
                "method": "pso-charged",
                "population": 6,
                "peaks": 1,
                "change_every": 1000,
                "evals": 4000,
            },
        ),
        Preset(
            "A cloud keeps a swarm alert",
            "One swarm follows one peak, and the error falls after every change. With no quantum "
            "particles the offline error is usually more than twice as large.",
            {"peaks": 1, "swarms": 1},
        ),
        Preset(
            "Charges in place of a cloud",
            "In mCPSO repulsion keeps the swarm alert. With Q = 0 the offline error is usually "
            "larger. On this one peak, charges and a cloud are about level.",
            {"method": "mcpso", "peaks": 1, "swarms": 1},
        ),
        Preset(
            "Stale memories",
            "With change detection off, a swarm whose peak has shrunk clings to a value that no "
            "longer exists. The offline error is usually larger than with it.",
            {"detection": False},
        ),
        Preset(
            "Crowding without exclusion",
            "Nothing keeps the swarms apart, so they usually end up sharing a summit while other "
            "peaks go unwatched.",
            {"swarms": 5, "exclusion": False, "anti_convergence": False},
        ),
        Preset(
            "Counting the peaks",
            "AHPSO starts with ten swarms and is not told that there are three peaks. It removes "
            "those that find none, and usually ends within one of the right number.",
            {"method": "ahpso", "peaks": 3, "swarms": 10, "evals": 20_000, "seed": 4},
        ),
        Preset(
            "More peaks than swarms",
            "AHPSO starts with two swarms for twenty peaks. Whenever all have converged it adds "
            "four, and it usually ends with ten or more.",
            {"method": "ahpso", "peaks": 20, "swarms": 2, "evals": 8000, "seed": 4},
        ),
        Preset(
            "The parent leaves colonies",
            "One swarm explores, and leaves a child wherever its best improves. It is not told "
            "that there are ten peaks, and usually ends with children on five or more.",
            {"method": "pso-parent-child", "peaks": 10},
        ),
        Preset(
            "Sleepers on the low peaks",
            "FTMPSO's trackers fall asleep on every peak but the best, and a change wakes them. "
            "Sleep buys more iterations, though here it hardly changes the offline error.",
            {"method": "ftmpso", "peaks": 10},
        ),
    ),
    challenge=Challenge(
        "One peak moves every 100 evaluations. Keep mQPSO's offline error below 6 in 7 of 10 runs.",
        {
            "method": "mqpso",
            "function": "moving-peaks",
            "peaks": 1,
            "change_every": 100,
            "evals": 2000,
        },
        "Every evaluation counts towards the error, even those of a swarm that has no peak.",
        runs=10,
        needed=(7, 10),
        within=6,
        measure="offline_error",
    ),
)
