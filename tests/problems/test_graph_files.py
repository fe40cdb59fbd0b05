"""Graph files give the clean file's graph, or a message with the line and the cause."""

import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing
from tests.support.published import data_folder
from tests.support.tables import saved, workbook

INF = np.inf
TOWNS = ("Plzeň", "Nové Město", "Žďár")
POINTS = [[0, 0], [1.5, 2], [-3, 0.25]]


def read(data, **arguments):
    """Also checks the clean text, which is what a link carries."""
    network = read_network(data, **arguments)
    again = read_network(network.text)
    assert again.names == network.names
    assert np.array_equal(again.costs, network.costs)
    return network


@pytest.mark.parametrize(
    "data",
    [
        "name,x,y\nPlzeň,0,0\nNové Město,1.5,2\nŽďár,-3,0.25",
        "Plzeň,0,0\nNové Město,1.5,2\nŽďár,-3,.25\n".encode("utf-16"),
        "0;0;Plzeň\r\n1,5;2;Nové Město\r\n;;\r\n-3;0,25;Žďár".encode("cp1250"),
        "Towns, 2024\n\nY (km)\tCITY\tX (km)\n0\tPlzeň\t0\n2\tNové Město\t1,5\n0,25\tŽďár\t−3",
        "My 3 towns\n\nPlzeň 0 0\nNové Město 1,5 2\nŽďár -3 0,25",
        "# name x y\nPlzeň 0 0\n# a remark\nNové Město 1.5 2\nŽďár -3 0.25",
        ",id,Město,x,y,pop\n0,1,Plzeň,0,0,170\n1,2,Nové Město,1.5,2,\n2,3,Žďár,-3,0.25,20",
        "Ort,Ost,Nord\nPlzeň,0,0\nNové Město,1.5,2\nŽďár,-3,0.25",
        "```csv\nPlzeň,0,0\n\x1b[32mNové Město\x1b[0m,１．５,2\nŽďár,-3,0.25\nTotal,-1.5,2.25\n```",
        "1,Plzeň,0,0\n2,Nové Město,1.5,2\n3,Žďár,-3,0.25",
        saved(
            workbook(["Towns"], [], *([None, n, *p] for n, p in zip(TOWNS, POINTS, strict=True)))
        ),
    ],
    ids=range(11),
)
def test_cities(data):
    network = read(data)
    assert (network.names, network.places.tolist()) == (TOWNS, POINTS)
    assert network.costs[0].tolist() == [INF, 2.5, np.hypot(3, 0.25)]


@pytest.mark.parametrize("data", ["0,0\n1.5,2\n-3,0.25", "1 0 0\n2 1.5 2\n3 -3 0.25"])
def test_cities_without_names_are_numbered(data):
    assert (read(data).names, read(data).places.tolist()) == (("1", "2", "3"), POINTS)


def test_a_repeated_name_is_told_apart():
    assert read("A,0,0\nA,0,0\nA (2),1,1").names == ("A", "A (2)", "A (2) (2)")


def test_latitude_and_longitude_give_kilometres():
    network = read("lat,lon\n0,0\n90,0\n0,1")
    assert network.costs[0, 1:] == pytest.approx([10007.56, 111.195], abs=0.01)


@pytest.mark.parametrize(
    "data",
    [
        "from,to,cost\nA,B,1.5\nA,C,2",
        "Roads from here to there\nSOURCE;Target;Distance [km]\nA;B;1,5\n\nａ;C;2\nCelkem;;3,5",
        "A B 1.5\nA C 2\nC A 2\nB B 7\nB C inf",
        "od,do,dĺžka\nA,B,1.5\nA,C,2",
        "from,to,Laenge\nA,B,1.5\nA,C,2",
        "cost,from,to,length\n1.5,A,B,9\n2,A,C,9",
        ",A,B,C\nA,0,1.5,2\nB,1.5,0,\nC,2,-,0",
        "km;A;B;C\nA\nB;1,5\nC;2",
        saved(workbook(["From", "To", "Cost"], ["A", "B", 1.5], ["A", "C", "2"])),
    ],
    ids=range(9),
)
def test_edges(data):
    network = read(data)
    assert network.names == ("A", "B", "C")
    assert network.costs.tolist() == [[INF, 1.5, 2], [1.5, INF, INF], [2, INF, INF]]


