"""The page on which students write a method themselves."""

from stochopt.lessons.chapter import Page, Thumbnail

PAGE = Page(
    "write_it",
    "Write it",
    "Write a method yourself, watch it run line by line, and have it checked.",
    thumbnail=Thumbnail({"function": "himmelblau", "evals": 120}, 40, "differential_evolution"),
)
