"""A report's sentences, as plain text."""

from collections.abc import Iterable
from dataclasses import replace
from math import isfinite

import scipy

from stochopt.engine.checks import listed
from stochopt.engine.options import as_text
from stochopt.engine.stopping import AUTO
from stochopt.lab.analysis import statistics
from stochopt.lab.analysis.standings import FEWEST_FOR_FRIEDMAN, Standings
from stochopt.lab.analysis.statistics import ALPHA
from stochopt.lab.analysis.summary import TaskKey, cautions, number
from stochopt.lab.plan.experiment import Experiment

ENOUGH_FOR_FRIEDMAN = 11
"""On fewer functions, its chi-squared p is only a rough one."""
MOST_LISTED = 6
SMALL_ERRORS = (
    "Where two contenders always succeed, their errors may only show which stops later. "
    "Their costs then say more."
)


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'s' * (amount != 1)}"


def task_name(task: TaskKey) -> str:
    return f"{task[0]}, d = {task[1]}"


def joined(texts: Iterable[str], word: str = "and") -> str:
    *others, last = dict.fromkeys(texts)
    return f" {word} ".join(filter(None, [", ".join(others), last]))


def _noun(standings: Standings) -> str:
    """What is ranked on: a function in two dimensions counts twice."""
    tasks = standings.experiment.tasks
    return "function" if len({name for name, _ in tasks}) == len(tasks) else "problem"


def budgets(with_dims: set[tuple[int, int]]) -> str:
    """Such as "5,000" or "20,000·d", from each budget with its dimension."""
    own, per_dim = sorted({budget for budget, _ in with_dims}), {b / dim for b, dim in with_dims}
    if len(own) > 1 and len(per_dim) == 1:
        return f"{per_dim.pop():,.0f}·d"
    return joined((f"{each:,}" for each in own), "or")


def set_up(experiment: Experiment) -> str:
    tasks, cells = experiment.tasks, experiment.cells.values()
    budget = budgets({(cell.budget, cell.key[2]) for cell in cells})
    dims = joined(str(dim) for dim in sorted(dim for _, dim in tasks))
    parts = [
        f"{count(len(experiment.entrants), 'contender')} made {count(experiment.runs, 'run')} each "
        f"on {count(len({name for name, _ in tasks}), 'function')}, at d = {dims}.",
        f"A run had a budget of {budget} evaluations.",
    ]
    if any(cell.tol is not None or cell.contender.tol for cell in cells):
        tol = "" if experiment.tol in (AUTO, None) else f" (tol = {as_text(experiment.tol)})"
        parts.append(f"A method with a convergence test could stop sooner{tol}.")
    for suite in {task.kind.name: task.kind.suite for task in tasks.values()}.values():
        if suite:
            parts.append(
                f"On {suite.name}, a run ended at an error of {number(suite.targets[-1])}, which "
                "counts as 0."
            )
    if experiment.shift and any(task.shift(1) for task in tasks.values()):
        parts.append("Each run had its own optimum, on the functions that can be shifted.")
    for key, value in experiment.common.items():
        parts.append(f"The functions that can take it had {key} = {as_text(value)}.")
    if nears := sorted(p.near for p in experiment.problems.values() if p.score.optimum is not None):
        parts.append(
            f"A run succeeded if its error fell below {joined(map(number, nears), 'or')}"
            + ", depending on the function" * (nears[0] != nears[-1])
            + ", and it stopped by itself" * (experiment.success == "correct")
            + "."
        )
    parts.append(
        f"The experiment's seed was {experiment.seed}, and different contenders met the same "
        f"seeds. The runs are stochopt's, and the tests are those of SciPy {scipy.__version__}."
    )
    return " ".join(parts)


def labels(experiment: Experiment) -> str:
    """What each label stands for."""
    meant = {each.label: replace(each, label="").text for each in experiment.contenders}
    meant |= {task.label: task.description for task in experiment.functions}
    told = [
        f"“{label}” is {text}" for label, text in meant.items() if label.lower() not in ("", text)
    ]
    return f"{'; '.join(told)}." * bool(told)


