"""A uniform point of the box."""

from stochopt.engine import StepKind, marks

DRAW = StepKind(
    "draw",
    "Draw a point",
    "y = {sample} is drawn uniformly from the box, with no regard for any earlier sample.",
    marks=(marks.dots("sample", "trial", label="y"),),
)
