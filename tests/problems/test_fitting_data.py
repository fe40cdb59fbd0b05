"""Tables of data, as people save them."""

import gzip

import pytest

from stochopt.problems.fitting.data import read_data
from stochopt.problems.fitting.regression import bind
from stochopt.problems.tables.files import MAX_BYTES
from tests.support.tables import saved, workbook


def read(source):
    """Through the clean table that a lesson keeps, too."""
    data = read_data(source)
    for each in (data, read_data(read_data(source).as_text())):
        found = bind("y = a*t", each, {"a": (0, 1)}, 1)
        assert (found.predictors["t"].tolist(), found.observed.tolist()) == ([1, 2.5], [-3, 4000])
    return [*data.reading.notes, *found.notes]


@pytest.mark.parametrize(
    "source",
    [
        "t,y\n1,-3\n2.5,4e3",
        "Měření 3, 2024\r\n\r\nt (s);y [mV]\r\n1;−3\r\n2,5;4 000,000\r\n".encode("utf-16"),
        "rate,100\nt,y\ns,mV\n1,-3\n2.5,4000\n",
        "# t y\n  1  -3\n2.5 4000",
        "t (s) y (mV)\n1 -3\n2,5 4000",
        ",day,t / s,y\n0,2024-03-01,1,-3\n1,2024-03-02,2.5,4000",
        "| t | y |\n|---|---|\n| 1 | -3 |\n| 2.5 | 4000 |",
        gzip.compress(b"y\tt\n-3\t1\n4000\t2.5"),
        saved(workbook(["Run 1"], [None, "t", "y"], [None, 1, -3], [None, 2.5, 4000])),
    ],
    ids=range(9),
)
def test_the_same_table(source):
    assert read(source) == []


def test_rows_count_wherever_the_other_columns_are_empty():
    assert read("t,y,u,v\n1,-3\n,,1,1\n,,2,2\n,,3,3\n2.5,4000") == ["Skipped 3 incomplete rows."]


def test_what_is_left_out_is_counted():
    rows = "t,y,z\n,7,1\n1,-3,\n#N/A,7,1\n2.5,4000,1\n3,n/a,1\nTotal,9,4\nSource: us"
    assert read(rows) == [
        "Left out lines 7-8: 'Total 9 4', 'Source: us'.",
        "Skipped 3 incomplete rows.",
    ]
    assert read("t y z\n1 -3 0\n7 7\n2.5 4000 0") == ["Skipped 1 incomplete row."]
    assert read_data("1,2\n3,4").names == ["x", "y"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("t,y\n1,5,2,3\n2,5,3,1", "Line 2 has 4 cells.*semicolons"),
        ("t y\n1 0.5 2\n2 0.7 3", "Line 2 has 3 cells"),
        ("t,y\n1,2\n2,<0.1\n3,4", "Line 3: '<0.1' is not a number"),
        ("t,y\nabout 1,2\n2,1\n3,4", "Line 2: 'about 1' is not a number"),
        ("t,y\n1,2\nu,v\n3,4", "blocks, on lines 2-2, 4-4"),
        ("n,t,y\nA,1,2\nTotal,1,2\nB,3,4", "blocks, on lines 2-2, 4-4"),
        ("t,y\n1,2%\n2,3%", "No table was found.*Line 2 has '2%'"),
        ("t,y,y\n1,2,3", "two columns are named 'y'"),
        ("t\ty\n1,500\t2", "for 1.5, or .* for 1500"),
    ],
)
def test_doubt_is_refused(source, message):
    with pytest.raises(ValueError, match=message):
        read(source)


def test_limits():
    assert len(read_data("t,y\n" + "1,2\n" * 50, most=50).rows) == 50
    with pytest.raises(ValueError, match="at most 50 rows"):
        read_data("t,y\n" + "1,2\n" * 51, most=50)
    with pytest.raises(ValueError, match="limit of 20 MB"):
        read_data(gzip.compress(b"1" * (MAX_BYTES + 1), 1))