def test_numbered_edges_need_no_header_if_they_cannot_be_cities():
    assert read("1,2,7\n1,3,4\n2,3,9").costs[0].tolist() == [INF, 7, 4]


def test_a_long_table_of_edges_is_read_to_its_end():
    rows = [f"n{a},n{b},{a + b}" for a in range(120) for b in range(a)]
    assert read_network("\n".join(rows), 120).costs[119, 118] == 237
    with pytest.raises(ValueError, match="more rows than the limit of 2 nodes"):
        read_network("A,B,1\n" * 6000, 2)


def test_one_way_edges():
    text = "A,B,1\nB,A,5\nB,C,2"
    assert read(text).costs.tolist() == [[INF, 1, INF], [5, INF, 2], [INF, 2, INF]]
    assert "read as two-way" in read(text).reading.notes[0]
    assert read(text, one_way=True).costs[2, 1] == INF
    costs = read("from,to,cost,one-way\nA,B,1,yes\nB,C,2,").costs
    assert (costs[1, 0], costs[2, 1]) == (INF, 2)


def tsplib(kind, body, size=3):
    return f"NAME: t\nTYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: {kind}\n{body}\nEOF\n"


def explicit(form, numbers, size=3):
    return tsplib("EXPLICIT", f"EDGE_WEIGHT_FORMAT: {form}\nEDGE_WEIGHT_SECTION\n{numbers}", size)


NODES = "NODE_COORD_SECTION\n1 0 0\n2 1.5 2\n3 10 1"


@pytest.mark.parametrize(
    ("kind", "costs"), [("EUC_2D", [3, 10]), ("CEIL_2D", [3, 11]), ("ATT", [1, 4])]
)
def test_tsplib_rounds_in_its_own_way(kind, costs):
    for data in (tsplib(kind, NODES), tsplib(kind, NODES).lower().encode("utf-16")):
        assert read(data).costs[0, 1:].tolist() == costs


