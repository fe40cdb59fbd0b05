"""Runs a student's experiment again, in the lab's own workers and within its limits."""

from collections.abc import Callable

from stochopt.assignments.links import read_link
from stochopt.assignments.marks import Mark
from stochopt.assignments.student import personal
from stochopt.engine.checks import listed
from stochopt.lab.analysis.summary import Sample, median, number, samples
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link, to_query
from stochopt.lab.run import visitors

SECONDS = 300
"""Of computing, so that one hand-in does not hold up the marks for the lab's half hour."""
MOST_SHOWN = 40
HEADINGS = ("function", "contender", "successes", "evaluations to succeed", "median")


def run_again(
    assigned: Experiment, link: str, student: str, wanted: Callable[[], bool]
) -> Mark | None:
    """None if it was no longer wanted. Raises ValueError for a bad link."""
    given = read_link(link, assigned.shift)
    visitors.check_listed(experiment := personal(given, student))
    link, note = to_link(experiment), _differences(assigned, given, student)
    if refusal := visitors.refusal(experiment):
        raise ValueError(refusal)
    study = visitors.begin(experiment, visitors.known_rows(experiment))
    study.limits = visitors.LIMITS._replace(seconds=SECONDS)
    while not study.wait(0.5):
        if not (wanted() and study.running):
            study.cancel()
            return None
        study.keep_alive()
    if study.error:
        return Mark(None, study.error, link, note=note)
    found = [each for group in samples(experiment, study.rows).values() for each in group]
    rows = [*map(_numbers, found[:MOST_SHOWN])]
    told = (f"{name} on {on}: {', '.join(filter(None, (r, m)))}" for on, name, r, _, m in rows)
    rest = f" The lab has {len(found) - MOST_SHOWN:,} more rows." * (len(found) > MOST_SHOWN)
    return Mark(None, f"{' | '.join(told)}.{rest}", link, (HEADINGS, *rows), note)


def _numbers(sample: Sample) -> tuple[str, ...]:
    contender, function, dim = sample.cell.key
    successes = "{} of {}".format(*sample.tally) * sample.rated
    cost = number(round(sum(sample.nfe_near) / len(sample.nfe_near))) if sample.nfe_near else ""
    final = f"{sample.final_name} {number(median(sample.finals))}"
    return f"{function}{f', d = {dim}' * (dim != 2)}", contender, successes, cost, final


def _differences(assigned: Experiment, given: Experiment, student: str) -> str:
    ours, theirs = to_query(assigned), to_query(given)
    changed = [key for key in ours | theirs if key != "seed" and ours.get(key) != theirs.get(key)]
    notes = [f"The link changes {listed(changed)}."] * bool(changed)
    if given.seed != personal(given, student).seed:
        notes.append("The link had another seed; these runs have the student's own.")
    return " ".join(notes)
