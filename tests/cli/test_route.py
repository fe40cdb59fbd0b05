"""`stochopt route`"""

import json

import pytest

from stochopt.cli import main

ROADS = "from,to,cost\nA,B,1\nB,C,1\nC,D,5\nD,A,2\nA,C,3\nB,D,9\n"


@pytest.fixture
def route(tmp_path, capsys):
    def run(data, *arguments):
        file = tmp_path / "graph.csv"
        file.write_bytes(data if isinstance(data, bytes) else data.encode())
        with pytest.raises(SystemExit) as stop:
            main(["route", str(file), "--seed", "1", "--tours", "200", *arguments])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("arguments", "routes", "length"),
    [
        ("", "ABCDA ADCBA", 9),
        ("--from c --visit-all", "CDABC CBADC", 9),
        ("--from B --to D", "BAD", 3),
        ("--from B --to D --one-way", "BCD", 6),
        ("--from B --to D --visit-all", "BCAD", 6),
        ("--from A", "ABCA ACBA", 5),
        ("--from A --to A --set variant=ant-system", "ABCA ACBA", 5),
    ],
)
def test_the_four_tasks(route, arguments, routes, length):
    status, out, err = route(ROADS, "--json", *arguments.split())
    answer = json.loads(out)
    assert (status, answer["length"], answer["optimum"]) == (0, length, length)
    assert err == (
        "stochopt: Read lines 2-7: from, to, cost; split at commas.\n"
        "stochopt: Every line was read.\n"
    )
    assert "".join(answer["route"]) in routes.split()


def test_an_assumption_is_reported_beside_the_result(route):
    data = "Plzeň;0;0\nŽďár;0,5;0".encode("cp1250")
    status, out, err = route(data)
    assert (status, out.splitlines()[0]) == (0, "route    Plzeň -> Žďár -> Plzeň")
    assert "Windows-1250" in err
    assert "1250" not in route(data, "--encoding", "cp1250")[2]


def test_a_question_names_the_flag_that_answers_it(route):
    data = "A;B;990\nB;C;1.510\nA;C;1"
    assert "--decimal point for 1.51, or --decimal comma for 1510" in route(data)[2]
    assert "length   2501" in route(data, "--decimal", "comma")[1]


@pytest.mark.parametrize(
    ("data", "arguments", "cause"),
    [
        (ROADS, "--to B", "--to needs --from"),
        (ROADS, "--from Q", "Unknown node 'Q'"),
        (ROADS, "--tours 0", "--tours must be at least 1"),
        (ROADS, "--set evaporaton=1", "Did you mean evaporation"),
        (ROADS, "--encoding klingon", "not a text file in 'klingon'"),
        (ROADS + "D,E,1", "", "no valid route"),
        (ROADS + "D,E,far", "", "Line 8: 'far' is not a number"),
    ],
)
def test_bad_input_gets_one_line(route, data, arguments, cause):
    status, out, err = route(data, "--json", *arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
