"""Which lines are the table: footers, comments and second runs are left out or asked about."""

import pytest

from stochopt.problems.bits.items import read_items
from stochopt.problems.fitting.data import read_data
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.tables.choices import Choices, Question
from tests.support.tables import answers, column

LABELLED = "tube,x,y\nA,10,15.2\nB,20,19.8\nC,30,25.1\nD,40,30.2\nE,50,34.9\n"


@pytest.mark.parametrize(
    "footer",
    [
        "\nMean value,30,25.04\nStandard deviation,15.81,7.875",
        "Průměr:,30,25.04\nSD,15.81,7.875\nn,5,5",
        "Minimum,10,15.2\nStd. error,7.07,3.52",
        "\nSource: the lab\nslope,0.498",
        "6,30,25.04,average\n7,15.81,7.875,st dev",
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
        "F,30,25.04",
        ",30,25.04",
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


def test_a_last_name_that_is_also_a_statistic_is_a_question():
    assert answers("who,x,y\nAnna,1,5\nBob,2,3\nEva,4,4\nMax,3,1") == [[5, 3, 4], [5, 3, 4, 1]]


def test_a_node_may_break_the_series_of_the_others():
    edges = "".join(f"{tail},{head},1\n" for tail, head in ("12", "23", "34", "45", "5H", "H1"))
    assert read_network("from,to,cost\n" + edges.replace("H", "hub")).names[5] == "hub"
    assert len(read_network("A,0,1\nB,2,0\nDepot,5,5\nE,1,3\nF,4,1").names) == 5


def test_a_damaged_row_after_a_gap_is_not_dropped():
    with pytest.raises(Question, match="lines 2-3, 6-6"):
        column("x,y\n1,1\n2,2\n\n\n3,1_0", "y")


def test_a_long_label_of_statistics_does_not_hold_up_the_server():
    assert len(column(LABELLED + "sd." * 60 + "x,60,41\nG,70,45\nH,80,52", "x")) == 8


def test_a_blank_sample_does_not_hide_a_footer():
    assert answers("id,x,y\nBlank,0,1\nS1,1,5\nS2,2,3\nS3,4,4\nGini,3,1")[0] == [1, 5, 3, 4]


def test_a_gap_parts_rows_of_the_same_form():
    assert answers("x,y\n1,2\n2,4\n\n\n3,5\n4,6")[:2] == [[2, 4], [5, 6]]
    assert answers("x,y\n1,2\n1,3\n2,4\n\n1,5\n1,6")[:2] == [[2, 3, 4], [5, 6]]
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
