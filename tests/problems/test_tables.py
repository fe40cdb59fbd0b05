"""A table gives the same rows and numbers however it was saved, or one question."""

import numpy as np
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
from tests.support.tables import answers, column, saved, workbook

CLEAN = "name,x,y\nPlzeň,1.5,-2\nŽďár,1234.25,4\n"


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
        "# air track, 2 March\nrun x y\n#1 1.5 -2\n#2 1234.25 4",
    ],
)
def test_the_same_numbers(text):
    assert (column(text, "x"), column(text, "y")) == ([1.5, 1234.25], [-2, 4])


@pytest.mark.parametrize(
    ("rows", "values"),
    [
        ("1\t1,234|2\t2,5", [1.234, 2.5]),
        ("1\t1,234|2\t1,000.5", [1234, 1000.5]),
        ("1;1.234|2;1.000,5", [1234, 1000.5]),
        ("0,5;1,234|2;2", [1.234, 2]),
        ("0.5\t1.480|2\t2.993", [1.48, 2.993]),
        ("0.000 1.480|1.000 2.993", [1.48, 2.993]),
        ("1,1.125|2,2.25", [1.125, 2.25]),
        ("0,5;990|1,5;1.510", [990, 1510]),
        ('0.5,990|1.5,"1,510"', [990, 1510]),
        ("1;−1,234E-02|2;1,500", [-0.01234, 1.5]),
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


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("sign", ".,")
def test_a_column_wholly_in_thousands_is_a_question(separator, sign):
    """A spreadsheet of any language can be told to write any separator."""
    first, second = (f'"{n}"' if separator in n else n for n in (f"1{sign}483", f"2{sign}997"))
    text = f"x{separator}y\n1{separator}{first}\n2{separator}{second}"
    assert answers(text) == [[1.483, 2.997], [1483, 2997]]


@pytest.mark.parametrize("cells", [("2,5", "1.234"), ("2.5", "1,234")])
def test_both_marks_in_a_column_are_a_question(cells):
    assert answers("x;y\n1;{}\n2;{}".format(*cells)) == [[2.5, 1234], [2.5, 1.234]]


def test_thousands_that_only_another_column_explains_are_named():
    data = read_data("x;y\n0,5;1.480\n2;2.993")
    assert data.column("y")[0] == 1480
    assert data.reading.notes == ("Numbers such as 1.480 were read as thousands.",)


def test_degrees_are_never_thousands():
    for text in ("lat,lon\n50.000,14.000\n51.000,14.000", "lat;lon\n50,000;14,000\n51,000;14,000"):
        assert read_network(text).costs[0, 1] == pytest.approx(111.195, abs=0.001)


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


def far_cell():
    book = workbook(["x", "y"], [1, 2])
    book.active["CV900000"] = 1
    return saved(book)


@pytest.mark.parametrize(
    ("data", "message"),
    [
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
    ids=range(10),
)
def test_what_cannot_be_read_is_named(data, message):
    with pytest.raises(ValueError, match=message):
        column(data, "y")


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