def needs(experiment: Experiment) -> str:
    """Why a link cannot repeat the experiment, if it cannot."""
    own = [each.name for each in experiment.contenders if each.is_own]
    own += [task.name for task in experiment.functions if task.is_own]
    if not own:
        return ""
    names = joined(f"“{name}”" for name in own)
    return (
        f"No link can carry the code or the file behind {names}. With those, "
        "the same call or command repeats the experiment."
    )


def measure(standings: Standings) -> str:
    """What the table's figures are. A row that has no final error names its own."""
    first, *others = {problem.score.name for problem in standings.experiment.problems.values()}
    return "final result" if others else first


def medians(standings: Standings, best: str = "in bold") -> str:
    return (
        f"The median {measure(standings)}{f', with the best {best}' * (len(standings.names) > 1)}."
    )


def signs(standings: Standings) -> str:
    """What +, ≈ and − mean; nothing if there are none."""
    if not standings.marks:
        return ""
    text = (
        f"+ is better than {standings.against}, − is worse, and ≈ is no significant difference "
        "(Mann–Whitney at 5%, with Holm's correction over the table)."
    )
    runs = max(len(sample.rows) for sample in standings.samples)
    clearest, _ = statistics.rank_test(range(runs), range(runs, 2 * runs))
    marked = any(mark.corrected < ALPHA for mark in standings.marks.values())
    if clearest * len(standings.marks) >= ALPHA and not marked:
        text += f" With {count(runs, 'run')} that says little: make more."
    return text


def ranking(standings: Standings) -> list[str]:
    """Friedman's test, and then the pairs."""
    ranks, noun = standings.mean_ranks, _noun(standings)
    if len(standings.ranked_names) < 2:
        return []
    ranked = len(standings.ranked_tasks)
    on = count(ranked, noun)
    if (p := standings.friedman_p) is None:
        found = [
            f"Friedman's test takes at least {FEWEST_FOR_FRIEDMAN} contenders on "
            f"{FEWEST_FOR_FRIEDMAN} {noun}s, not {len(standings.ranked_names)} on {ranked}."
        ]
    else:
        best = [name for name, rank in ranks.items() if rank == min(ranks.values())]
        beyond = "is more than chance" if p < ALPHA else "may be chance"
        found = [
            f"The best mean rank, {min(ranks.values()):.2f}, goes to {joined(best)}. The spread "
            f"of the ranks {beyond} (Friedman's test, p = {number(p)}"
            + f"; on only {on}, that p is rough" * (ranked < ENOUGH_FOR_FRIEDMAN)
            + ")."
        ]
    if not (pairs := standings.pairs):
        return [
            *found,
            f"There are too few {noun}s to call one contender better than another in general: "
            f"that takes at least {standings.fewest_for_pairs}.",
        ]
    clear = sum(pair.corrected < ALPHA for pair in pairs)
    return [
        *found,
        f"Over the {on}, the difference is significant in {clear:,} of {count(len(pairs), 'pair')} "
        "(Wilcoxon's signed-rank test on the medians, with Holm's correction).",
    ]


def omissions(standings: Standings) -> list[str]:
    """Whatever is missing from the figures, or casts doubt on them."""
    experiment, found = standings.experiment, []
    planned = experiment.runs * len(experiment.cells)
    if lacking := planned - sum(len(sample.rows) for sample in standings.samples):
        found.append(
            f"Of the {planned:,} runs, {lacking:,} {'is' if lacking == 1 else 'are'} missing. "
            "The figures are of the runs that there are."
        )
    if absent := [name for name in standings.names if name not in standings.ranked_names]:
        found.append(f"Left out of the ranks, for lack of any run: {listed(absent, MOST_LISTED)}.")
    if left := [task for task in experiment.tasks if task not in standings.ranked_tasks]:
        names = listed([f"{name} (d = {dim})" for name, dim in left], MOST_LISTED, 80)
        found.append(f"Left out of the ranks, since a contender has no run there: {names}.")
    if void := sum(not isfinite(value) for each in standings.samples for value in each.finals):
        found.append(
            f"{count(void, 'run')} found no allowed point with a value. Such a run ranks last, "
            "and leaves its mean undefined."
        )
    return found + cautions(standings.groups)
