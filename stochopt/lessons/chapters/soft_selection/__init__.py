"""Soft selection, and erosion as a way over the saddles."""

from stochopt.lessons.chapter import Challenge, Chapter, Preset, Thumbnail

CHAPTER = Chapter(
    "soft_selection",
    "Soft selection",
    "A trapped population wears down its own hill, and spills over to the next.",
    thumbnail=Thumbnail({"evals": 1500}),
    methods=("esss-dof", "esss"),
    defaults={"function": "three-peaks", "evals": 2500, "seed": 13},
    needs="SciPy",
    presets=(
        Preset(
            "Stuck without erosion",
            "The population climbs the nearest hill, which is the lowest, and mills around its "
            "top. In 250 generations it usually never finds a higher one.",
            {"method": "esss", "evals": 5000},
        ),
        Preset(
            "Escaping with erosion",
            "The same start, but each trap takes a bite out of the hill. The population spills "
            "over the saddle, and usually stands on the highest peak within 250 generations.",
            {"evals": 5000},
        ),
        Preset(
            "The price of erosion",
            "The method cannot tell the highest peak from a trap. It usually eats more than half "
            "of that summit too, and then wanders off it.",
            {"evals": 6000},
        ),
        Preset(
            "Small populations drift",
            "With two members, chance often outweighs fitness. The pair drifts across the saddle "
            "with no erosion at all, and usually finds a higher hill.",
            {"method": "esss", "population": 2, "evals": 5000},
        ),
    ),
    challenge=Challenge(
        "Without erosion, reach the highest peak (f > 1.8) in 90% of runs within 1,000 "
        "evaluations.",
        {"method": "esss", "function": "three-peaks", "evals": 1000},
        "How wide is the saddle, and how far can one mutation go? Two settings limit it.",
        within=1.8,
    ),
)
