"""What a stored file of results means if it was written before a default or a rule changed."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from urllib.parse import parse_qs

from stochopt.lab.plan.contender import Contender
from stochopt.lab.plan.experiment import MAX_CELLS, Experiment
from stochopt.lab.plan.link import from_query
from stochopt.lab.plan.task import USUAL_NEAR, Task
from stochopt.problems.formula import parse
from stochopt.problems.formula.division import AmbiguousDivision
from stochopt.problems.tables.choices import Question

UNNAMED = {"tol": 1e-6, "near": USUAL_NEAR}
"""Results now always name these. Those that do not were made with these values."""
_OLD_ANSWERS = {"lines": -1, "header": -1, "decimal": 0, "capacity": 0}
"""Which of a question's answers the reader used to take: all lines, and the likelier values."""


def from_stored_link(link: str, old: bool = False) -> Experiment:
    """`old` results have no fingerprints."""
    query = parse_qs(link.partition("?")[2])
    query["functions"] = [with_products(text) for text in query.get("functions", [])]
    if old:
        query["functions"] = [*map(_with_old_answers, query["functions"])]
    texts = query.pop("contender", [])[: MAX_CELLS + 1]
    contenders = tuple(Contender.read(text, stored=True) for text in texts)
    return from_query(query, {**UNNAMED, "contenders": contenders})


def _with_old_answers(function: str) -> str:
    """A file that raises a question now is read as it was then, and keeps its name."""
    with suppress(ValueError):
        task = Task.read(function)
        for _ in _OLD_ANSWERS if task.is_own else ():
            try:
                task.pose()
            except Question as question:
                if question.answers and (place := _OLD_ANSWERS.get(question.argument)) is not None:
                    answer = {question.argument: [*question.answers][place]}
                    function = (task := task.with_defaults(label=task.name, **answer)).text
    return function


@lru_cache(256)
def with_products(function: str) -> str:
    """`1/2x` is refused now. It was read as `1/2*x`, in a formula and in its constraints."""
    with suppress(ValueError):
        task = Task.read(function)
        settings = ((k, _products(v) if k == "constraints" else v) for k, v in task.settings)
        if (changed := Task(_products(task.function), tuple(settings))) != task:
            return changed.text
    return function


def _products(formulas: str) -> str:
    def mend(text: str) -> str:
        try:
            parse(text)
        except AmbiguousDivision as error:
            return mend(f"{text[: error.product_at].rstrip()}*{text[error.product_at :]}")
        except ValueError:
            pass
        return text

    return re.sub("[^;<>=≤≥]+", lambda side: mend(side[0]), formulas)


def with_old_dims(experiment: Experiment) -> Experiment:
    """A 2 among several dimensions used to mean a kind's usual size, such as 24 bits."""
    functions: list[Task] = []
    for task in experiment.functions:
        usual = task.kind.in_lab(task.function, 2, None).get("dim", 2)
        if usual != 2 and 2 in experiment.dims and len(experiment.dims) > 1:
            dims = (usual if dim == 2 else dim for dim in experiment.dims)
            functions += dict.fromkeys(task.with_defaults(dim=dim) for dim in dims)
        else:
            functions.append(task)
    return replace(experiment, functions=tuple(functions))
