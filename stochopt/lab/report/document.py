"""The report as one HTML file, which needs no server and no network."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from html import escape
from pathlib import Path

from plotly.io.json import to_json_plotly

from stochopt.engine.checks import listed
from stochopt.lab.analysis import charts
from stochopt.lab.analysis.charts import Figure
from stochopt.lab.analysis.standings import Standings
from stochopt.lab.analysis.summary import number
from stochopt.lab.analysis.sweeps import sweep_figures
from stochopt.lab.analysis.targets import ALL, reached, target_figure
from stochopt.lab.analysis.verdicts import judge_variants
from stochopt.lab.plan.document import to_toml
from stochopt.lab.plan.experiment import Experiment
from stochopt.lab.plan.link import to_link
from stochopt.lab.report import markup, wording
from stochopt.replay.export.bundle import bundle
from stochopt.replay.export.page import in_script, packed_plotly

LOCAL_APP = "http://127.0.0.1:8501/"
"""Where the command `stochopt` opens the app."""
MOST_IN_CHARTS = 12
"""There are no more colours."""
MOST_VARIANT_TESTS = 60


def as_html(standings: Standings, app: str = LOCAL_APP) -> str:
    """`app` is the address of the server to which the report's link leads."""
    figures: list[Figure] = []
    body = "\n".join(_sections(standings, app, figures))
    title = escape(_title(standings.experiment))
    rules = Path(__file__).with_name("document.css").read_text(encoding="utf-8")
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{markup.RULES}{rules}</style>
</head>
<body>
<main>
<h1>{title}</h1>
{body}
</main>
<script type="application/json" id="figures">{in_script(to_json_plotly(figures))}</script>
<script type="text/plain" id="plotly">{packed_plotly()}</script>
<script>{bundle("lab/report/document.js")};</script>
</body>
</html>
"""


def _title(experiment: Experiment) -> str:
    contenders = wording.count(len(experiment.entrants), "contender")
    functions = wording.count(len({name for name, _ in experiment.tasks}), "function")
    return f"A comparison of {contenders} on {functions}"


def _paragraph(*sentences: str, kind: str = "") -> str:
    return f'<p class="{kind}">{escape(" ".join(sentences))}</p>'


def _sections(standings: Standings, app: str, figures: list[Figure]) -> Iterator[str]:
    def drawn(own: list[Figure]) -> str:
        figures.extend(own)
        return f'<div class="charts">{"<figure></figure>" * len(own)}</div>'

    yield from _set_up(standings.experiment, app)
    yield f"<h2>{wording.measure(standings).capitalize()}</h2>"
    yield from (_paragraph(note, kind="caution") for note in wording.omissions(standings))
    yield markup.matrix(standings, markup.moments)
    legend = "Under it is the mean ± the standard deviation."
    yield _paragraph(wording.medians(standings), legend, wording.signs(standings), kind="legend")
    if any(sample.nfe_near for sample in standings.samples):
        yield _paragraph(wording.SMALL_ERRORS, kind="legend")
    if ranking := wording.ranking(standings):
        yield "<h2>Ranks</h2>"
        yield _paragraph("The contenders are ranked by their median in each row above.", *ranking)
        yield markup.pairs(standings.pairs)
    if variants := judge_variants(standings.groups):
        yield "<h2>One function under different settings</h2>"
        yield markup.tests(sorted(variants, key=lambda each: each.p)[:MOST_VARIANT_TESTS])
        if len(variants) > MOST_VARIANT_TESTS:
            yield _paragraph(f"These are the clearest of {len(variants):,} tests.", kind="legend")
    if any(sample.nfe_near for sample in standings.samples):
        yield "<h2>Success and its cost</h2>"
        yield markup.successes(standings)
        legend = (
            "The share of runs that succeeded, and their median number of evaluations to do so."
        )
        yield _paragraph(legend, kind="legend")
    shares = reached(standings.samples)
    for dim in sorted({row.dim for row in shares}):
        own = [row for row in shares if row.dim == dim]
        yield f"<h2>Targets reached at d = {dim}</h2>"
        yield markup.shares(own) + drawn([target_figure(own, ALL, "light", legend=True)])
    yield from _charts(standings, drawn)


def _set_up(experiment: Experiment, app: str) -> Iterator[str]:
    yield "<h2>Set-up</h2>"
    yield _paragraph(wording.set_up(experiment))
    if meanings := wording.labels(experiment):
        yield _paragraph(meanings)
    if needs := wording.needs(experiment):
        yield _paragraph(needs)
    else:
        link = f'<a href="{escape(app + to_link(experiment))}">This link</a>'
        command = "<code>stochopt experiment</code> does so from the file below, at any size"
        yield f"<p>{link} repeats the experiment in the lab, and {command}.</p>"
    toml = f"<pre>{escape(to_toml(experiment))}</pre>"
    yield f"<details><summary>The experiment as a file</summary>{toml}</details>"


def _charts(standings: Standings, drawn: Callable[[list[Figure]], str]) -> Iterator[str]:
    experiment, names, ranks = standings.experiment, standings.ranked_names, standings.mean_ranks
    shown = sorted(names, key=lambda name: ranks.get(name, 0))[:MOST_IN_CHARTS]
    yield "<h2>Convergence and spread</h2><noscript>The charts need JavaScript.</noscript>"
    floors = {charts.SMALLEST_ERROR * s.problem.near for s in standings.samples if s.rated}
    if floors:
        floor = wording.joined(map(number, sorted(floors)), "or")
        yield _paragraph(f"An error below {floor} is drawn at that value.", kind="legend")
    if len(shown) < len(names):
        best = listed(shown, width=80)
        yield _paragraph(f"Curves and boxes are drawn for the best mean ranks: {best}.")
    for task, whole in standings.groups.items():
        own = sweep_figures(experiment, whole, "light") if experiment.sweeps else []
        if group := [sample for sample in whole if sample.name in shown]:
            if len(names) > MOST_IN_CHARTS:  # the colours would repeat
                group = [replace(sample, place=shown.index(sample.name)) for sample in group]
            if any(row.curve for sample in group for row in sample.rows):
                own.append(charts.convergence(group, "light"))
            own.append(charts.final_boxes(group, "light"))
        yield f"<section><h3>{escape(wording.task_name(task))}</h3>{drawn(own)}</section>"
