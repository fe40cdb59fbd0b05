"""The race: several contenders on one landscape and one clock."""

from stochopt.lessons.chapter import Page, Thumbnail

PAGE = Page(
    "race",
    "Race",
    "Up to four methods side by side, on the same landscape and the same clock.",
    part="Evidence",
    place=1,
    thumbnail=Thumbnail({"function": "rosenbrock", "evals": 200}, -1, "controlled_random_search"),
)
