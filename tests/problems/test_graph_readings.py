"""Files that could be misread get the reading that their author meant, a note, or a refusal."""

import gzip
import os
import tracemalloc

import numpy as np
import pytest

import stochopt
from stochopt.problems.graphs.kind import GRAPH
from stochopt.problems.graphs.reading import read_network
from stochopt.problems.graphs.routing import Routing
from stochopt.problems.tables.files import MAX_BYTES
from tests.problems.test_graph_files import INF, NODES, explicit, read, tsplib
from tests.support.tables import saved, workbook

ROWS = ["0,2,9,10", "2,0,6,4", "9,6,0,8", "10,4,8,0"]
BARE = "\n".join(ROWS)
COSTS = [[INF, 2, 9, 10], [2, INF, 6, 4], [9, 6, INF, 8], [10, 4, 8, INF]]


def beside(names):
    return "\n".join(f"{name},{row}" for name, row in zip(names, ROWS, strict=True))


def notes(data):
    network = read(data)
    return " ".join([*(network.reading.notes if network.reading else ()), *network.notes])


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (BARE, "1234"),
        ("4\n" + BARE.replace(",", " "), "1234"),
        ("# from NumPy\n" + BARE.replace(",", ".0e+00 "), "1234"),
        ("0\n2,0\n9,6,0\n10,4,8,0", "1234"),
        ("0,2,9,10\n,0,6,4\n,,0,8\n,,,0", "1234"),
        ("-,2,9,10\n2,-,6,4\n9,6,-,8\n10,4,8,-", "1234"),
        ("999,2,9,10\n2,999,6,4\n9,6,999,8\n10,4,8,999", "1234"),
        ("7,2,9,10\n2,3,6,4\n9,6,5,8\n10,4,8,1", "1234"),
        (saved(workbook(*[[None, *map(int, row.split(","))] for row in ROWS])), "1234"),
        ("A,B,C,D\n" + BARE, "ABCD"),
        ("Distances, km\n\nW,X,Y,Z\n" + BARE, "WXYZ"),
        ("Unit,km\nDate,2024-05-01\n\nW,X,Y,Z\n" + BARE, "WXYZ"),
        ("Roads\nA,0\nB,2,0\nC,9,6,0\nD,10,4,8,0", "ABCD"),
        ("A\nB,2\nC,9,6\nD,10,4,8", "ABCD"),
        ("0,1,2,3\n" + BARE, "0123"),
        (beside("ABCD"), "ABCD"),
        (beside("1234"), "1234"),
        ('"","V1","V2","V3","V4"\n' + beside("1234"), "1234"),
        ('"","A","B","C","D"\n' + beside("1234"), "ABCD"),
        ('"","V1","V2","V3","V4"\n' + beside("ABCD"), "ABCD"),
        ("A,B,C,D\n" + beside("ABCD"), "ABCD"),
        (",0,1,2,3\n" + beside("0123"), "0123"),
        (",7,5,3,1\n" + beside("7531"), "7531"),
        (",Ab.,Bc.,Cd.,De.\n" + beside("ABCD"), "ABCD"),
        (",D,B,A,C\nA,10,2,0,9\nB,4,0,2,6\nC,8,6,9,0\nD,0,4,10,8", "ABCD"),
        (",4,2,1,3\n1,10,2,0,9\n2,4,0,2,6\n3,8,6,9,0\n4,0,4,10,8", "1234"),
        (",A,B,C,D,Sum\n" + beside("ABCD").replace("\n", ",9\n") + ",9\nSum,9,9,9,9,36", "ABCD"),
        ("km,1,2,3,4\n" + beside("1234"), "1234"),
        (",A,B,C,D\nA,,2,9,10\nB,2,,6,4\nC,9,6,,8\nD,10,4,8,\nNote: rounded", "ABCD"),
    ],
    ids=range(29),
)
def test_a_table_of_distances_keeps_every_node(data, names):
    network = read(data)
    assert ("".join(network.names), network.costs.tolist()) == (names, COSTS)


def test_its_round_trip():
    assert Routing(read(BARE), "round-trip").f_opt == 23


