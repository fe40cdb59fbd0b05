"""The race: several contenders on one landscape and one clock."""

from stochopt.lessons.chapter import Chapter, Thumbnail
from stochopt.problems.catalogue import kinds

PAGE = Chapter(
    "race",
    "Race",
    "Up to four methods side by side, on the same landscape and the same clock.",
    thumbnail=Thumbnail({"function": "rosenbrock", "evals": 200}, -1, "controlled_random_search"),
    methods=("blind",),
    defaults={"function": "rastrigin", "evals": 2000, "seed": 2},
    presets=(),
    settings_only=tuple(kind.space for kind in kinds().values()),
)
