"""A table gives the same rows and numbers however it was saved, or one question."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import stochopt
from stochopt.problems.bits.items import as_setting, items_named, read_items
from stochopt.problems.fitting.data import from_frame, read_data
from stochopt.problems.graphs.kind import GRAPH
from stochopt.problems.graphs.kind import as_setting as graph_setting
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.tables.choices import Choices, Question
from stochopt.problems.tables.files import MAX_BYTES, decode
from stochopt.problems.tables.sheet import read_sheet

CLEAN = "name,x,y\nPlzeň,1.5,-2\nŽďár,1234.25,4\n"
LABELLED = "tube,x,y\nA,10,15.2\nB,20,19.8\nC,30,25.1\nD,40,30.2\nE,50,34.9\n"


def column(source, name, **choices):
    return read_data(source, ("x", "y"), choices=Choices.of(choices)).column(name).tolist()


def answers(source, name="y"):
    """The column under each answer to the question that it raises."""
    with pytest.raises(Question) as asked:
        column(source, name)
    question = asked.value
    assert f"{question.argument}=" in str(question)
    return [column(source, name, **{question.argument: value}) for value in question.answers]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250"]
)
def test_encodings(encoding):
    text, notes = decode(CLEAN.encode(encoding))
    assert (text, bool(notes)) == (CLEAN, encoding == "cp1250")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("miasto;x;y\nŁódź;1;2\nGdańsk;3;4\n", "cp1250"),
        ("město;šířka;délka\nDěčín;50,8;14,2\nŘíčany;50,0;14,7\n", "cp1250"),
        ("name,x,y\nÅrhus,1,2\nKøbenhavn,3,4\nOdense,5,6\n", "cp1252"),
        ("name,x,y\nÅrhus,1,2\nOslo,3,4\n", "cp1252"),
        ("Århus 1 2\nMalmö 3 4\nKöln 5 6", "cp1252"),
    ],
)
def test_code_pages(text, encoding):
    assert decode(text.encode(encoding))[0] == text
    assert decode("Москва".encode("cp1251"), "cp1251") == ("Москва", ())


@pytest.mark.parametrize(
    "text",
    [
        "name;x;y\r\nPlzeň;1,5;-2\r\nŽďár;1234,25;4\r\n",
        "Towns, 2024\n\nname\tx\ty\nPlzeň\t1,5\t−2\n\t\t\nŽďár\t1\xa0234,25\t4",
        "sep=;\nname;x;y;;\nPlzeň;1,5;-2;;\nŽďár;1.234,25;4;;\n",
        'name,x,y\r"Plzeň","1,5",-2\r"Žďár","1234,25",4\r',
        'name, x, y\nPlzeň, 1.5, -2\nŽďár, "1,234.25", 4e0\n',
        " name x y\n  Plzeň   1,5  -2\n  Žďár 1234,25   4 \n",
        "name,x,y\n,-,-\nA,1.5,-2\nB,1234.25,4",
        "t;x;y\n8:00:00;1,50;-2\n8:15:00;1\xa0234,25;4",
        "x y\n1,5 -2\n1234,25 4,0",
        'name,x,y\n"a;b",1.5,-2\n"c;d",1234.25,4',
        "name;x;y\nPlzeň, CZ;1.5;-2\nŽďár, CZ;1234.25;4",
        '"x" "y" "group"\n"1" 1.5 -2 "fed"\n"2" 1234.25 4 "fed"',
        "x\ty\nMazda RX4\t1.5\t-2\nValiant\t1234.25\t4",
        "id,x,y\n#1,1.5,-2\n# a remark\n#2,1234.25,4",
        "id,x,y\n#red,1.5,-2\n#blue,1234.25,4",
        "x,y\n1.5,-2\n#7,7\n1234.25,4",
    ],
)
def test_the_same_numbers(text):
    assert (column(text, "x"), column(text, "y")) == ([1.5, 1234.25], [-2, 4])


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        ("1\t1,234|2\t2,5", [1.234, 2.5]),
        ("1\t1,234|2\t2.5", [1234, 2.5]),
        ("1;1.234|2;1.000,5", [1234, 1000.5]),
        ("0,5;1,234|2;2", [1.234, 2]),
        ("0.5\t1.480|2\t2.993", [1.48, 2.993]),
        ("1 1.480|2 2.993", [1.48, 2.993]),
        ("1,1.125|2,2.250", [1.125, 2.25]),
        ("1,100|2,95.123", [100, 95.123]),
        ("0,5;990|1,5;1.510", [990, 1510]),
        ('0.5,990|1.5,"1,510"', [990, 1510]),
        ("1;−1,234E-02|2;1,500", [-0.01234, 1.5]),
        ("1;1,480|2;2,993", [1.48, 2.993]),
        ("0.5;1,480|2;2,993", [1480, 2993]),
        ("0,5;1.480|2;2.993", [1480, 2993]),
        ("0,5\t1,480|2\t2,993", [1.48, 2.993]),
        ("0,5;990|2;1,510", [990, 1.51]),
        ("1,1\xa0480|2,2\xa0993", [1480, 2993]),
        ("1;1 650,125|2;1'650", [1650.125, 1650]),
    ],
)
def test_the_rest_of_the_table_explains_a_doubtful_number(rows, values):
    assert column(rows.replace("|", "\n"), "y") == values


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("sign", ".,")
def test_thousands_beside_hundreds_are_a_question(separator, sign):
    text = f'x{separator}y\n1{separator}990\n2{separator}"1{sign}512"'
    assert answers(text) == [[990, 1.512], [990, 1512]]


@pytest.mark.parametrize(("separator", "sign"), [(";", "."), ("\t", "."), ("\t", ",")])
def test_a_column_wholly_in_thousands_is_a_question(separator, sign):
    text = f"x{separator}y\n1{separator}1{sign}480\n2{separator}2{sign}993"
    assert answers(text) == [[1.48, 2.993], [1480, 2993]]


def test_quoted_thousands_are_a_question():
    assert answers('x,y\n1,"1,480"\n2,"2,993"') == [[1.48, 2.993], [1480, 2993]]


@pytest.mark.parametrize(
    ("text", "value", "note"),
    [
        ("x,y\n1,1.480\n2,2.993", 1.48, "1.480 were read as decimals"),
        ("x;y\n1;1,480\n2;2,993", 1.48, "1,480 were read as decimals"),
        ("x;y\n0,5;1.480\n2;2.993", 1480, "1.480 were read as thousands"),
    ],
)
def test_a_mark_that_the_column_does_not_show_is_named(text, value, note):
    data = read_data(text)
    assert (data.column("y")[0], data.reading.notes) == (value, (f"Numbers such as {note}.",))


def test_czech_cities_and_items_with_three_decimals():
    assert read_network("Město;X;Y\nCheb;1,480;2,000\nZlín;4,480;6,000").costs[0, 1] == 5
    assert read_items("waga;wartość\n2,408;3,915\ncapacity;20,000").capacity == 20


def test_graphs_and_items_ask_too():
    for read, text in (
        (read_network, "from;to;cost\nA;B;990\nB;C;1.510"),
        (read_network, ";A;B;C\nA;0;990;1.510\nB;990;0;700\nC;1.510;700;0"),
        (read_items, "weight;value\n990;1\n1.510;2"),
        (read_items, "weight;value\n990;1\n800;2\ncapacity;1.500"),
    ):
        with pytest.raises(Question, match='decimal="comma" for 15'):
            read(text)
    assert stochopt.graph("A;B;990\nB;C;1.510\nA;C;1", decimal=",").f_opt == 2501


@pytest.mark.parametrize(
    "footer",
    [
        "\nMean value,30,25.04\nStandard deviation,15.81,7.875",
        "Průměr:,30,25.04\nSD,15.81,7.875\nn,5,5",
        "Minimum,10,15.2\nStd. error,7.07,3.52",
        "\nSource: the lab\nslope,0.498",
    ],
)
def test_a_footer_is_left_out_and_listed(footer):
    data = read_data(LABELLED + footer)
    assert data.column("x").tolist() == [10, 20, 30, 40, 50]
    assert [row.text for row in data.reading.left_out] == footer.replace(",", " ").strip().split(
        "\n"
    )
    assert data.reading.notes[0].startswith("Left out lines")


@pytest.mark.parametrize(
    "footer",
    [
        "Moyenne,30,25.04",
        "Ø,30,25.04\nσ,15.8,7.9",
        "Sum of squares,5500,3383",
        "Max,50,34.9",
        "\nfit,1,2",
        "CV (%),52.7,31.4",
        "n,5,5",
        "\nN,5,5",
        "Q1,20,19.8\nQ3,40,30.2",
    ],
)
def test_what_may_be_a_footer_is_a_question(footer):
    assert answers(LABELLED + footer, "x")[0] == [10, 20, 30, 40, 50]


@pytest.mark.parametrize("footer", ["CV (%)", "n", "IQR", "range", "\nspread"])
@pytest.mark.parametrize("labels", ["1|2|3", "||", "S9|S10|S11", "fed|fed|fed", "low|mid|high"])
def test_a_label_unlike_the_others_is_a_question(labels, footer):
    rows = "".join(f"{label},{k},{k * k}\n" for k, label in enumerate(labels.split("|"), 1))
    assert answers(f"id,x,y\n{rows}{footer},7,8") == [[1, 4, 9], [1, 4, 9, 8]]


@pytest.mark.parametrize("names", ["1234", "ABCD"])
def test_a_break_in_a_series_of_names_is_a_question(names):
    rows = "".join(f"{name},{k},{k * k}\n" for k, name in enumerate(names, 1))
    for read, head in ((read_network, "name,x,y"), (read_items, "name,weight,value")):
        with pytest.raises(Question, match=r'Line 6 is unlike.*lines="2-5"'):
            read(f"{head}\n{rows}CV (%),52,87")


def test_statistics_between_numbered_rows_are_a_question():
    group = "".join(f"S{k},{k},1\n" for k in range(12)) + "CV,50,9\n"
    assert answers(f"id,x,y\n{group}{group}") == [[1] * 24, ([1] * 12 + [9]) * 2]


@pytest.mark.parametrize("size", [30, 2100])
def test_a_long_table_hides_no_odd_row(size):
    rows = "".join(f"S{k},{k},{k % 7}\n" for k in range(size))
    for end in ("CV,7,8", "id,x,y\n" + rows):
        assert len(answers(f"id,x,y\n{rows}{end}")[0]) == size
    assert len(answers(f"id,x,y\n{rows}#A,1,2\n{rows}")[0]) == 2 * size
    with pytest.raises(ValueError, match=f"Line {size + 2}: '1-2' is not a number"):
        column(f"id,x,y\n{rows}S1,1,1-2\n{rows}", "y")


@pytest.mark.parametrize(
    "text",
    [
        "id,x,y\na,1,2\n#A,2,4\nb,3,7",
        "id,x,y\na,1,2\n# A,2,4\nb,3,7",
        "id x y\n1 1 2\n#A 2 4\n3 3 7",
    ],
)
def test_a_comment_with_the_shape_of_a_row_is_a_question(text):
    assert answers(text) == [[2, 7], [2, 4, 7]]


def test_cities_and_items_ask_about_such_a_comment_too():
    for read, head in ((read_network, "name,x,y\n"), (read_items, "")):
        with pytest.raises(Question, match="Is '#A 1 2' data") as asked:
            read(f"{head}#A,1,2\nB,3,5\nC,4,9\nD,7,1")
        chosen = (Choices(lines=lines) for lines in asked.value.answers)
        names = [read(f"{head}#A,1,2\nB,3,5\nC,4,9\nD,7,1", choices=c).names for c in chosen]
        assert names == [("B", "C", "D"), ("#A", "B", "C", "D")]


def test_a_last_row_like_the_others_is_data():
    assert len(column(LABELLED + "F,30,26", "x")) == 6
    assert len(column("id,x,y\nS1,1,5\nS2,2,3\n\nS3,4,4", "x")) == 3
    assert len(column("x,y,z,note\n1,5,1\n2,3,2\n4,4,<0.1,cloudy", "x")) == 3
    assert len(read_network("name,x,y\nBrno,1,5\nZlín,2,3\n\nCheb,9,9\nNYC (JFK),4,4").names) == 4
    assert len(column("who,x,y\nAnna,1,5\nBob,2,3\nMax,4,4\nEva,3,1", "x")) == 4
    assert len(column(LABELLED + "\nF,60,41", "x")) == 6
    assert len(column("id,x,y\nmap,1,5\nrope,2,3\nGPS,4,4\ntent,3,1", "x")) == 4
    assert len(column("who,x,y\nAnna,1,5\nBob,2,3\n\nEva,4,4\nJan,3,1\nOla,9,2", "x")) == 5


@pytest.mark.parametrize("labels", ["A1 A2 A3 A4 B1", "ctrl ctrl ctrl ctrl fed", "a b c #1 #2 #3"])
def test_a_new_group_at_the_end_is_data(labels):
    rows = "".join(f"{label},{k},{k * k}\n" for k, label in enumerate(labels.split()))
    assert column(f"id,x,y\n{rows}", "y") == [k * k for k in range(len(labels.split()))]


@pytest.mark.parametrize("footer", ["Streuung,1.29,3.1", "Rozptyl,1.67,9.67", "Chyba,0.645,1.55"])
def test_a_spread_under_a_name_like_the_others_is_a_question(footer):
    assert answers(f"who,x,y\nAnna,1,5\nBob,2,3\nEva,4,4\nJan,3,10\n{footer}")[0] == [5, 3, 4, 10]


def test_a_blank_sample_does_not_hide_a_footer():
    assert answers("id,x,y\nBlank,0,1\nS1,1,5\nS2,2,3\nS3,4,4\nGini,3,1")[0] == [1, 5, 3, 4]


def test_a_gap_parts_rows_of_the_same_form():
    assert answers("x,y\n1,2\n2,4\n\n\n3,5\n4,6")[:2] == [[2, 4], [5, 6]]
    assert answers("x,y\n1,2\n# a remark\n2,4\n\n1,3\n2,6")[:2] == [[2, 4], [3, 6]]


def test_a_title_with_a_comma_heads_nothing():
    assert read_network("Results, group B\n\n1,5,6\n2,7,8\n3,9,4").names == ("1", "2", "3")


def test_a_name_set_apart_at_the_end_is_a_question():
    assert answers("who,x,y\nAnna,1,5\nBob,2,3\nEva,4,4\n\nGini,3,1")[0] == [5, 3, 4]
    with pytest.raises(Question, match=r'Line 6 is unlike.*lines="2-4"'):
        read_network("name,x,y\nPRG,1,5\nBRQ,2,3\nOSR,4,4\n\nYield,3,1")


@pytest.mark.parametrize(
    "between", ["x,y", "\n# 40 C\nx,y", "\n# 40 C", "Run 2", "", "\n", "t,u\ns,m"]
)
def test_a_second_run_is_a_question(between):
    text = f"x,y\n1,2\n2,4\n{between}\n1,3\n2,6"
    assert answers(text) == [[2, 4], [3, 6], [2, 4, 3, 6]]


def test_sections_are_a_question():
    assert answers("id,x,y\nfed,,\na,1,2\nb,2,3\nstarved,,\nc,5,4")[:2] == [[2, 3], [4]]


def test_a_second_run_keeps_its_own_headings():
    assert answers("x,y\n1,2\n2,4\ny,x\n3,1\n6,2")[:2] == [[2, 4], [3, 6]]


def test_every_choice_overrides_the_reader():
    text = "a|b\n9|9\nu|v\n1|2\n3|4\n5|6"
    choices = {"separator": "|", "header": 3, "lines": "4,6-", "columns": ",y"}
    assert (column(text, "u", **choices), column(text, "y", **choices)) == ([1, 5], [2, 6])
    assert column("x y\n1 5 ok\n2 7 ok", "y", columns="x,y,note") == [5, 7]
    assert column("id,x,y\nA1,1,2\n#A2,3,4", "y", lines="2-3") == [2, 4]
    edges = read_network("1,2,5\n2,3,4\n3,1,7", choices=Choices(columns="from,to,cost"))
    assert edges.costs[0, 1:].tolist() == [5, 7]


@pytest.mark.parametrize(
    ("cells", "values", "how"),
    [
        ("0:00:00|0:15:00|25:00:00.5", [0, 900, 90000.5], "seconds since '0:00:00'"),
        ("11:30 AM|12:15 PM|1:00 PM", [0, 2700, 5400], "(h:mm)"),
        ("23:30|23:50|00:10", [0, 1200, 2400], "past midnight"),
        ("0:59.5|1:00.5|2:00.0", [0, 1, 60.5], "(m:ss)"),
        ("2024-02-28|2024-03-01|2024-03-01 12:00", [0, 2, 2.5], "days since '2024-02-28'"),
        ("2024-03-31T00:00+01:00|2024-03-31T13:00+02:00", [0, 0.5], "days"),
        ("1. 3. 2024|2. 3. 2024|1. 4. 2024", [0, 1, 31], "(day-first)"),
        ("03/01/24|03/02/24|03/15/24", [0, 1, 14], "(month-first)"),
        ("01/03/2024|15/03/2024", [0, 14], "(day-first)"),
        ("31 Jan 2024|2 Feb 2024", [0, 2], "days"),
    ],
)
def test_times_count_from_the_first_row(cells, values, how):
    data = read_data("x;y\n" + "".join(f"{cell};1\n" for cell in cells.split("|")))
    assert (data.column("x").tolist(), how in data.reading.notes[0]) == (values, True)
    assert read_data(data.as_text()).column("x").tolist() == values


def test_times_in_doubt_are_a_question():
    assert answers("x,y\n01/02/2024,1\n01/03/2024,2", "x") == [[0, 29], [0, 1]]
    assert answers("x,y\n0:30,1\n45:30,2", "x") == [[0, 162000], [0, 2700]]


def test_a_frames_objects_and_times():
    frame = pd.DataFrame({"x": pd.Series([np.float64(1.125), np.float32(2.5)], dtype=object)})
    frame["day"] = pd.to_datetime(["2024-01-01", "2024-01-03"])
    frame["wait"] = pd.to_timedelta([1, 30], unit="h")
    values = [from_frame(frame).column(name).tolist() for name in frame]
    assert values == [[1.125, 2.5], [0, 2], [0, 29 * 3600]]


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


def far_cell():
    book = workbook(["x", "y"], [1, 2])
    book.active["CV900000"] = 1
    return saved(book)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("x;y\n1;2,5\n2;1.234", "Line 3: which number is '1.234'"),
        ("x,y\n1,1\n2,1_0", "Line 3: '1_0' is not a number"),
        ('x,y\n"1,2\n3,3\n', "Line 2: a quote is opened"),
        ("x,y\n1,2024-01-01\n2,8:00", "Line 3: '8:00' is not written like '2024-01-01'"),
        ("x,y\n1,2024-01-01\n2,2024-02-31", "Line 3: '2024-02-31' is not a date"),
        ("x y\n1 5 ok\n2 7 ok", "Line 2 has 3 cells.*columns="),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        (b"PK\x03\x04 cut short", "workbook is damaged"),
        (saved(workbook(["x", "y"], [1, "=A2*2"], [2, "=A3*2"])), "Line 2 has a formula with no"),
        (far_cell(), "unpacks to too much"),
        (b" " * (MAX_BYTES + 1), "limit of 20 MB"),
    ],
    ids=range(11),
)
def test_what_cannot_be_read_is_named(data, message):
    with pytest.raises(ValueError, match=message):
        column(data, "y")


@pytest.mark.parametrize(
    "text",
    [
        "3 10\n7 6\n5 5\n5 4\n",
        "3 10\r\n7 6\r\n5 5\r\n5 4\r\n0 1 1\r\n",
        "weight,value,capacity\n6,7,10\n5,5,\n4,5,",
        "Max weight,Weights,Profits\n10,6,7\n10,5,5\n10,4,5",
        "item,weight,value,,capacity,10\na,6,7\nb,5,5\nc,4,5",
        "Knapsack capacity: 10 kg\nitem,weight (kg),value\na,6,7\nb,5,5\nc,4,5",
        "item;weight_kg;value\na;6;7\nb;5;5\nc;4;5\n\nCapacity;10;kg",
        "capacity\n10\n\nw,p\n6,7\n5,5\n4,5",
        "capacity = 10\n6 7\n5 5\n4 5",
    ],
)
def test_the_capacity_is_found(text):
    items = read_items(text)
    assert (items.weights.tolist(), items.values.tolist()) == ([6, 5, 4], [7, 5, 5])
    assert items.capacity == 10


@pytest.mark.parametrize(
    "text",
    [
        "item,weight (g),value\na,6,7\nb,5,5\ncapacity (kg),1",
        "item,weight [g],value\na,6,7\nb,5,5\ncapacity,1 kg",
        "item,weight_g,value\na,6,7\nb,5,5\ncapacity,1,kg",
        "W = 10\nweight,value\n6,7\n5,5",
        "The bag takes 10 kg\nweight,value\n6,7\n5,5",
        "item,weight,value,room\na,6,7,10\nb,5,5,",
        "weight,value,capacity\n6,7,10\n5,5,12",
    ],
)
def test_a_capacity_in_doubt_is_a_question(text):
    with pytest.raises(Question, match="capacity="):
        read_items(text)
    assert read_items(text, 11).weights.tolist() == [6, 5]


def test_other_benchmark_layouts_are_a_question():
    with pytest.raises(Question, match="columns="):
        read_items("3\n10\n7 6\n5 5\n5 4")
    with pytest.raises(Question, match="header="):
        read_items("10 3\n7 6\n5 5\n5 4")
    items = read_items("10 3\n7 6\n5 5\n5 4", choices=Choices(header=1))
    assert (items.capacity, items.weights.tolist()) == (10, [6, 5, 4])
    assert len(read_items("3 10\n7 6\n5 5\n5 4", choices=Choices(header=0)).names) == 4
    # A first weight may equal the number of the other items by chance.
    assert len(read_items("3 10\n7 6\n5 5\n5 4\ncapacity 9").names) == 4
    assert len(read_items("3 4\n2 3\n4 5\n5 6").names) == 4


def test_a_link_keeps_a_missing_edge_and_odd_names():
    for text in ("A,B,1\nB,C,inf", ",1.5,2.5,x\n1.5,0,1,2\n2.5,1,0,3\nx,2,3,0"):
        network = read_network(text, choices=Choices(header=int(text[0] == ",")))
        assert GRAPH.make(graph_setting(network), task="path").space.names == network.names
        assert len(network.names) == 3
    assert read_items("weight,value,name\n1,2,limit\n3,4,budget 5").names == ("limit", "budget 5")


def test_a_link_asks_nothing():
    text, every = "name,{},{}\nA,0,0\nB,2,0\nC,4,6\nMean,2,2", Choices(lines="2-")
    network = read_network(text.format("x", "y"), choices=every)
    assert GRAPH.make(graph_setting(network)).space.names == ("A", "B", "C", "Mean")
    items = read_items(text.format("weight", "value"), 3, every)
    assert items_named(as_setting(items), None, Choices()).names == ("A", "B", "C", "Mean")


@pytest.mark.parametrize("separator", ",;\t")
def test_headings_with_no_rows_are_split(separator):
    assert read_sheet(f"run{separator}nfev\n# lab?runs=5\n").rows[0].cells == ["run", "nfev"]