def test_small_and_asymmetric_tables_of_distances():
    assert read("0,2,9\n3,0,6\n8,5,0").costs.tolist() == [[INF, 2, 9], [3, INF, 6], [8, 5, INF]]
    assert read("A,B,C\n0\n2,0\n9,6,0").costs[0].tolist() == [INF, 2, 9]
    assert read(",B,A\nA,5,0\nB,0,7").costs.tolist() == [[INF, 5], [7, INF]]


@pytest.mark.parametrize(
    "data",
    [
        "x,y\n0,1\n1,0",
        "id,x,y\n0,3,4\n1,0,5\n2,3,0",
        "0,0,0\n1,0,5\n2,3,0",
        "5,5\n0,1\n1,0",
        "4,2\n4,1\n2,3",
        "0 2 2\n1 0 3\n2 2 0\n3 3 0",
    ],
)
def test_cities_with_noughts_stay_cities(data):
    assert read(data).metric


def test_the_last_rows_of_edges_are_no_table_of_distances():
    assert read("from,to,cost\n1,2,3\n1,3,4\n2,3,5\n3,1,6").costs[0].tolist() == [INF, 3, 4]


@pytest.mark.parametrize(
    "header",
    [
        "city,lat_deg,lon_deg",
        "město,šířka,délka",
        "miasto,szerokość,długość",
        "obec,Zeměpisná šířka (°),Zeměpisná délka (°)",
        "name,cityLat,cityLng",
        "Ort,Breite,Länge",
    ],
)
def test_degrees_give_kilometres(header):
    assert read(f"{header}\nA,60,0\nB,60,2").costs[0, 1] == pytest.approx(111.19, abs=0.01)


@pytest.mark.parametrize(
    "data",
    [
        "name,x,y,from,to\nA,0,0,8,17\nB,3,4,9,12",
        "name,x,y,from,to,time\nA,0,0,8:00,17:00,5\nB,3,4,9:30,12:00,5",
        "from,to,cost,x,y\nA,B,5,0,0",
        "název,od,do,délka,šířka\nD1,A,B,5,20",
    ],
)
def test_from_and_to_may_be_opening_hours(data):
    assert (read(data).names, read(data).costs[0, 1]) == (("A", "B"), 5)


@pytest.mark.parametrize(
    "data",
    [
        ",A,B,C\nA,-1,1,-1\nB,1,-1,2\nC,−1,2,-1",
        "A,B,1\nB,C,2\nA,C,-1",
        explicit("UPPER_ROW", "1 -1 2"),
    ],
)
def test_minus_one_is_no_edge(data):
    assert read(data).costs.tolist() == [[INF, 1, INF], [1, INF, 2], [INF, 2, INF]]
    assert notes(data) == "A cost of −1 was read as no edge."


SQUARE = "NODE_COORD_SECTION\n1 0.1 0.1\n2 0.2 0.4\n3 0.5 0.3"


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (",A,B,C\nA,0,1,0\nB,1,0,2\nC,0,2,0", "0, as from 'A' to 'C', was read as a free edge"),
        ("A,B,1\nB,C,0", "free edge"),
        (explicit("UPPER_ROW", "1 0 2"), "free edge"),
        (tsplib("EUC_2D", SQUARE), "rounds some distances here to 0"),
        (tsplib("CEIL_2D", SQUARE), "whole numbers, here 1 at most"),
        (tsplib("GEO", SQUARE.replace("0.5", "49.83")), "minutes here are above 60"),
        ("Ort,Ost,Nord\nA,0,0\nB,1,1", "taken for name, x, y"),
        ("Praha,50.08,14.43\nBrno,49.20,16.61", "For degrees, head them lat and lon"),
        ("from,to,capacity\nA,B,1", "'capacity' was taken for the cost"),
        ("x,y,z\n0,0,5\n1,1,7", "No use was made of 'z'"),
        (",A,B,C\nA,4,1,3\nB,1,5,2\nC,3,2,6", "diagonal"),
        (",A,B,C\nA,0,,3\nB,1,0,2\nC,3,2,0", "A blank, as from 'A' to 'B', was read as no edge"),
        (",A,B,C\nA,0,1,3\nB,1,0,2\nC,3,2,0\nTotal,4,3,5", "Left out line 5: 'Total"),
    ],
)
def test_what_may_surprise_gets_a_note(data, note):
    assert note in notes(data)


