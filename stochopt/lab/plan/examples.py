"""Experiments that each make one point. Whatever `watch` claims has a test."""

from functools import cache
from typing import NamedTuple

from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import from_link


class Example(NamedTuple):
    title: str
    watch: str
    link: str


EXAMPLES = (
    Example(
        "Three methods, fifty runs",
        "The small DE population reaches the optimum soonest, but often converges too early. "
        "Under Every run, click a premature one to see why.",
        "lab?functions=rastrigin&contender=crs&contender=de+population=7+F=0.5"
        "&contender=pso&runs=50&evals=2000&tol=auto&shift=true",
    ),
    Example(
        "Ten runs prove little",
        "Ten runs leave the two reliabilities undecided. Make it 50, and the gap is beyond doubt.",
        "lab?functions=rosenbrock&contender=crs&contender=de+population=10+F=0.5"
        "&runs=10&evals=5000&tol=auto",
    ),
    Example(
        "A method against itself",
        "The same method twice, on different seeds. Its figures differ by chance alone, and the "
        "tests are seldom fooled. Reroll a few times.",
        "lab?functions=rastrigin&contender=de+population=6&contender=de+population=6"
        "&runs=25&evals=3000&tol=auto&shift=true",
    ),
    Example(
        "No free lunch",
        "CRS reaches the optimum sooner on Rosenbrock's valley, and DE on Rastrigin's grid of "
        "dips. Choose a function above the table to see its costs.",
        "lab?functions=rosenbrock&functions=rastrigin&contender=crs&contender=de+F=0.5"
        "&runs=20&evals=8000&tol=auto&shift=true",
    ),
    Example(
        "A needle behind a barrier",
        "Almost all of this box is forbidden. Feasible-first finds the rest in every run. "
        "Behind the barrier, most runs find nothing allowed.",
        "lab?functions=truss+handling=feasible-first+constraints=x<=15;y<=40+optimum=2.845625"
        "&functions=truss+handling=barrier+constraints=x<=15;y<=40+optimum=2.845625&near=0.01"
        "&contender=crs&contender=de+CR=0.9&runs=20&evals=600&tol=auto",
    ),
    Example(
        "All four minima",
        "With all_optima=true after a function, a run is judged by the share of its optima found. "
        "Species and niches nearly always find all of Himmelblau's, and plain PSO one.",
        "lab?functions=himmelblau+all_optima=true&contender=pso&contender=pso-restarts"
        "&contender=pso-species&contender=pso-niche&runs=20&evals=4000&tol=auto",
    ),
    Example(
        "How many members?",
        "A larger population is more reliable, and pays for it in evaluations.",
        "lab?functions=rastrigin&contender=crs&contender=de+F=0.5&sweep=population=5,8,12,20"
        "&runs=25&evals=5000&tol=auto&shift=true",
    ),
    Example(
        "F × CR",
        "Rosenbrock's valley runs across the axes, so DE needs a high CR. Add Rastrigin, which "
        "is separable, and a low CR does well there.",
        "lab?functions=rosenbrock&contender=de+population=12&sweep=F=0.3,0.5,0.7,0.9"
        "&sweep=CR=0,0.3,0.6,0.9&runs=20&evals=2000&tol=auto",
    ),
)


@cache
def experiment_of(example: Example) -> Experiment:
    return from_link(example.link)
