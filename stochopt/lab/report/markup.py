"""The lab's tables, as HTML. Every text that a user typed is escaped here."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from stochopt.lab.analysis.charts import colour
from stochopt.lab.analysis.standings import Pair, Standings
from stochopt.lab.analysis.statistics import ALPHA
from stochopt.lab.analysis.summary import Sample, median, number, per_cent
from stochopt.lab.analysis.targets import Reached
from stochopt.lab.analysis.terms import TERMS, Term
from stochopt.lab.analysis.verdicts import Verdict
from stochopt.lab.report.matrix import MISSING, Entry, Line, Shown, entries, footer, lines
from stochopt.lab.run.runs import OUTCOMES

RULES = Path(__file__).with_name("tables.css").read_text(encoding="utf-8")
MOST_COLUMNS = 8
"""Any more contenders go down the side, unless the functions are more still."""
MOST_ROOMY = 6
MOST_PAIRS = 66


def swatch(place: int) -> str:
    paint = f"light-dark({colour(place, 'light')}, {colour(place, 'dark')})"
    return f'<span class="so-swatch" style="background: {paint}"></span>'


def table(
    head: Sequence[str],
    rows: Iterable[Sequence[str]],
    kind: str = "",
    terms: Mapping[str, Term] = TERMS,
) -> str:
    """The cells are HTML already. A row of one cell is a heading."""
    return _table([_heading(name, terms.get(name)) for name in head], rows, kind)


def _table(head: Sequence[str], rows: Iterable[Sequence[str]], kind: str) -> str:
    body = ""
    for row in rows:
        start = f'<td colspan="{len(head)}">' if len(row) == 1 else "<td>"
        body += f"<tr>{start}{'</td><td>'.join(row)}</td></tr>"
    inner = f"<thead><tr>{''.join(head)}</tr></thead><tbody>{body}</tbody>"
    columns = f'style="--so-columns: {len(head)}"'
    return f'<div class="so-table {kind}"><table {columns}>{inner}</table></div>'


def _heading(name: str, term: Term | None) -> str:
    """A symbol stands under its words."""
    if term is None:
        return f"<th>{escape(name)}</th>"
    symbol = f"<small>{escape(name)}</small>" * (name != term.words)
    return f'<th title="{escape(term.meaning)}"><span>{escape(term.words)}</span>{symbol}</th>'


def _spread(mean: str, spread: str | None) -> str:
    return f"{mean} <small>± {spread}</small>" if spread else mean


def _bold(shown: Shown) -> str:
    return f"<b>{shown.text}</b>" if shown.best else shown.text


def moments(entry: Entry) -> str:
    return _bold(entry.mean) + f' <span class="so-sd">± {entry.sd}</span>' * bool(entry.sd)


def success(entry: Entry) -> str:
    return f"{entry.success} succeed" * bool(entry.success)


def every_measure(entry: Entry) -> str:
    return "<br>".join(filter(None, [moments(entry), success(entry)]))


def summary(group: Sequence[Sample], coloured: bool = True, whole: bool = False) -> str:
    """Of one function. With `whole`, it has every measure of the course."""
    rows = [_measures(entry) for entry in entries(group)]
    columns = [name for name in rows[0] if whole or name not in _needless(group)]
    names = [coloured * swatch(sample.place) + escape(sample.name) for sample in group]
    cells = ([name, *map(row.__getitem__, columns)] for name, row in zip(names, rows, strict=True))
    score = Term(group[0].score.name, group[0].score.meaning)
    terms = TERMS | dict.fromkeys(("median", "mean ± SD", "best", "worst"), score)
    return table(["contender", *columns], cells, "so-summary", terms)


def _needless(group: Sequence[Sample]) -> list[str]:
    """The columns that few ask for, and those that would say nothing about these runs."""
    names = ["of R", *OUTCOMES, "1/Q"]
    if not any(sample.nfe_near for sample in group):
        names += ["nfe_near", "Q"]
    if all(min(sample.nfe) == sample.cell.budget for sample in group):
        names.append("nfe")
    return names


def _measures(entry: Entry) -> dict[str, str]:
    sample = entry.sample
    record: dict[str, Any] = sample.record

    def cost(name: str) -> str:
        mean, sd = (record[key] and round(record[key]) for key in (name, f"{name}_sd"))
        return _spread(number(mean), number(sd) if sd else None)

    finals = {"median": _bold(entry.median), "mean ± SD": _spread(_bold(entry.mean), entry.sd)}
    runs: dict[str, str] = {
        name: number(record[name]) for name in ("infeasible", "runs") if name in record
    }
    if not sample.rated:
        ranked = sorted(sample.finals, key=lambda value: sample.sign * value)
        ends = {"best": number(ranked[0], 6), "worst": number(ranked[-1], 6)}
        return finals | ends | {"nfe": cost("nfe")} | runs
    delta = record["R_delta"]
    return {
        **finals,
        "R ± Δ": _spread(per_cent(sample.reliability), f"{delta:.0f}" if delta else None),
        "of R": f"{record['R_low']:.0f}–{record['R_high']:.0f}%",
        "nfe_near": cost("nfe_near"),
        "nfe": cost("nfe"),
        "Q": number(record["Q"]),
        "1/Q": number(record["Q_inv"], 2),
        **{outcome: number(record[outcome]) for outcome in OUTCOMES},
        **runs,
    }


def matrix(standings: Standings, below: Callable[[Entry], str], marked: bool = True) -> str:
    """The median of every contender on every function. `marked` adds the signs and the ranks."""

    def cell(entry: Entry) -> str:
        sign = f'<i class="so-sign">{entry.sign}</i>' * marked
        more = ", ".join(filter(None, [below(entry), entry.short * marked]))
        return f"{_bold(entry.median)} {sign}" + f"<br><small>{more}</small>" * bool(more)

    totals = footer(standings) if marked else {}
    last = [[title, *map(_bold, shown)] for title, shown in totals.items()]
    return _grid(standings, lines(standings), cell, last)


def successes(standings: Standings) -> str:
    def cell(entry: Entry) -> str:
        costs = entry.sample.nfe_near
        cost = f" <small>in {number(round(median(costs)))}</small>" if costs else ""
        return f"{entry.success}{cost}"

    solved = [line for line in lines(standings) if any(e and e.success for e in line.entries)]
    return _grid(standings, solved, cell, [])


def _grid(
    standings: Standings, shown: list[Line], cell: Callable[[Entry], str], last: list[list[str]]
) -> str:
    coloured = not standings.experiment.sweeps
    names = [coloured * swatch(k) + escape(name) for k, name in enumerate(standings.names)]
    rows: list[Sequence[str]] = [["", *names]]
    for (function, dim), measure, own in shown:
        unsolved = "no successes" * (not measure and any(e and not e.success for e in own))
        about = ", ".join(filter(None, [f"d&nbsp;=&nbsp;{dim}", measure, unsolved]))
        cells = (cell(entry) if entry else f"<small>{MISSING}</small>" for entry in own)
        rows.append([f"{escape(function)} <small>{about}</small>", *cells])
    rows += last
    if len(names) > max(MOST_COLUMNS, len(shown)):
        rows = list(zip(*rows, strict=True))
    head = [f"<th>{text}</th>" if text else "<td></td>" for text in rows[0]]
    return _table(head, rows[1:], "so-matrix" + " so-crowded" * (len(head) > MOST_ROOMY))


def sentence(verdict: Verdict) -> str:
    return verdict.template.format(*(f"<b>{escape(name)}</b>" for name in verdict.names))


def finding(text: str, differ: bool) -> str:
    item = f'<li data-finding="{"differ" if differ else "alike"}">{escape(text)}</li>'
    return f'<ul class="so-findings">{item}</ul>'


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
    return table(["verdict", "test", "p", "corrected p"], rows, "so-tests")


def pairs(found: Sequence[Pair]) -> str:
    def row(pair: Pair) -> list[str]:
        ahead, behind = (f"<b>{escape(name)}</b>" for name in pair[:2])
        verdict = f"{ahead} is better than {behind}."
        if pair.corrected >= ALPHA:
            verdict = (
                f"{escape(pair.ahead)} against {escape(pair.behind)}: no significant difference."
            )
        record = "/".join(map(str, pair.record))
        return [verdict, record, number(pair.p, 2), number(pair.corrected, 2)]

    head = ["verdict", "won/level/lost", "p", "corrected p"]
    return (
        table(head, map(row, found[:MOST_PAIRS]), "so-pairs")
        + (f"<p>These are the clearest of {len(found):,} pairs.</p>" * (len(found) > MOST_PAIRS))
        if found
        else ""
    )


def shares(rows: Sequence[Reached]) -> str:
    """Of a suite's targets. The rows are all of one dimension."""
    names = dict.fromkeys(row.contender for row in rows)
    groups = {row.group: dict.fromkeys(names, "") for row in rows}
    for row in rows:
        best = max(other.shares[-1] for other in rows if other.group == row.group)
        text = f"{row.shares[-1]:.0%}"
        groups[row.group][row.contender] = _bold(Shown(text, text == f"{best:.0%}"))
    body = (
        [swatch(place) + escape(name), *(texts[name] for texts in groups.values())]
        for place, name in enumerate(names)
    )
    return table(["At the end of the budget", *groups], body, "so-shares")
