"""The marks and the written answers, as HTML. Everything that a student wrote is escaped here."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import Path

from stochopt.assignments.marks import Entry
from stochopt.lab.report.markup import table

STYLE = f"<style>{Path(__file__).with_name('marking.css').read_text(encoding='utf-8')}</style>"
_VERDICTS = {True: "✓ Passed", False: "✗ Not passed", None: "For you to judge"}


def marks(entries: Sequence[Entry]) -> str:
    rows: list[list[str]] = []
    for group in _groups(entries):
        rows += [[_heading(group)], *map(_row, group)]
    return table(["Student", "Mark", "Detail", ""], rows, "so-marks", {})


def answers(entries: Sequence[Entry]) -> str:
    written = [entry for entry in entries if entry.answer or entry.kind == "experiment"]
    parts = (
        f"<h2>{_title(group[0])}</h2>{''.join(map(_card, group))}" for group in _groups(written)
    )
    return (
        f'<div class="so-answers">{"".join(parts) or "<p>No one has written an answer.</p>"}</div>'
    )


def _groups(entries: Sequence[Entry]) -> Iterator[list[Entry]]:
    return (list(group) for _, group in groupby(entries, lambda entry: entry.name))


def _title(entry: Entry) -> str:
    text = escape(entry.assignment.text) if entry.assignment else ""
    return f"<b>{escape(entry.name) or 'Other files'}</b> <small>{text}</small>"


def _heading(group: list[Entry]) -> str:
    known = next((entry for entry in group if entry.assignment), group[0])
    passed = sum(bool(entry.mark and entry.mark.passed) for entry in group)
    counted = f"{passed} of {len(group)} passed" * (known.kind in ("tune", "exercise"))
    return f"<div><span>{_title(known)}</span><span>{counted}</span></div>"


def _who(entry: Entry) -> str:
    file = escape(entry.file)
    return f'<bdi>{escape(entry.student)}</bdi><small title="{file}">{file}</small>'


def _row(entry: Entry) -> list[str]:
    if not (mark := entry.mark):
        return [_who(entry), "<small>Waiting…</small>", _remarks(entry), ""]
    verdict = f'<span data-passed="{str(mark.passed).lower()}">{_VERDICTS[mark.passed]}</span>'
    detail = "Its numbers are under Written answers." if mark.numbers else escape(mark.detail)
    return [_who(entry), verdict, detail + _remarks(entry), _link(entry)]


def _remarks(entry: Entry) -> str:
    return "".join(f"<em>{escape(remark)}</em>" for remark in entry.remarks)


def _link(entry: Entry) -> str:
    link = entry.mark and entry.mark.link
    return f'<a href="{escape(link)}" target="_blank">Open</a>' if link else ""


def _card(entry: Entry) -> str:
    if (mark := entry.mark) and mark.numbers:
        head, *rows = mark.numbers
        beside = table(head, ([*map(escape, row)] for row in rows), terms={})
    else:
        beside = escape(mark.detail) if mark else "<small>Waiting…</small>"
    answer = escape(entry.answer) or "<small>No answer.</small>"
    words = f"<header>{_who(entry)}{_link(entry)}</header><p>{answer}</p>{_remarks(entry)}"
    return f"<article><div>{words}</div><div>{beside}</div></article>"
