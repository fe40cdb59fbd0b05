"""The vocabulary in which a method is written, and the driver that runs one."""

from stochopt.engine.arrays import Array, Indices
from stochopt.engine.dice import Dice
from stochopt.engine.method import Method
from stochopt.engine.options import Derived, Options, option, population_option, share_option
from stochopt.engine.problem import Problem
from stochopt.engine.protocol import END_OF_GENERATION, Part, Progress, Report, Search
from stochopt.engine.showing import marks
from stochopt.engine.showing.marks import Chart, Overlay, past
from stochopt.engine.showing.steps import Ask, Either, Scope, Series, StepKind
from stochopt.engine.spaces.box import Box

__all__ = [
    "END_OF_GENERATION",
    "Array",
    "Ask",
    "Box",
    "Chart",
    "Derived",
    "Dice",
    "Either",
    "Indices",
    "Method",
    "Options",
    "Overlay",
    "Part",
    "Problem",
    "Progress",
    "Report",
    "Scope",
    "Search",
    "Series",
    "StepKind",
    "marks",
    "option",
    "past",
    "population_option",
    "share_option",
]
