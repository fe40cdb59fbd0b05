"""The lab's tables, as HTML. Every text that a user typed is escaped here."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from stochopt.lab.analysis.charts import colour, outcome_colour
from stochopt.lab.analysis.summary import Sample, number
from stochopt.lab.analysis.verdicts import Verdict
from stochopt.lab.run.runs import OUTCOMES, UNRATED, Row

_COLOURS = "".join(
    f"--so-{name}: light-dark({outcome_colour(name, 'light')}, {outcome_colour(name, 'dark')});"
    for name in (*OUTCOMES, UNRATED)
)
_RULES = Path(__file__).with_name("lab.css").read_text(encoding="utf-8")
STYLE = f"<style>.stApp {{{_COLOURS}}} {_RULES}</style>"
MEANINGS = {
    "R ± Δ": "Reliability: the share of successful runs, with Tvrdík's 95% margin",
    "interval": "The exact 95% interval of R, which holds near 0% and 100% too",
    "correct": "Came near the optimum, and stopped by itself",
    "slow": "Came near the optimum, but used the whole budget",
    "premature": "Stopped by itself, away from the optimum",
    "failed": "Used the whole budget, and never came near",
    "nfe": "Evaluations of a run: mean ± standard deviation",
    "nfe_near": "Evaluations until a successful run came near: mean ± standard deviation",
    "Q": "nfe / R: evaluations per success",
    "1/Q": "R / nfe: successes per evaluation",
}


def swatch(place: int) -> str:
    paint = f"light-dark({colour(place, 'light')}, {colour(place, 'dark')})"
    return f'<span class="so-swatch" style="background: {paint}"></span>'


def table(
    head: Sequence[str],
    rows: Iterable[Sequence[str]],
    kind: str = "",
    meanings: Mapping[str, str] = MEANINGS,
) -> str:
    """The cells are HTML already. A row of one cell is a heading."""
    titles = "".join(f'<th title="{meanings.get(name, "")}">{escape(name)}</th>' for name in head)
    body = ""
    for row in rows:
        start = f'<td colspan="{len(head)}">' if len(row) == 1 else "<td>"
        body += f"<tr>{start}{'</td><td>'.join(row)}</td></tr>"
    inner = f"<thead><tr>{titles}</tr></thead><tbody>{body}</tbody>"
    return f'<div class="so-table {kind}"><table>{inner}</table></div>'


def _spread(mean: str, spread: str | None) -> str:
    return f"{mean} <small>± {spread}</small>" if spread else mean


def summary(group: Sequence[Sample], coloured: bool = True) -> str:
    rows = [_measures(sample) for sample in group]
    names = [coloured * swatch(sample.place) + escape(sample.name) for sample in group]
    cells = ([name, *row.values()] for name, row in zip(names, rows, strict=True))
    score = group[0].problem.score
    meanings = MEANINGS | ({score.name: score.meaning} if score else {})
    return table(["contender", *rows[0]], cells, "so-summary", meanings)


def _measures(sample: Sample) -> dict[str, str]:
    record: dict[str, Any] = sample.record

    def moments(name: str) -> str:
        mean, sd = record[name], record[f"{name}_sd"]
        if name in ("nfe", "nfe_near"):
            mean, sd = (None if value is None else round(value) for value in (mean, sd))
        return _spread(number(mean), None if sd is None else number(sd))

    runs = {"runs": number(record["runs"])}
    if score := sample.problem.score:
        return runs | {score.name: moments(score.entry), "nfe": moments("nfe")}
    if not sample.rated:
        best, *_, worst = sorted(sample.finals * 2, key=lambda value: sample.sign * value)
        values = {"best f": best, "median f": record["f_median"], "worst f": worst}
        return runs | {n: number(v, 6) for n, v in values.items()} | {"nfe": moments("nfe")}
    delta = record["R_delta"]
    return runs | {
        "R ± Δ": _spread(f"<b>{record['R']:.0f}%</b>", None if delta is None else f"{delta:.0f}"),
        "interval": f"{record['R_low']:.0f}–{record['R_high']:.0f}%",
        **{outcome: number(record[outcome]) for outcome in OUTCOMES},
        "nfe": moments("nfe"),
        "nfe_near": moments("nfe_near"),
        "Q": number(record["Q"]),
        "1/Q": number(record["Q_inv"], 2),
    }


def sentence(verdict: Verdict) -> str:
    names = (f"<b>{escape(each.name)}</b>" for each in (verdict.ahead, verdict.behind))
    return verdict.template.format(*names)


def findings(verdicts: Iterable[Verdict]) -> str:
    items = (f'<li data-finding="{each.finding}">{sentence(each)}</li>' for each in verdicts)
    return f'<ul class="so-findings">{"".join(items)}</ul>'


def tests(verdicts: Iterable[Verdict]) -> str:
    rows = (
        [
            sentence(each),
            "Fisher" if each.measure == "reliability" else "Mann–Whitney",
            number(each.p, 2),
            number(each.corrected, 2),
        ]
        for each in verdicts
    )
    return table(["verdict", "test", "p", "corrected"], rows, "so-tests")


def tiles(sample: Sample, rows: Sequence[Row], links: Sequence[str] | None) -> str:
    """A numbered tile for each run, in the colour of its outcome."""
    items = []
    for place, row in enumerate(rows):
        about = (
            f"Run {row.run}: {row.outcome}, f = {number(row.fun)} after {row.nfev:,} evaluations"
        )
        look = f'title="{about}" aria-label="{about}" data-outcome="{row.outcome}"'
        look += f' style="--so-outcome: var(--so-{row.outcome})"'
        target = f'href="{escape(links[place])}" target="_blank"' if links else ""
        items.append(f"<a {target} {look}>{row.run}</a>")
    return f'<div class="so-runs"><p>{escape(sample.name)}</p>{"".join(items)}</div>'