@pytest.mark.parametrize(
    ("forms", "numbers"),
    [
        ("UPPER_ROW LOWER_COL", "1 2 3\n4 5\n6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("FULL_MATRIX", "-1 1 2 3 1 -1 4 5 2 4 -1 6 3 5 6 -1"),
    ],
)
def test_tsplib_matrices(forms, numbers):
    expected = [[INF, 1, 2, 3], [1, INF, 4, 5], [2, 4, INF, 6], [3, 5, 6, INF]]
    for form in forms.split():
        assert read(explicit(form, numbers, 4)).costs.tolist() == expected


def test_an_asymmetric_matrix_leads_from_row_to_column():
    assert read(explicit("FULL_MATRIX", "0 1\n7 0", 2)).costs.tolist() == [[INF, 1], [7, INF]]


def test_tsplib_instances_measure_their_listed_optima():
    """By the published tour where there is one, and otherwise by our exact method."""
    folder = data_folder() / "tsplib"
    with (folder / "optima.csv").open() as file:
        optima = {row["name"]: int(row["optimum"]) for row in csv.DictReader(file)}
    measured = {}
    for name in optima:
        network = read(next(folder.glob(f"{name}.*tsp")).read_bytes())
        assert np.isfinite(network.places).all()
        if (tour := folder / f"{name}.opt.tour").exists():
            words = tour.read_text().partition("TOUR_SECTION")[2].split()
            nodes = np.array([network.node(word) for word in words[: len(network.names)]])
            measured[name] = network.costs[nodes, np.roll(nodes, -1)].sum()
        else:
            measured[name] = Routing(network, "round-trip").f_opt
    assert measured == optima


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "No table was found"),
        ("name,x,y\nA,1,2", "at least 2 nodes"),
        ("just some words\nand more", "No table was found"),
        ("name,x,y\nA,1,2\nB,3\nC,1,1", "Line 3: y is missing"),
        ("A,1x,2\nB,3,4\nC,1,1", "Line 1: '1x' is not a number"),
        ("x,y\n1,2\nnan,2", "Line 3: x, .* is not within"),
        ("x,y\n1,2\n1e200,2", "Line 3: x, .* is not within"),
        ("lat,lon\n1,2\n91,2", "Line 3: lat, '91', is not within ±90"),
        ("x,y\n1,5,2,5\n3,4", "Line 2 has 4 cells, but there are 2 columns. With decimal commas"),
        ("1,5,2,5\n3,5,4,5", "Line 1: what are the columns"),
        ("1,2,5\n2,3,4\n3,1,7", "Line 1: what are .* columns=.from,to,cost"),
        ("x\ty\n1,250\t2\n3\t4", "Line 2: which number is '1,250'"),
        ("from,to\n1,2", "Line 1: which column is 'cost'"),
        ("from,to,km,time\nA,B,1,2", "Line 1: which column is 'cost'"),
        ("A,B,1\nB,C,-2", "Line 2: the cost '-2' is negative"),
        ("A,B,x\nB,C,2\nC,A,1", "Line 1: 'x' is not a number"),
        ("A,B,1\n,C,2\nC,A,1", "Line 2: an edge needs a node"),
        ("A,B,1\nB,C,2\nA,B,3", "Line 3: .* costs 3, but 1 on line 1"),
        ("from,to,cost,oneway\nA,B,1,maybe", "Line 2: 'oneway' must be yes or no"),
        (tsplib("XRAY1", NODES), "Line 4: EDGE_WEIGHT_TYPE 'XRAY1' is not supported"),
        (tsplib("EUC_3D", NODES), "Line 6: expected a node, x, y and z"),
        (tsplib("EUC_2D", NODES, 4), "Line 5: .* has 3 nodes, not 4"),
        (tsplib("EUC_2D", NODES, 2), "Line 5: .* has 3 nodes, not 2"),
        (tsplib("EUC_2D", NODES.replace("3 10", "2 10")), "Line 8: node 2 is listed twice"),
        (tsplib("EUC_2D", NODES.replace("1.5", "1.5x")), "Line 7: '1.5x' is not a number"),
        (tsplib("EUC_2D", NODES.replace("1.5", "1,500")), "Line 7 has a comma"),
        (tsplib("EUC_2D", NODES, 10**9), "1,000,000,000 nodes, and the limit is 2,000"),
        (tsplib("EUC_2D", NODES + "\nFIXED_EDGES_SECTION\n1 2"), "Line 9: .* not supported"),
        (tsplib("EUC_2D", NODES).replace("TSP", "CVRP"), "Line 2: TYPE 'CVRP'"),
        (explicit("UPPER_ROW", "1 2"), "takes 3 numbers, and the section has 2"),
        (explicit("UPPER_ROW", "1 2\n-3"), "Line 8: the cost -3 is negative"),
        pytest.param("1,2\n" * 2001, "2,001 nodes", id="too many cities"),
    ],
)
def test_a_broken_file_is_explained(data, message):
    with pytest.raises(ValueError, match=message):
        read_network(data)


PIECES = [*',;\t \n\n\n"#', "A", "b", "x", "y", "from", "to", "1", "2", "0", "-1.5", "1,000", "inf"]


@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_any_text_is_read_or_refused_in_our_own_words(text):
    try:
        network = read_network(text)
    except ValueError as error:
        assert str(error)[0].isupper()
    else:
        assert read(text).names == network.names
