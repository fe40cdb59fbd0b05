"""Results and summaries on their way out, and back in."""

import csv
import io
import re
import unicodedata
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stochopt.lab.analysis.summary import samples
from stochopt.lab.plan.document import from_toml
from stochopt.lab.report import records as report
from stochopt.lab.run.journal import Journal
from stochopt.lab.run.results import from_csv, to_csv
from tests.support.lab import experiment, rows_of

PLANNED = experiment(
    "functions=sphere&functions=-x^2 %2B π y&functions=sqrt(-1-x^2)&runs=3&evals=1500"
    "&contender=de population=8 label='=Žluťoučký|<b>_1'"
)
ROWS = rows_of(PLANNED)
TEXT = to_csv(PLANNED, ROWS)


def resaved(delimiter, encoding, number=str, order=list):
    def cell(text):
        return number(text) if re.fullmatch(r"-?[\d.]+(e-\d+)?", text) else text

    header, *rows = csv.reader(io.StringIO(TEXT))
    out = io.StringIO()
    padded = (row + [""] * (len(header) - len(row)) for row in [header, *order(rows)])
    csv.writer(out, delimiter=delimiter).writerows(map(cell, row) for row in padded)
    return out.getvalue().encode(encoding, errors="replace")


def czech(text):
    return f"{int(text):,}".replace(",", "\xa0") if text.isdigit() else text.replace(".", ",")


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        unicodedata.normalize("NFD", TEXT).encode(),
        resaved(",", "utf-8-sig"),
        resaved(";", "cp1250", czech),
        resaved(";", "cp1252", lambda text: text.replace(".", ",").upper()),
        resaved("\t", "utf-16", order=reversed),
        resaved(",", "utf-8", lambda text: f"{int(text):,}" if text.isdigit() else text),
    ],
    ids=["as written", "NFD", "BOM", "Czech", "German", "sorted", "thousands"],
)
def test_results_come_back_from_a_spreadsheet(data):
    planned, rows = from_csv(data)
    assert planned == PLANNED
    assert to_csv(planned, rows) == TEXT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a file of results"),
        (TEXT.replace("outcome", "end"), "lack the column outcome"),
        (re.sub("#.*\n", "", TEXT), "names the experiment"),
        (TEXT.replace(",correct,", ",fine,"), "Line 3: 'fine' is not an outcome"),
        (TEXT.replace(",sphere,", ",beale,"), "Line 3: .* not part of the experiment"),
        (TEXT.replace(",1000002,", ",2000002,"), "Line 4: the seed"),
        (TEXT + to_csv(replace(PLANNED, tol=0.1), []), "two different experiments"),
    ],
    ids=range(7),
)
def test_a_bad_file_names_its_fault(text, message):
    with pytest.raises(ValueError, match=message):
        from_csv(text.encode())


@given(st.integers(0, len(TEXT)), st.integers(0, 20), st.text(',;"\n.-0e[]inf', max_size=3))
def test_a_damaged_file_is_read_or_refused(start, length, filling):
    with suppress(ValueError):
        planned, rows = from_csv((TEXT[:start] + filling + TEXT[start + length :]).encode())
        assert {row.cell for row in rows} <= set(planned.cells)


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("function", ["|x|%2B|y|%2B|x-y|", "x^2 constraints=x>1;y>1;x<4"])
def test_signs_in_a_formula_are_not_taken_for_the_separator(function, separator):
    planned = experiment(f"functions={function}&contender=de&runs=3&evals=30")
    out, rows = io.StringIO(), rows_of(planned)
    csv.writer(out, delimiter=separator).writerows(csv.reader(io.StringIO(to_csv(planned, rows))))
    assert from_csv(out.getvalue().encode()) == (planned, rows)


def test_text_stays_text():
    everything = [sample for group in samples(PLANNED, ROWS).values() for sample in group]
    for text in (TEXT, report.summary_csv(everything)):
        row = next(row for row in csv.reader(io.StringIO(text)) if "π" in "".join(row))
        assert row[:2] == ["'=Žluťoučký|<b>_1", "'-x^2 + π y"]
    records = report.readable(everything)
    markdown, latex = (" ".join(f(records).split()) for f in (report.as_markdown, report.as_latex))
    assert r"| =Žluťoučký\|\<b\>\_1 | sphere | 2 | 3 | 100 ± 0 |" in markdown
    assert r"$|$\ensuremath{<}b\ensuremath{>}\_1 & -x{\textasciicircum}2 + \ensuremath" in latex


def test_a_file_cut_off_anywhere_is_completed(tmp_path):
    path, whole = tmp_path / "results.csv", TEXT.encode()
    first_row = whole.index(b"\n'=") + 1
    for end in (0, *range(first_row, len(whole), 131)):
        path.write_bytes(whole[:end])
        with Journal(path, PLANNED) as journal:
            assert len(journal.rows) == whole[first_row:end].count(b"\n")
            journal.add(reversed(ROWS[len(journal.rows) :]))
        assert path.read_bytes() == whole
    path.write_bytes(whole[:-1])  # as some editors save it
    with Journal(path, PLANNED) as journal:
        assert len(journal.rows) == len(ROWS)
    assert [file.name for file in tmp_path.iterdir()] == ["results.csv"]


@pytest.mark.parametrize("text", [to_csv(replace(PLANNED, max_evals=2000), ROWS), "My thesis"])
def test_another_file_is_left_alone(tmp_path, text):
    path = tmp_path / "results.csv"
    path.write_bytes(text.encode())
    with pytest.raises(ValueError, match=r"different experiment|cannot be"), Journal(path, PLANNED):
        pass
    assert path.read_bytes() == text.encode()


def test_more_runs_continue_a_file_but_two_writers_do_not_share_it(tmp_path):
    path = tmp_path / "results.csv"
    path.write_bytes(TEXT.encode())
    with Journal(path, replace(PLANNED, runs=9)) as journal:
        assert len(journal.rows) == len(ROWS)
        with pytest.raises(ValueError, match="is writing"), Journal(path, PLANNED):
            pass


def test_an_experiment_in_a_code_page_gets_a_note():
    text = """functions = ["sphere"]\ncontenders = ["de label=Žďár"]"""
    with pytest.warns(UserWarning, match="Read as Windows-1250"):
        assert from_toml(text.encode("cp1250")) == from_toml(text.encode())
