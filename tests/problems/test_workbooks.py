"""The sheets, merged cells and formulas of workbooks."""

import datetime
import io
import re
import zipfile

import pytest

from stochopt.problems.fitting.data import read_data
from tests.support.tables import column, saved, workbook


def test_a_workbook_skips_hidden_sheets_and_covers():
    book = workbook(["x", "y"], [1, 9], [2, 9])
    book.create_sheet("Cover").append(["About these data"])
    sheet = book.create_sheet("Data")
    for row in (["x", "y"], [], [datetime.time(8), 1.125], [datetime.time(9), 990]):
        sheet.append(row)
    book.active, book.worksheets[0].sheet_state = 1, "hidden"
    data = read_data(saved(book))
    assert [data.column(name).tolist() for name in "xy"] == [[0, 3600], [1.125, 990]]
    assert data.reading.summary[0].startswith("Read lines 3-4: x, y; sheet 'Data'")
    assert column(saved(book), "y", sheet="Sheet") == [9, 9]


def test_merged_cells_hold_for_their_rows():
    book = workbook(["Run 1"], ["x", "y"], [1, 2], [None, 3], [2, 4], [None, 5])
    for cells in ("A1:B1", "A3:A4", "A5:A6"):
        book.active.merge_cells(cells)
    assert column(saved(book), "x") == [1, 1, 2, 2]


def test_an_open_document_with_merged_cells():
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    def number(value, more=""):
        return f'<table:table-cell office:value-type="float" office:value="{value}"{more}/>'

    rows = row(number(1, ' table:number-rows-spanned="2"'), number(2))
    rows += row("<table:covered-table-cell/>", number(3)) + row(number(4), number(5))
    space = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0"'.format
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="A">{rows}</table:table>'
        archive.writestr("content.xml", f"<a {space('table')} {space('office')}>{table}</a>")
    assert column(file.getvalue(), "x") == [1, 1, 4]


def with_values(*stored):
    """Formulas as a program writes them: to be computed on opening, and with these values."""
    book = workbook(["x", "y"], *([k, f"=A{k + 2}*2"] for k in range(len(stored))))
    source, values = zipfile.ZipFile(io.BytesIO(saved(book))), iter(stored)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
        for name in source.namelist():
            xml = re.sub(
                rb"<v ?/>|<v></v>", lambda _: b"<v>%d</v>" % next(values), source.read(name)
            )
            target.writestr(name, xml)
    return file.getvalue()


def test_a_formula_counts_by_its_stored_value_unless_all_are_0():
    assert column(with_values(0, 2, 4), "y") == [0, 2, 4]
    assert column(with_values(0, 0, 0), "x") == [0, 1, 2]
    with pytest.raises(ValueError, match="Line 2 has a formula with no stored value"):
        column(with_values(0, 0, 0), "y")
