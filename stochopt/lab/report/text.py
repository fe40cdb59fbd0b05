"""The report for a terminal, and for a program."""

import shutil
import textwrap
from collections.abc import Iterable
from typing import Any

from tabulate import tabulate

from stochopt.lab.analysis.standings import SIGNS, Standings
from stochopt.lab.analysis.statistics import ALPHA
from stochopt.lab.analysis.summary import median
from stochopt.lab.analysis.targets import final_shares, reached
from stochopt.lab.analysis.verdicts import headlines, judge, judge_variants
from stochopt.lab.plan.link import to_link
from stochopt.lab.report import matrix, wording
from stochopt.lab.report.records import as_plain

WIDTH = 100
_NAME_WIDTH, _CELL_WIDTH = 24, 13


def as_text(standings: Standings) -> str:
    lines, names = matrix.lines(standings, matrix.with_exponent), standings.names
    rows: list[tuple[str, str, str, list[str]]] = []
    for (function, dim), measure, entries in lines:
        label = "\n".join(
            textwrap.wrap(f"{function} {f'({measure})' * bool(measure)}", _NAME_WIDTH)
        )
        solved = any(entry and entry.success for entry in entries)
        rows.append((label, str(dim), "median" + "\nsuccess" * solved, [*map(_cell, entries)]))
    for title, shown in matrix.footer(standings).items():
        rows.append((title, "", "", [each.text + "*" * each.best for each in shown]))
    # Further contenders go on in another table, since a terminal would fold the lines.
    room = shutil.get_terminal_size((200, 24)).columns - _NAME_WIDTH - _CELL_WIDTH
    tables = [
        tabulate(
            [(*lead, *cells[own]) for *lead, cells in rows],
            ["function", "d", "", *(textwrap.fill(name, _CELL_WIDTH) for name in names[own])],
            disable_numparse=True,
        )
        for own in matrix.shared_out(len(names), max(3, room // _CELL_WIDTH))
    ]
    legend = f"{wording.medians(standings, 'starred')} {wording.signs(standings)}"
    notes = [legend, *wording.omissions(standings), *_findings(standings)]
    parts = [*tables, "\n".join(textwrap.fill(note, WIDTH) for note in notes)]
    if shares := final_shares(reached(standings.samples)):
        parts.append(f"The share of targets reached\n{as_plain(shares)}")
    return "\n\n".join(parts)


def _cell(entry: matrix.Entry | None) -> str:
    if entry is None:
        return matrix.MISSING
    below = [entry.success, entry.short]
    first = f"{entry.median.text}{'*' * entry.median.best} {entry.sign}"
    return f"{first}\n{' '.join(filter(None, below))}".strip()


def _findings(standings: Standings) -> Iterable[str]:
    if len(standings.experiment.tasks) == 1:
        return [
            each.sentence for own in judge(standings.groups).values() for each in headlines(own)
        ]
    clear = [pair for pair in standings.pairs if pair.corrected < ALPHA]
    beaten = {
        name: [pair.behind for pair in clear if pair.ahead == name]
        for name in sorted(standings.mean_ranks, key=standings.mean_ranks.__getitem__)
    }
    return [
        *wording.ranking(standings),
        *(f"{name} is better than {', '.join(own)}." for name, own in beaten.items() if own),
        *(each.sentence for each in headlines(judge_variants(standings.groups))),
    ]


def as_data(standings: Standings) -> dict[str, Any]:
    cells = []
    for sample in standings.samples:
        mark = standings.marks.get((sample.name, sample.cell.key[1:]))
        cells.append(
            dict(zip(("contender", "function", "dim"), sample.cell.key, strict=True))
            | {"runs": len(sample.rows), "measure": sample.final_name}
            | dict(zip(("mean", "sd"), sample.moments, strict=True))
            | {"median": median(sample.finals)}
            | {"success_rate": sample.reliability if sample.rated else None}
            | (mark._asdict() if mark else dict.fromkeys(("sign", "p", "corrected")))
        )
    return {
        "mean_ranks": standings.mean_ranks,
        "friedman_p": standings.friedman_p,
        "pairs": [pair._asdict() for pair in standings.pairs],
        "against": standings.against,
        "totals": {
            name: dict(zip(SIGNS, standings.totals(name), strict=True))
            for name in standings.names
            if name != standings.against
        },
        "cells": cells,
        "notes": wording.omissions(standings),
        "link": to_link(standings.experiment),
    }