@pytest.mark.parametrize(
    "data", ["id,name,x,y\n1,A,0,0\n2,B,0,0", "A,B,C,D\n" + BARE, tsplib("EUC_2D", NODES)]
)
def test_a_plain_file_gets_none(data):
    assert notes(data) == ""


def test_python_is_told_the_notes_too():
    with pytest.warns(UserWarning, match="free edge") as caught:
        stochopt.graph("A,B,1\nB,C,0\nC,A,1")
    assert caught[0].filename == __file__


def test_a_half_is_rounded_as_tsplib_does():
    """The two are 1029.5 apart, and hypot makes that a hair less."""
    nodes = "NODE_COORD_SECTION\n1 1941.8 1390.1\n2 2964.2 1510.8"
    assert np.hypot(1941.8 - 2964.2, 1390.1 - 1510.8) < 1029.5
    assert read(tsplib("EUC_2D", nodes, 2)).costs[0, 1] == 1030


@pytest.mark.parametrize(
    ("kind", "cost"),
    {"MAN_2D": 51, "MAX_2D": 30, "EUC_3D": 70, "MAN_3D": 111, "MAX_3D": 60}.items(),
)
def test_the_other_metrics(kind, cost):
    first, second = ("0 0 0", "20.4 -30.4 60") if "3" in kind else ("0 0", "20.4 -30.4")
    network = read(tsplib(kind, f"NODE_COORD_SECTION\n1 {first}\n2 {second}", 2))
    assert (network.costs[0, 1], network.places.shape) == (cost, (2, 2))


def test_a_gz_file_is_unpacked_only_up_to_the_limit():
    assert read(gzip.compress(tsplib("EUC_2D", NODES).encode())).costs[0, 2] == 10
    gigabyte = gzip.compress(b" " * 2**20) * 2**10
    tracemalloc.start()
    with pytest.raises(ValueError, match="limit of 20 MB"):
        read_network(gigabyte)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * MAX_BYTES


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("0,1,2,3\n1,0,5,6\n2,5,0,7\n3,6,7,0", "for 3 nodes, or .* for 4 nodes"),
        (",2,9,10\n2,,6,4\n9,6,,8\n10,4,8,", "could be names, or distances"),
        ("X,Y,Z\n0,1,2\n1,0,3\n2,3,0", "distances.* or columns=.x,y"),
        ("A,0,5\nB,5,0", "distances.* or columns=.name,x,y"),
        (BARE.replace("6,4", "6,4x"), "Line 2: '4x' is not a number"),
        (",A,B,C\nB,1,0,2\nA,0,1,3\nK,3,2,0", "Line 4: no column is headed 'K'"),
        ("A B C\nA 0 1 3\nB 0 2\nC 0", "Line 3 has 2 costs for 3 nodes"),
        ("u,v,w\n1,2,5\n2,3,4\n3,1,7", "Line 1: what are the columns of 'u v w'"),
        ("city,lat,lgt\nA,50,14\nB,49,16", "what are the columns of 'city lat lgt'"),
        ("lat (rad),lon (rad)\n1,0\n0.5,1", "in degrees, not in radians"),
        ("name,x,y,from,to,price\nA,0,0,8,17,2\nB,3,4,9,12,1", "could be edges or cities"),
        (gzip.compress(BARE.encode(), mtime=0)[:-9], "damaged"),
    ],
    ids=range(12),
)
def test_what_is_in_doubt_is_refused(data, message):
    with pytest.raises(ValueError, match=message):
        read_network(data)


def test_an_experiments_file_is_read_again_once_it_has_changed(tmp_path, monkeypatch):
    monkeypatch.setenv("STOCHOPT_FILES", str(tmp_path))
    for cost in (3, 4):
        (file := tmp_path / "roads.csv").write_text(f"A,B,1\nB,C,2\nC,A,{cost}")
        os.utime(file, (cost, cost))
        assert GRAPH.make("file=roads.csv").f_opt == 3 + cost
